// The SIAC_* field data, by which a source tells the filters how to read its modal arrays.
#ifndef SIAC_PLUGIN_DESCRIPTION_H
#define SIAC_PLUGIN_DESCRIPTION_H

#include <siac/element.h>

class vtkFieldData;

namespace siac_plugin {

// One degree if all the axes have the same, or else one for each.
void DescribeElement(const siac_element& element, int dimension, vtkFieldData* data);

// Along x, y and z.
void DescribePeriodicity(const int periodic[3], vtkFieldData* data);

// So that the filters notice when they are given their own output.
void DescribeAsFiltered(vtkFieldData* data);

} // namespace siac_plugin

#endif

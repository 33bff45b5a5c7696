// Choosing and reading point arrays, and attaching results.
#ifndef SIAC_PLUGIN_POINT_FIELDS_H
#define SIAC_PLUGIN_POINT_FIELDS_H

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

class vtkDataSet;

namespace siac_plugin {

// The named point arrays, or without names all floating-point ones. Throws Error if one is
// missing or there are none.
std::vector<vtkDataArray*> SelectPointArrays(vtkDataSet* dataset,
                                             const std::vector<std::string>& names);

// The array itself if it holds doubles, or else a copy.
vtkSmartPointer<vtkDoubleArray> AsDoubles(vtkDataArray* array);

// Adds a point array, with the components of `like` or else one, and returns its values to fill.
double* AddPointField(vtkDataSet* dataset, const std::string& name, vtkDataArray* like = nullptr);

void AddFieldNumber(vtkDataSet* dataset, const char* name, double value);

} // namespace siac_plugin

#endif

// What an algorithm must know of those before and after it in the pipeline.
#ifndef SIAC_PLUGIN_NEIGHBOURS_H
#define SIAC_PLUGIN_NEIGHBOURS_H

#include <vector>

class vtkAlgorithm;
class vtkFieldData;
class vtkInformation;

namespace siac_plugin {

// Whether the first input comes from a dataset that a script or a running solver handed over. Such
// a source gives what it has, whatever piece it is asked for.
bool IsFedByHand(vtkAlgorithm* algorithm);

// Filters that combine time steps drop the field data. This finds those of their inputs, if such a
// filter comes just before the algorithm; otherwise it gives null.
vtkFieldData* FieldDataBeforeTimeFilter(vtkAlgorithm* algorithm);

// The output itself, and those of the filters that ParaView puts after it, or before a writer,
// to pass it on.
std::vector<vtkInformation*> PassedOnOutputs(vtkInformation* outputInfo);

// Filters copy their input's extent even if their own output has none, and go on asking for it.
// This makes those after an output forget it.
void ClearCopiedExtents(vtkInformation* outputInfo);

// Whether a filter that is being updated took the extent of its own output from this output's.
bool IsExtentInherited(vtkInformation* outputInfo);

} // namespace siac_plugin

#endif

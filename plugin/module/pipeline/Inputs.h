// What the algorithms' input ports take.
#ifndef SIAC_PLUGIN_INPUTS_H
#define SIAC_PLUGIN_INPUTS_H

class vtkDataObject;
class vtkInformation;

namespace siac_plugin {

// Lets a port take any object, and composite ones without a loop over their blocks. Were VTK to
// refuse an input on one rank, the algorithm would not run there and the others would wait for it.
void AcceptAnyInput(vtkInformation* port);

// What a source that was given its data on other ranks yields on this one.
bool IsPlaceholder(vtkDataObject* input);

// Throws Error unless the input is null, a placeholder, a dataset or a composite of them.
void RequirePoints(vtkDataObject* input);

} // namespace siac_plugin

#endif

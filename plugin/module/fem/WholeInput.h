// An elliptic problem couples all of a mesh, so these algorithms need it in one piece.
#ifndef SIAC_PLUGIN_WHOLE_INPUT_H
#define SIAC_PLUGIN_WHOLE_INPUT_H

class vtkDataObject;
class vtkDataSet;
class vtkInformation;

namespace siac_plugin {

// Asks for the whole extent, whatever part of it is wanted downstream.
void RequestWholeInput(vtkInformation* input);

// The input, or its only block that has points; null if it has none on this process. Throws Error
// if it is split among blocks or processes. Every process must call it.
vtkDataSet* FindWholeInput(vtkDataObject* input, vtkInformation* outputRequest);

} // namespace siac_plugin

#endif

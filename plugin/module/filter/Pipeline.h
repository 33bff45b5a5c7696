// Requests to the pipeline that the SIAC algorithms share.
#ifndef SIAC_PLUGIN_PIPELINE_H
#define SIAC_PLUGIN_PIPELINE_H

class vtkDataObject;
class vtkInformation;

namespace siac_plugin {

// Asks for this process's whole share of the DG data, whatever part of the output is wanted.
void RequestOwnPiece(vtkInformation* inputInfo);

// The output, made anew unless it has this VTK data type.
vtkDataObject* EnsureOutput(vtkInformation* outputInfo, int dataType);

// Copies the field data, less the SIAC_* arrays, which would pass the output off as DG data.
void PassFieldData(vtkDataObject* input, vtkDataObject* output);

} // namespace siac_plugin

#endif

// Requests to the pipeline that the SIAC algorithms share.
#ifndef SIAC_PLUGIN_REQUESTS_H
#define SIAC_PLUGIN_REQUESTS_H

#include "parallel/Communicator.h"

class vtkAlgorithm;
class vtkDataObject;
class vtkInformation;

namespace siac_plugin {

// Asks for this rank's whole piece of an input, without ghosts, whatever part of the output is
// wanted. A process alone asks for all of it.
void RequestOwnPiece(vtkInformation* inputInfo, const Communicator& ranks);

// Brings this rank's piece of the first input up to date before the pipeline asks for data, for an
// algorithm whose extent depends on it. Throws if there is no input.
vtkDataObject* UpdateInputAhead(vtkAlgorithm* algorithm, const Communicator& ranks);

// Whether the first input lacks part of the extent that its source announced, or has no extent and
// a source that cannot be asked for all of it.
bool MayBePartOfWhole(vtkAlgorithm* algorithm);

// The output, made anew unless it has this VTK data type.
vtkDataObject* EnsureOutput(vtkInformation* outputInfo, int dataType);

// Copies the field data, those of any blocks included, less the SIAC_* arrays, which would pass the
// output off as DG data.
void PassFieldData(vtkDataObject* input, vtkDataObject* output);

} // namespace siac_plugin

#endif

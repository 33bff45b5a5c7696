#include "pipeline/Inputs.h"

#include "support/Error.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkInformation.h>

namespace siac_plugin {

void AcceptAnyInput(vtkInformation* port) {
  port->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
}

bool IsPlaceholder(vtkDataObject* input) {
  return input->GetDataObjectType() == VTK_DATA_OBJECT;
}

void RequirePoints(vtkDataObject* input) {
  if (input && !IsPlaceholder(input) && !input->IsA("vtkDataSet") &&
      !input->IsA("vtkCompositeDataSet")) {
    throw Error("An input is a ", input->GetClassName(),
                ", which has no points. Give a dataset; Table To Points makes one of a table.");
  }
}

} // namespace siac_plugin

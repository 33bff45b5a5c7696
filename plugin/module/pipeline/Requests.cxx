#include "pipeline/Requests.h"

#include <vtkAbstractArray.h>
#include <vtkDataObject.h>
#include <vtkDataObjectTypes.h>
#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkSmartPointer.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <string>

namespace siac_plugin {

void RequestOwnPiece(vtkInformation* inputInfo, const Communicator& ranks) {
  using Keys = vtkStreamingDemandDrivenPipeline;
  inputInfo->Set(Keys::UPDATE_PIECE_NUMBER(), ranks.Rank());
  inputInfo->Set(Keys::UPDATE_NUMBER_OF_PIECES(), ranks.Size());
  inputInfo->Set(Keys::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  if (inputInfo->Has(Keys::WHOLE_EXTENT())) {
    inputInfo->Set(Keys::UPDATE_EXTENT(), inputInfo->Get(Keys::WHOLE_EXTENT()), 6);
  } else {
    inputInfo->Remove(Keys::UPDATE_EXTENT());
  }
}

bool IsPartOfWhole(vtkInformation* inputInfo) {
  vtkDataObject* input = inputInfo ? vtkDataObject::GetData(inputInfo) : nullptr;
  const int* held = input ? input->GetInformation()->Get(vtkDataObject::DATA_EXTENT()) : nullptr;
  const int* whole =
      held ? inputInfo->Get(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT()) : nullptr;
  for (int low = 0; whole && low < 6; low += 2) {
    if (held[low] > whole[low] || held[low + 1] < whole[low + 1]) {
      return true;
    }
  }
  return false;
}

vtkDataObject* EnsureOutput(vtkInformation* outputInfo, int dataType) {
  vtkDataObject* output = vtkDataObject::GetData(outputInfo);
  if (!output || output->GetDataObjectType() != dataType) {
    outputInfo->Set(vtkDataObject::DATA_OBJECT(),
                    vtk::TakeSmartPointer(vtkDataObjectTypes::NewDataObject(dataType)));
  }
  return vtkDataObject::GetData(outputInfo);
}

void PassFieldData(vtkDataObject* input, vtkDataObject* output) {
  vtkFieldData* from = input->GetFieldData();
  output->GetFieldData()->Initialize();
  for (int i = 0; from && i < from->GetNumberOfArrays(); ++i) {
    const char* name = from->GetAbstractArray(i)->GetName();
    if (name && std::string(name).rfind("SIAC_", 0) != 0) {
      output->GetFieldData()->AddArray(from->GetAbstractArray(i));
    }
  }
}

} // namespace siac_plugin

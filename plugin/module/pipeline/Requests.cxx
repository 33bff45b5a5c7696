#include "pipeline/Requests.h"

#include "pipeline/Neighbours.h"
#include "support/Error.h"

#include <vtkAbstractArray.h>
#include <vtkAlgorithm.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataObjectTypes.h>
#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkInformationDoubleVectorKey.h>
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

vtkDataObject* UpdateInputAhead(vtkAlgorithm* algorithm, const Communicator& ranks) {
  using Keys = vtkStreamingDemandDrivenPipeline;
  if (algorithm->GetNumberOfInputConnections(0) == 0) {
    throw Error("There is no input. Set Input to DG data.");
  }
  int port = 0;
  auto* upstream = Keys::SafeDownCast(algorithm->GetInputAlgorithm(0, 0, port)->GetExecutive());
  upstream->UpdateInformation();
  vtkInformation* inputInfo = upstream->GetOutputInformation(port);
  RequestOwnPiece(inputInfo, ranks);
  // Filters that combine time steps fail unless they are asked for a time.
  if (inputInfo->Has(Keys::TIME_RANGE()) && !inputInfo->Has(Keys::UPDATE_TIME_STEP())) {
    inputInfo->Set(Keys::UPDATE_TIME_STEP(), inputInfo->Get(Keys::TIME_RANGE(), 0));
  }
  upstream->Update(port);
  return algorithm->GetInputDataObject(0, 0);
}

bool MayBePartOfWhole(vtkAlgorithm* algorithm) {
  vtkInformation* inputInfo = algorithm->GetInputInformation();
  vtkDataObject* input = inputInfo ? vtkDataObject::GetData(inputInfo) : nullptr;
  if (!input || input->GetExtentType() != VTK_3D_EXTENT) {
    return input && IsFedByHand(algorithm);
  }
  const int* held = input->GetInformation()->Get(vtkDataObject::DATA_EXTENT());
  const int* whole = inputInfo->Get(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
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
  std::vector<vtkDataObject*> holders = vtkCompositeDataSet::GetDataSets<vtkDataObject>(input);
  holders.insert(holders.begin(), input);
  vtkFieldData* to = output->GetFieldData();
  to->Initialize();
  for (vtkDataObject* holder : holders) {
    vtkFieldData* from = holder->GetFieldData();
    for (int i = 0; from && i < from->GetNumberOfArrays(); ++i) {
      const char* name = from->GetAbstractArray(i)->GetName();
      if (name && std::string(name).rfind("SIAC_", 0) != 0 && !to->HasArray(name)) {
        to->AddArray(from->GetAbstractArray(i));
      }
    }
  }
}

} // namespace siac_plugin

#include "pipeline/Neighbours.h"

#include <vtkAlgorithm.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkInformationExecutivePortVectorKey.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

namespace siac_plugin {
namespace {

using Keys = vtkStreamingDemandDrivenPipeline;

vtkAlgorithm* Producer(vtkAlgorithm* algorithm) {
  return algorithm->GetNumberOfInputPorts() > 0 && algorithm->GetNumberOfInputConnections(0) > 0
             ? algorithm->GetInputAlgorithm()
             : nullptr;
}

std::vector<vtkExecutive*> Consumers(vtkInformation* outputInfo) {
  vtkExecutive** first = vtkExecutive::CONSUMERS()->GetExecutives(outputInfo);
  return {first, first + vtkExecutive::CONSUMERS()->Length(outputInfo)};
}

bool PassesOn(vtkAlgorithm* algorithm) {
  return algorithm->IsA("vtkPVPostFilter") || algorithm->IsA("vtkPassSelectedArrays");
}

bool HasExtent(vtkInformation* outputInfo) {
  vtkDataObject* data = vtkDataObject::GetData(outputInfo);
  return data && data->GetExtentType() == VTK_3D_EXTENT && outputInfo->Has(Keys::WHOLE_EXTENT());
}

} // namespace

bool IsFedByHand(vtkAlgorithm* algorithm) {
  while (vtkAlgorithm* producer = Producer(algorithm)) {
    algorithm = producer;
  }
  return algorithm->IsA("vtkTrivialProducer");
}

vtkFieldData* FieldDataBeforeTimeFilter(vtkAlgorithm* algorithm) {
  vtkDataObject* before = nullptr;
  for (vtkAlgorithm* filter = Producer(algorithm); filter && Producer(filter);
       filter = Producer(filter)) {
    if (filter->IsA("vtkMultiTimeStepAlgorithm")) {
      before = filter->GetInputDataObject(0, 0);
    } else if (!PassesOn(filter)) {
      break;
    }
  }
  const std::vector<vtkDataSet*> leaves = vtkCompositeDataSet::GetDataSets(before);
  if (!leaves.empty() && before->GetFieldData()->GetNumberOfArrays() == 0) {
    before = leaves.front();
  }
  return before ? before->GetFieldData() : nullptr;
}

std::vector<vtkInformation*> PassedOnOutputs(vtkInformation* outputInfo) {
  std::vector<vtkInformation*> outputs{outputInfo};
  for (size_t i = 0; i < outputs.size(); ++i) {
    for (vtkExecutive* consumer : Consumers(outputs[i])) {
      if (PassesOn(consumer->GetAlgorithm())) {
        outputs.push_back(consumer->GetOutputInformation(0));
      }
    }
  }
  return outputs;
}

void ClearCopiedExtents(vtkInformation* outputInfo) {
  for (vtkExecutive* consumer : Consumers(outputInfo)) {
    for (int port = 0; port < consumer->GetNumberOfOutputPorts(); ++port) {
      vtkInformation* theirs = consumer->GetOutputInformation(port);
      if (!HasExtent(theirs) && theirs->Has(Keys::UPDATE_EXTENT())) {
        theirs->Remove(Keys::WHOLE_EXTENT());
        theirs->Remove(Keys::UPDATE_EXTENT());
        ClearCopiedExtents(theirs);
      }
    }
  }
}

bool IsExtentInherited(vtkInformation* outputInfo) {
  const int* whole = outputInfo->Get(Keys::WHOLE_EXTENT());
  for (vtkInformation* passed : PassedOnOutputs(outputInfo)) {
    for (vtkExecutive* consumer : Consumers(passed)) {
      if (PassesOn(consumer->GetAlgorithm()) || consumer->GetNumberOfOutputPorts() == 0) {
        continue;
      }
      vtkInformation* theirs = consumer->GetOutputInformation(0);
      if (HasExtent(theirs) && std::equal(whole, whole + 6, theirs->Get(Keys::WHOLE_EXTENT())) &&
          theirs->Has(Keys::UPDATE_TIME_STEP()) &&
          theirs->Get(Keys::UPDATE_TIME_STEP()) == outputInfo->Get(Keys::UPDATE_TIME_STEP())) {
        return true;
      }
    }
  }
  return false;
}

} // namespace siac_plugin

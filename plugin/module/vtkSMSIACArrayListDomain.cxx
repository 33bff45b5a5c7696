#include "vtkSMSIACArrayListDomain.h"

#include <vtkAlgorithm.h>
#include <vtkCompositeDataSet.h>
#include <vtkFieldData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkProcessModule.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

vtkStandardNewMacro(vtkSMSIACArrayListDomain);

namespace {

// Null if ParaView would gather its information from other processes too.
vtkDataObject* LocalOutput(vtkSMSourceProxy* source, unsigned int port) {
  const bool alone = vtkProcessModule::GetProcessModule()->GetNumberOfLocalPartitions() == 1 ||
                     vtkProcessModule::GetSymmetricMPIMode();
  auto* algorithm =
      alone && source ? vtkAlgorithm::SafeDownCast(source->GetClientSideObject()) : nullptr;
  // Unlike GetOutputDataObject(), this runs no pass of the pipeline.
  return algorithm && static_cast<int>(port) < algorithm->GetNumberOfOutputPorts()
             ? vtkDataObject::GetData(algorithm->GetOutputInformation(static_cast<int>(port)))
             : nullptr;
}

// Something with the same arrays, in which those of points and cells have no tuples.
vtkSmartPointer<vtkDataObject> WithoutValues(vtkDataObject* data) {
  vtkSmartPointer<vtkDataObject> result;
  if (auto* dataSet = vtkDataSet::SafeDownCast(data); dataSet && dataSet->GetNumberOfCells() > 0) {
    const vtkNew<vtkImageData> vertex;
    vertex->SetDimensions(1, 1, 1);
    for (const int centring : {vtkDataObject::POINT, vtkDataObject::CELL}) {
      vertex->GetAttributesAsFieldData(centring)->CopyStructure(
          data->GetAttributesAsFieldData(centring));
    }
    result = vertex;
  } else if (data->IsA("vtkCompositeDataSet")) {
    const vtkNew<vtkMultiBlockDataSet> blocks;
    for (vtkDataObject* leaf : vtkCompositeDataSet::GetDataSets<vtkDataObject>(data)) {
      blocks->SetBlock(blocks->GetNumberOfBlocks(), WithoutValues(leaf));
    }
    result = blocks;
  } else {
    return data;
  }
  result->SetFieldData(data->GetFieldData());
  return result;
}

} // namespace

vtkSMSIACArrayListDomain::vtkSMSIACArrayListDomain() = default;

vtkSMSIACArrayListDomain::~vtkSMSIACArrayListDomain() = default;

vtkPVDataInformation* vtkSMSIACArrayListDomain::GetInputDataInformation(const char* function,
                                                                        unsigned int index) {
  if (index < this->GetNumberOfInputConnections(function)) {
    vtkSMUncheckedPropertyHelper input(this->GetRequiredProperty(function));
    if (vtkDataObject* data = LocalOutput(vtkSMSourceProxy::SafeDownCast(input.GetAsProxy(index)),
                                          input.GetOutputPort(index))) {
      this->Arrays->CopyFromObject(WithoutValues(data));
      return this->Arrays;
    }
  }
  return this->Superclass::GetInputDataInformation(function, index);
}

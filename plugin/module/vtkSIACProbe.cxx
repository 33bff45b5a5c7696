#include "vtkSIACProbe.h"

#include "convert/Points.h"
#include "filter/Session.h"
#include "pipeline/Inputs.h"
#include "pipeline/Reporter.h"
#include "pipeline/Requests.h"
#include "support/Error.h"

#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationDoubleVectorKey.h>
#include <vtkInformationIntegerVectorKey.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

using namespace siac_plugin;

vtkStandardNewMacro(vtkSIACProbe);

namespace {

// Shares the destination's arrays, but none of the datasets that hold them.
void CopyDatasets(vtkDataObject* destination, vtkDataObject* output) {
  auto* composite = vtkCompositeDataSet::SafeDownCast(destination);
  if (!composite) {
    output->ShallowCopy(destination);
    return;
  }
  auto* copy = vtkCompositeDataSet::SafeDownCast(output);
  copy->CopyStructure(composite);
  const auto blocks = vtk::TakeSmartPointer(composite->NewIterator());
  for (blocks->InitTraversal(); !blocks->IsDoneWithTraversal(); blocks->GoToNextItem()) {
    const auto block = vtk::TakeSmartPointer(blocks->GetCurrentDataObject()->NewInstance());
    block->ShallowCopy(blocks->GetCurrentDataObject());
    copy->SetDataSet(blocks, block);
  }
}

} // namespace

vtkSIACProbe::vtkSIACProbe() {
  this->SetNumberOfInputPorts(2);
}

// The GUI's dialog may leave the destination out, of which VTK would complain a dozen times.
int vtkSIACProbe::FillInputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), port > 0);
  return this->Superclass::FillInputPortInformation(port, info);
}

int vtkSIACProbe::RequestDataObject(vtkInformation*, vtkInformationVector** inputs,
                                    vtkInformationVector* outputs) {
  vtkDataObject* destination = vtkDataObject::GetData(inputs[1]);
  EnsureOutput(outputs->GetInformationObject(0), destination && !IsPlaceholder(destination)
                                                     ? destination->GetDataObjectType()
                                                     : VTK_POLY_DATA);
  return 1;
}

// The executive copied the DG data's description; all but its time steps must be the destination's.
int vtkSIACProbe::RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  const vtkNew<vtkInformation> nothing;
  vtkInformation* from = inputs[1]->GetInformationObject(0);
  from = from ? from : nothing.Get();
  vtkInformation* to = outputs->GetInformationObject(0);
  to->CopyEntry(from, vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
  to->CopyEntry(from, vtkDataObject::ORIGIN());
  to->CopyEntry(from, vtkDataObject::SPACING());
  to->CopyEntry(from, vtkDataObject::DIRECTION());
  to->Remove(vtkDataObject::POINT_DATA_VECTOR());
  to->Remove(vtkDataObject::CELL_DATA_VECTOR());
  return 1;
}

int vtkSIACProbe::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                      vtkInformationVector* outputs) {
  const Communicator ranks = this->GetDataRanks(outputs->GetInformationObject(0));
  RequestOwnPiece(inputs[0]->GetInformationObject(0), ranks);
  if (!ranks.IsAlone() && inputs[1]->GetInformationObject(0)) {
    RequestOwnPiece(inputs[1]->GetInformationObject(0), ranks);
  }
  return 1;
}

int vtkSIACProbe::RequestData(vtkInformation*, vtkInformationVector** inputs,
                              vtkInformationVector* outputs) {
  return this->RunRequest(outputs, [&](const Reporter& reporter) {
    if (!inputs[1]->GetInformationObject(0)) {
      throw Error(
          "There is no Destination to evaluate the field on. Make one, such as a Plane or a "
          "Slice, then right-click this filter and choose Change Input. For a line, use "
          "SIAC Plot Over Line instead.");
    }
    const FilterSettings settings = this->GetSettings();
    this->Session->Update(vtkDataObject::GetData(inputs[0]), settings, reporter.Part(0, 0.2));
    RequirePoints(vtkDataObject::GetData(inputs[1]));
    vtkDataObject* output = vtkDataObject::GetData(outputs);
    CopyDatasets(vtkDataObject::GetData(inputs[1]), output);
    // Ranks with fewer datasets still answer the others.
    std::vector<vtkDataSet*> datasets = vtkCompositeDataSet::GetDataSets(output);
    const vtkNew<vtkPolyData> nothing;
    datasets.resize(static_cast<size_t>(reporter.Ranks().Max(static_cast<double>(datasets.size()))),
                    nothing);
    Reporter probing = reporter.Part(0.2, 1);
    for (vtkDataSet* dataset : datasets) {
      AddMask(this->Session->Probe(this->Session->Arrays(), settings, dataset, probing), dataset);
      probing = probing.Silenced();
    }
  });
}

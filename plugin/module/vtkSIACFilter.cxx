#include "vtkSIACFilter.h"

#include "convert/Description.h"
#include "convert/SampleGrid.h"
#include "filter/ResultArrays.h"
#include "filter/Session.h"
#include "pipeline/Neighbours.h"
#include "pipeline/Reporter.h"
#include "pipeline/Requests.h"
#include "support/Error.h"

#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationDoubleKey.h>
#include <vtkInformationIntegerVectorKey.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkSIACFilter);

namespace {

Extent ExtentOf(vtkInformation* outputInfo, vtkInformationIntegerVectorKey* key) {
  Extent extent = EmptyExtent;
  outputInfo->Get(outputInfo->Has(key) ? key : Keys::WHOLE_EXTENT(), extent.data());
  return extent;
}

// VTK settles an output's type and extent before it asks for a time step, so a step with another
// mesh must correct them afterwards. That is too late for filters that built on them.
void CorrectAnnouncement(const SampleGrid& grid, vtkInformation* outputInfo) {
  if (ExtentOf(outputInfo, Keys::UPDATE_EXTENT()) != ExtentOf(outputInfo, Keys::WHOLE_EXTENT()) ||
      IsExtentInherited(outputInfo)) {
    throw Error("The mesh of this time step differs from the last one's, and a later filter has "
                "fixed its extent by that. Set OutputGrid to 'Unstructured' for a series whose "
                "mesh changes.");
  }
  for (vtkInformation* info : PassedOnOutputs(outputInfo)) {
    EnsureOutput(info, grid.DataType());
    grid.Describe(info);
    info->Set(Keys::UPDATE_EXTENT(), grid.WholeExtent().data(), 6);
    ClearCopiedExtents(info);
  }
}

Extent RequestedExtent(vtkInformation* outputInfo, const Extent& whole) {
  Extent requested = ExtentOf(outputInfo, Keys::UPDATE_EXTENT());
  for (int axis = 0; axis < 3; ++axis) {
    requested[2 * axis] = std::max(requested[2 * axis], whole[2 * axis]);
    requested[2 * axis + 1] = std::min(requested[2 * axis + 1], whole[2 * axis + 1]);
  }
  return requested;
}

Extent AddGhosts(Extent extent, int layers, const Extent& requested) {
  for (int low = 0; low < 6 && PointCount(extent) > 0; low += 2) {
    extent[low] = std::max(extent[low] - layers, requested[low]);
    extent[low + 1] = std::min(extent[low + 1] + layers, requested[low + 1]);
  }
  return extent;
}

} // namespace

int vtkSIACFilter::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkDataSet");
  return 1;
}

const siac_dataset* vtkSIACFilter::FindMeshAhead(const Communicator& ranks) {
  int port = 0;
  if (this->GetNumberOfInputConnections(0) == 0) {
    throw Error("There is no input. Set Input to DG data.");
  }
  auto* upstream = Keys::SafeDownCast(this->GetInputAlgorithm(0, 0, port)->GetExecutive());
  upstream->UpdateInformation();
  vtkInformation* inputInfo = upstream->GetOutputInformation(port);
  RequestOwnPiece(inputInfo, ranks);
  // Filters that combine time steps fail unless they are asked for a time.
  if (inputInfo->Has(Keys::TIME_RANGE()) && !inputInfo->Has(Keys::UPDATE_TIME_STEP())) {
    inputInfo->Set(Keys::UPDATE_TIME_STEP(), inputInfo->Get(Keys::TIME_RANGE(), 0));
  }
  upstream->Update(port);
  ranks.Run(
      [&] { this->Session->FindMesh(this->GetInputDataObject(0, 0), this->GetSettings(), ranks); });
  return this->Session->Dataset();
}

// Input that cannot be read gives an empty image here, and its message in RequestData. ParaView
// may run this pass on one rank alone, so under MPI it is the next that settles the type.
int vtkSIACFilter::RequestDataObject(vtkInformation*, vtkInformationVector**,
                                     vtkInformationVector* outputs) {
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  int dataType = output ? output->GetDataObjectType() : VTK_IMAGE_DATA;
  try {
    if (this->GetInformationRanks().IsAlone()) {
      dataType = SampleGrid(this->FindMeshAhead({}), this->SamplesPerElement).DataType();
    }
  } catch (const std::exception&) {
    dataType = VTK_IMAGE_DATA;
  }
  this->Session->Release();
  EnsureOutput(outputs->GetInformationObject(0), dataType);
  return 1;
}

int vtkSIACFilter::RequestInformation(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs) {
  vtkInformation* outputInfo = outputs->GetInformationObject(0);
  outputInfo->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  // The executive copied these from the input, whose arrays are not the output's.
  outputInfo->Remove(vtkDataObject::POINT_DATA_VECTOR());
  outputInfo->Remove(vtkDataObject::CELL_DATA_VECTOR());
  try {
    const SampleGrid grid(this->FindMeshAhead(this->GetInformationRanks()),
                          this->SamplesPerElement);
    grid.Describe(outputInfo);
    if (vtkDataObject::GetData(outputInfo)->GetDataObjectType() != grid.DataType()) {
      EnsureOutput(outputInfo, grid.DataType());
      this->Modified(); // so that filters downstream make their outputs again
    }
  } catch (const std::exception&) {
    outputInfo->Set(Keys::WHOLE_EXTENT(), EmptyExtent.data(), 6);
  }
  this->Session->Release();
  return 1;
}

int vtkSIACFilter::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                       vtkInformationVector* outputs) {
  RequestOwnPiece(inputs[0]->GetInformationObject(0),
                  this->GetDataRanks(outputs->GetInformationObject(0)));
  return 1;
}

int vtkSIACFilter::RequestData(vtkInformation*, vtkInformationVector** inputs,
                               vtkInformationVector* outputs) {
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  vtkInformation* outputInfo = outputs->GetInformationObject(0);
  const int result = this->RunRequest(
      outputs,
      [&](const Reporter& reporter) {
        this->Session->Load(input, this->GetSettings(), reporter.Part(0, 0.2));
        this->Sample(input, outputInfo, reporter.Part(0.2, 1));
      },
      [&](const Reporter& reporter) {
        this->Session->Begin(reporter.Ranks());
        this->Sample(input, outputInfo, reporter);
      });
  // Ranks keep their parts and halos, to answer further requests alone.
  if (this->GetDataRanks(outputInfo).IsAlone()) {
    this->Session->Joint.reset();
    this->Session->Release();
  }
  return result;
}

void vtkSIACFilter::Sample(vtkDataObject* input, vtkInformation* outputInfo,
                           const Reporter& reporter) {
  FilterSettings settings = this->GetSettings();
  settings.Plan.samples_per_element = this->SamplesPerElement;
  const SampleGrid grid(this->Session->Dataset(), this->SamplesPerElement);
  if (grid.WholeExtent() != ExtentOf(outputInfo, Keys::WHOLE_EXTENT()) ||
      grid.DataType() != vtkDataObject::GetData(outputInfo)->GetDataObjectType()) {
    this->Modified(); // so that later filters that are now idle ask again
    CorrectAnnouncement(grid, outputInfo);
  }
  const Extent requested = RequestedExtent(outputInfo, grid.WholeExtent());
  grid.Describe(outputInfo);
  Extent own = grid.Clip(requested, outputInfo->Get(Keys::UPDATE_PIECE_NUMBER()),
                         std::max(outputInfo->Get(Keys::UPDATE_NUMBER_OF_PIECES()), 1));
  const int ghosts = outputInfo->Get(Keys::UPDATE_NUMBER_OF_GHOST_LEVELS());
  const Extent extent = AddGhosts(own, std::clamp(ghosts, 0, this->SamplesPerElement), requested);
  auto* output = vtkDataSet::GetData(outputInfo);
  const ResultArrays results(
      this->Session->Arrays(), settings, PointCount(extent),
      "Lower SamplesPerElement, choose fewer Arrays, or view a slice with SIAC Probe", reporter);
  const siac_box samples = grid.Samples(extent);
  results.Fill(reporter, [&](const ResultArrays::Job& job, const Reporter& part) {
    this->Session->Run(part, siac_dataset_sample, job.Array, &job.Options, &samples,
                       PointCount(extent) > 0 ? &job.Outputs : nullptr);
  });
  grid.Shape(extent, output);
  results.AttachTo(output->GetPointData());
  if (extent != own) {
    output->GenerateGhostArray(own.data());
  }
  PassFieldData(input, output);
  DescribeAsFiltered(output->GetFieldData());
}

#include "vtkSIACFilter.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "filter/FilterSession.h"
#include "filter/Pipeline.h"
#include "filter/PointOwners.h"
#include "filter/ResultArrays.h"
#include "filter/SampleGrid.h"
#include "filter/Warnings.h"

#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkSIACFilter);

namespace {

// A request for all of the announced extent means all of the true one, which differs when the
// mesh changes between time steps.
Extent RequestedExtent(vtkInformation* outputInfo, const Extent& whole) {
  Extent announced = EmptyExtent;
  Extent requested = EmptyExtent;
  outputInfo->Get(Keys::WHOLE_EXTENT(), announced.data());
  outputInfo->Get(Keys::UPDATE_EXTENT(), requested.data());
  if (requested == announced || !outputInfo->Has(Keys::UPDATE_EXTENT())) {
    return whole;
  }
  for (int axis = 0; axis < 3; ++axis) {
    requested[2 * axis] = std::max(requested[2 * axis], whole[2 * axis]);
    requested[2 * axis + 1] = std::min(requested[2 * axis + 1], whole[2 * axis + 1]);
  }
  return requested;
}

Box ElementsOfPiece(const DGMesh& mesh, vtkInformation* outputInfo) {
  return BoxOfRank(mesh.Counts(), outputInfo->Get(Keys::UPDATE_PIECE_NUMBER()),
                   std::max(outputInfo->Get(Keys::UPDATE_NUMBER_OF_PIECES()), 1));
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

FilterSettings vtkSIACFilter::GetSamplingSettings() const {
  FilterSettings settings = this->GetSettings();
  settings.Plan.SamplesPerElement = this->SamplesPerElement;
  return settings;
}

DGMesh vtkSIACFilter::ReadMeshAhead(const Team& team) {
  int port = 0;
  if (this->GetNumberOfInputConnections(0) == 0) {
    throw Error("There is no input. Set Input to DG data.");
  }
  auto* upstream = Keys::SafeDownCast(this->GetInputAlgorithm(0, 0, port)->GetExecutive());
  upstream->UpdateInformation();
  RequestOwnPiece(upstream->GetOutputInformation(port), team);
  upstream->Update(port);
  DGMesh mesh;
  team.Run([&] {
    mesh = this->Session->Reader.ReadMesh(this->GetInputDataObject(0, 0), this->GetSettings().Input,
                                          team);
  });
  return mesh;
}

// Input that cannot be read gives an empty image here, and its message in RequestData. ParaView
// may run this pass on one rank alone, so under MPI it is the next that settles the type.
int vtkSIACFilter::RequestDataObject(vtkInformation*, vtkInformationVector**,
                                     vtkInformationVector* outputs) {
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  int dataType = output ? output->GetDataObjectType() : VTK_IMAGE_DATA;
  try {
    if (this->GetInformationTeam().IsAlone()) {
      dataType = SampleGrid(this->ReadMeshAhead({}), this->SamplesPerElement).DataType();
    }
  } catch (const std::exception&) {
    dataType = VTK_IMAGE_DATA;
  }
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
    const DGMesh mesh = this->ReadMeshAhead(this->GetInformationTeam());
    const SampleGrid grid(mesh, this->SamplesPerElement);
    grid.Describe(outputInfo);
    if (vtkDataObject::GetData(outputInfo)->GetDataObjectType() != grid.DataType()) {
      EnsureOutput(outputInfo, grid.DataType());
      this->Modified(); // so that filters downstream make their outputs again
    }
  } catch (const std::exception&) {
    outputInfo->Set(Keys::WHOLE_EXTENT(), EmptyExtent.data(), 6);
  }
  return 1;
}

int vtkSIACFilter::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                       vtkInformationVector* outputs) {
  RequestOwnPiece(inputs[0]->GetInformationObject(0),
                  this->GetDataTeam(outputs->GetInformationObject(0)));
  return 1;
}

int vtkSIACFilter::RequestData(vtkInformation*, vtkInformationVector** inputs,
                               vtkInformationVector* outputs) {
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  vtkInformation* outputInfo = outputs->GetInformationObject(0);
  return this->RunRequest(
      outputs, [&](const Reporter& reporter) { this->Execute(input, outputInfo, reporter); },
      [&](const Reporter& reporter) {
        this->Sample(this->Session->Met.value().Share.value(), input, outputInfo, reporter);
      });
}

void vtkSIACFilter::Execute(vtkDataObject* input, vtkInformation* outputInfo,
                            const Reporter& reporter) {
  const FilterSettings settings = this->GetSamplingSettings();
  DGData data = this->Session->Reader.Read(input, settings.Input, reporter.Part(0, 0.2));
  if (const Team& team = reporter.Ranks(); !team.IsAlone()) {
    // One more element on each side holds the ghosts that may be asked for.
    const Box region = Widen(data.Mesh, data.Mesh.ShareOf(team), 1, false);
    for (DGArray& array : data.Arrays) {
      const Box read =
          this->Session->Plans.Required(data.Mesh, array.Element, settings.Plan, region);
      array = Fetch(data.Mesh, array, read, team);
    }
    this->Session->Met.value().Share = data;
  }
  this->Sample(data, input, outputInfo, reporter.Part(0.2, 1));
}

void vtkSIACFilter::Sample(const DGData& data, vtkDataObject* input, vtkInformation* outputInfo,
                           const Reporter& reporter) {
  const FilterSettings settings = this->GetSamplingSettings();
  const SampleGrid grid(data.Mesh, this->SamplesPerElement);
  const Extent requested = RequestedExtent(outputInfo, grid.WholeExtent());
  grid.Describe(outputInfo);
  Extent own = grid.Clip(requested, ElementsOfPiece(data.Mesh, outputInfo));
  const int ghosts = outputInfo->Get(Keys::UPDATE_NUMBER_OF_GHOST_LEVELS());
  const Extent extent = AddGhosts(own, std::clamp(ghosts, 0, this->SamplesPerElement), requested);
  auto* output = vtkDataSet::SafeDownCast(EnsureOutput(outputInfo, grid.DataType()));
  const ResultArrays results(
      data.Mesh, data.Arrays, settings.Output, PointCount(extent),
      "Lower SamplesPerElement, choose fewer Arrays, or view a slice with SIAC Probe", reporter);
  const siac_box samples = grid.Samples(extent);
  const Box elements = grid.Elements(own);
  PlanCache& plans = this->Session->Plans;
  results.Fill(reporter, [&](const DGArray& array, bool unfiltered, const siac_outputs& outputs,
                             const Reporter& part) {
    const PlanSettings wanted =
        unfiltered ? settings.Plan.With(SIAC_METHOD_UNFILTERED) : settings.Plan;
    const Plan plan = plans.Get(data.Mesh, array.Element, wanted);
    WarnIfHarmful(data.Mesh, array, wanted, elements, plans, part.Part(0, 0.2));
    const Reporter sampling = part.Part(0.2, 1);
    const siac_execution execution = sampling.Execution();
    if (!elements.IsEmpty()) {
      Call(siac_plan_execute, plan.get(), &array.Coefficients, &samples, &outputs, &execution);
    }
  });
  grid.Shape(extent, output);
  results.AttachTo(output->GetPointData());
  if (extent != own) {
    output->GenerateGhostArray(own.data());
  }
  PassFieldData(input, output);
}

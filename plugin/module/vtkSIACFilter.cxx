#include "vtkSIACFilter.h"

#include "convert/Description.h"
#include "convert/Points.h"
#include "convert/SampleCells.h"
#include "convert/SampleGrid.h"
#include "filter/ResultArrays.h"
#include "filter/Session.h"
#include "pipeline/Neighbours.h"
#include "pipeline/Reporter.h"
#include "pipeline/Requests.h"
#include "support/Error.h"

#include <vtkDataObjectTypes.h>
#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationDoubleKey.h>
#include <vtkInformationIntegerVectorKey.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkSIACFilter);

namespace {

const char* const ChangingMesh =
    "Set OutputGrid to 'Unstructured' for a series whose mesh changes.";

bool IsGeneral(const siac_dataset* dataset) {
  return siac_dataset_kind(dataset, nullptr, nullptr, nullptr) == SIAC_MESH_GENERAL;
}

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
                "fixed its extent by that. ",
                ChangingMesh);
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

FilterSettings vtkSIACFilter::GetGridSettings() {
  FilterSettings settings = this->GetSettings();
  settings.Input.rectilinear = this->OutputGrid == RECTILINEAR;
  settings.Input.lagrange = this->OutputGrid == LAGRANGE;
  return settings;
}

bool vtkSIACFilter::IsAlwaysUnstructured() const {
  return this->OutputGrid == UNSTRUCTURED || this->OutputGrid == LAGRANGE;
}

int vtkSIACFilter::ChooseSamples() const {
  int samples = 0;
  Call(siac_dataset_choose_samples, this->Session->Dataset(), this->SamplesPerElement, &samples);
  return samples;
}

std::optional<SampleGrid> vtkSIACFilter::FindGridAhead(const Communicator& ranks) {
  if (this->IsAlwaysUnstructured()) {
    return std::nullopt;
  }
  vtkDataObject* input = UpdateInputAhead(this, ranks);
  ranks.Run([&] { this->Session->FindMesh(input, this->GetGridSettings(), ranks); });
  if (IsGeneral(this->Session->Dataset())) {
    return std::nullopt;
  }
  return SampleGrid(this->Session->Dataset(), this->ChooseSamples(),
                    this->OutputGrid == RECTILINEAR);
}

// Input that cannot be read gives an empty image here, and its message in RequestData. ParaView
// may run this pass on one rank alone, so under MPI it is the next that settles the type.
int vtkSIACFilter::RequestDataObject(vtkInformation*, vtkInformationVector**,
                                     vtkInformationVector* outputs) {
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  int dataType = output ? output->GetDataObjectType() : VTK_IMAGE_DATA;
  try {
    if (this->GetInformationRanks().IsAlone() || this->IsAlwaysUnstructured()) {
      const std::optional<SampleGrid> grid = this->FindGridAhead({});
      dataType = grid ? grid->DataType() : VTK_UNSTRUCTURED_GRID;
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
    const std::optional<SampleGrid> grid = this->FindGridAhead(this->GetInformationRanks());
    if (grid) {
      grid->Describe(outputInfo);
    } else {
      outputInfo->Remove(Keys::WHOLE_EXTENT());
      outputInfo->Remove(Keys::UPDATE_EXTENT());
    }
    const int dataType = grid ? grid->DataType() : VTK_UNSTRUCTURED_GRID;
    if (vtkDataObject::GetData(outputInfo)->GetDataObjectType() != dataType) {
      EnsureOutput(outputInfo, dataType);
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
        this->Session->Load(input, this->GetGridSettings(), reporter.Part(0, 0.2));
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
  if (this->OutputGrid < AUTO || this->OutputGrid > LAGRANGE) {
    throw Error("OutputGrid has no value ", this->OutputGrid, ". Choose one from its list.");
  }
  if (this->OutputGrid == LAGRANGE || IsGeneral(this->Session->Dataset())) {
    this->SampleElements(outputInfo, reporter);
  } else {
    this->SampleBoxes(outputInfo, reporter);
  }
  vtkDataObject* output = vtkDataObject::GetData(outputInfo);
  PassFieldData(input, output);
  DescribeAsFiltered(output->GetFieldData());
}

void vtkSIACFilter::Fill(vtkPointData* output, int64_t points, const siac_box* samples,
                         const Reporter& reporter) {
  FilterSettings settings = this->GetSettings();
  settings.Plan.samples_per_element = this->ChooseSamples();
  const ResultArrays results(
      this->Session->Arrays(), settings, points,
      this->OutputGrid == LAGRANGE
          ? "Choose fewer Arrays, or view a slice with SIAC Probe"
          : "Lower SamplesPerElement, choose fewer Arrays, or view a slice with SIAC Probe",
      reporter);
  results.Fill(reporter, [&](const ResultArrays::Job& job, const Reporter& part) {
    this->Session->Run(part, siac_dataset_sample, job.Array, &job.Options, samples,
                       points > 0 ? &job.Outputs : nullptr);
  });
  results.AttachTo(output);
}

void vtkSIACFilter::SampleElements(vtkInformation* outputInfo, const Reporter& reporter) {
  auto* output = vtkUnstructuredGrid::GetData(outputInfo);
  if (!output) {
    throw Error("The mesh of this time step is not Cartesian, as the last one's was. ",
                ChangingMesh);
  }
  // A process that is alone has all the elements, and they are all the first piece's.
  if (outputInfo->Get(Keys::UPDATE_PIECE_NUMBER()) == 0 ||
      !this->GetDataRanks(outputInfo).IsAlone()) {
    DivideElements(this->Session->Dataset(), this->ChooseSamples(), reporter.Part(0, 0.1), output);
    this->Fill(output->GetPointData(), output->GetNumberOfPoints(), nullptr, reporter.Part(0.1, 1));
  }
}

void vtkSIACFilter::SampleBoxes(vtkInformation* outputInfo, const Reporter& reporter) {
  const SampleGrid grid(this->Session->Dataset(), this->ChooseSamples(),
                        this->OutputGrid == RECTILINEAR);
  const int piece = outputInfo->Get(Keys::UPDATE_PIECE_NUMBER());
  const int pieces = std::max(outputInfo->Get(Keys::UPDATE_NUMBER_OF_PIECES()), 1);
  if (auto* cells = vtkUnstructuredGrid::GetData(outputInfo)) {
    const Extent extent = grid.Clip(grid.WholeExtent(), piece, pieces);
    const auto shape = vtk::TakeSmartPointer(
        vtkDataSet::SafeDownCast(vtkDataObjectTypes::NewDataObject(grid.DataType())));
    grid.Shape(extent, shape);
    CopyAsCells(shape, extent.data(), reporter, cells);
    const siac_box samples = grid.Samples(extent);
    this->Fill(cells->GetPointData(), PointCount(extent), &samples, reporter);
    return;
  }
  if (grid.WholeExtent() != ExtentOf(outputInfo, Keys::WHOLE_EXTENT()) ||
      grid.DataType() != vtkDataObject::GetData(outputInfo)->GetDataObjectType()) {
    this->Modified(); // so that later filters that are now idle ask again
    CorrectAnnouncement(grid, outputInfo);
  }
  const Extent requested = RequestedExtent(outputInfo, grid.WholeExtent());
  grid.Describe(outputInfo);
  Extent own = grid.Clip(requested, piece, pieces);
  const int ghosts = outputInfo->Get(Keys::UPDATE_NUMBER_OF_GHOST_LEVELS());
  const Extent extent = AddGhosts(own, std::clamp(ghosts, 0, this->ChooseSamples()), requested);
  auto* output = vtkDataSet::GetData(outputInfo);
  const siac_box samples = grid.Samples(extent);
  this->Fill(output->GetPointData(), PointCount(extent), &samples, reporter);
  grid.Shape(extent, output);
  if (extent != own) {
    output->GenerateGhostArray(own.data());
  }
  if (this->AddCoordinates) {
    siac_plugin::AddCoordinates(output);
  }
}

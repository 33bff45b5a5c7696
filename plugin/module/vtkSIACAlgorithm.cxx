#include "vtkSIACAlgorithm.h"

#include "common/Error.h"
#include "common/Inputs.h"
#include "common/Reporter.h"
#include "filter/FilterSession.h"
#include "filter/Pipeline.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;

namespace {

template <typename Enum> Enum CheckedEnum(const char* property, int value, Enum last) {
  if (value < 0 || value > last) {
    throw Error(property, " has no value ", value, ". Choose one from its list.");
  }
  return static_cast<Enum>(value);
}

std::optional<double> RequestedTime(vtkInformation* outputInfo) {
  return outputInfo->Has(Keys::TIME_RANGE()) && outputInfo->Has(Keys::UPDATE_TIME_STEP())
             ? std::optional(outputInfo->Get(Keys::UPDATE_TIME_STEP()))
             : std::nullopt;
}

} // namespace

vtkSIACAlgorithm::vtkSIACAlgorithm() : Session(std::make_unique<FilterSession>()) {}

vtkSIACAlgorithm::~vtkSIACAlgorithm() = default;

int vtkSIACAlgorithm::FillInputPortInformation(int, vtkInformation* info) {
  AcceptAnyInput(info);
  return 1;
}

void vtkSIACAlgorithm::Update(int port) {
  this->UpdateAlone([&] { this->Superclass::Update(port); });
}

vtkTypeBool vtkSIACAlgorithm::Update(int port, vtkInformationVector* requests) {
  vtkInformation* request = requests ? requests->GetInformationObject(0) : nullptr;
  if (request && request->Get(Keys::UPDATE_NUMBER_OF_PIECES()) > 1) {
    return this->Superclass::Update(port, requests);
  }
  vtkTypeBool result = 0;
  this->UpdateAlone([&] { result = this->Superclass::Update(port, requests); });
  return result;
}

void vtkSIACAlgorithm::UpdateAlone(const std::function<void()>& update) {
  this->Alone = true;
  this->InformedAlone = false;
  update();
  this->Alone = false;
  // The other ranks have this pass still to come, and will wait for this one in it.
  if (this->InformedAlone && !Team::World().IsAlone()) {
    this->Modified();
  }
}

void vtkSIACAlgorithm::SetAbortExecute(vtkTypeBool abort) {
  this->AbortExecute = abort;
}

void vtkSIACAlgorithm::SetAbortOutput(bool aborted) {
  this->MarkingAbort = true;
  this->Superclass::SetAbortOutput(aborted);
  this->MarkingAbort = false;
}

void vtkSIACAlgorithm::Modified() {
  if (!this->MarkingAbort) {
    this->Superclass::Modified();
  }
}

vtkTypeBool vtkSIACAlgorithm::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                             vtkInformationVector* outputs) {
  if (request->Has(Keys::REQUEST_INFORMATION())) {
    this->Session->Met.reset();
    this->InformedAlone = this->Alone;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

Team vtkSIACAlgorithm::GetInformationTeam() const {
  return this->Alone ? Team() : Team::World();
}

Team vtkSIACAlgorithm::GetDataTeam(vtkInformation* outputInfo) const {
  const Team team = this->GetInformationTeam();
  return outputInfo->Get(Keys::UPDATE_NUMBER_OF_PIECES()) == team.Size() &&
                 outputInfo->Get(Keys::UPDATE_PIECE_NUMBER()) == team.Rank()
             ? team
             : Team();
}

int vtkSIACAlgorithm::RunRequest(vtkInformationVector* outputs, const Request& execute,
                                 const Request& repeat) {
  vtkInformation* outputInfo = outputs->GetInformationObject(0);
  const Team team = this->GetDataTeam(outputInfo);
  if (team.IsAlone()) {
    return RunGuarded(this, outputs, [&](const Reporter& reporter) {
      if (!Team::World().IsAlone() && IsPartOfWhole(this->GetInputInformation())) {
        reporter.Warn("One rank was asked for the whole output but has only a piece of the input, "
                      "whose edges are therefore taken for those of the domain. Update through the "
                      "proxy, or call UpdatePiece(rank, ranks, 0) on every rank.");
      }
      execute(reporter);
    });
  }
  std::optional<Meeting>& met = this->Session->Met;
  if (met && met->Time == RequestedTime(outputInfo)) {
    return !met->Succeeded ? 1 : RunGuarded(this, outputs, [&](const Reporter& reporter) {
      repeat ? repeat(reporter.Silenced())
             : vtkDataObject::GetData(outputInfo)->ShallowCopy(met->Output);
    });
  }
  met.emplace().Time = RequestedTime(outputInfo);
  RunGuarded(this, outputs, execute, team);
  met->Succeeded = this->GetErrorCode() == vtkErrorCode::NoError;
  if (this->GetAbortOutput()) {
    met.reset();
    this->Modified();
  } else if (!met->Succeeded) {
    met->Share.reset();
  } else if (!repeat) {
    vtkDataObject* output = vtkDataObject::GetData(outputInfo);
    met->Output = vtk::TakeSmartPointer(output->NewInstance());
    met->Output->ShallowCopy(output);
  }
  return 1;
}

void vtkSIACAlgorithm::AddArray(const char* name) {
  if (name && *name) {
    this->Arrays.emplace_back(name);
    this->Modified();
  }
}

void vtkSIACAlgorithm::ClearArrays() {
  this->Arrays.clear();
  this->Modified();
}

void vtkSIACAlgorithm::AddInterface(int axis, double coordinate) {
  this->Interfaces[axis].push_back(coordinate);
  this->Modified();
}

void vtkSIACAlgorithm::ClearInterfaces(int axis) {
  this->Interfaces[axis].clear();
  this->Modified();
}

FilterSettings vtkSIACAlgorithm::GetSettings() const {
  FilterSettings settings;
  InputSettings& input = settings.Input;
  input.Arrays = this->Arrays;
  if (this->Degree != -1) {
    input.Degree = this->Degree;
  }
  if (this->Basis != -1) {
    input.Basis = CheckedEnum("Basis", this->Basis, SIAC_BASIS_EQUISPACED_NODES);
  }
  if (this->Space != -1) {
    input.Space = CheckedEnum("Space", this->Space, SIAC_SPACE_SERENDIPITY);
  }
  input.Periodic = {this->PeriodicX, this->PeriodicY, this->PeriodicZ};
  input.SamplesInInput = this->SamplesInInput;

  PlanSettings& plan = settings.Plan;
  plan.Method = CheckedEnum("Method", this->Method, SIAC_METHOD_COMPACT);
  plan.Boundary = CheckedEnum("Boundary", this->Boundary, SIAC_BOUNDARY_ONE_SIDED);
  plan.Interfaces = this->Interfaces;
  plan.KernelScale = this->KernelScale;
  plan.SplineCount = this->SplineCount;
  plan.SplineOrder = this->SplineOrder;

  OutputSettings& output = settings.Output;
  output.Type = CheckedEnum("OutputPrecision", this->OutputPrecision, SIAC_TYPE_FLOAT);
  output.Unfiltered = this->KeepUnfiltered;
  output.Weight = this->KeepWeight;
  output.Gradient = this->ComputeGradient;
  output.Hessian = this->ComputeHessian;
  output.Divergence = this->ComputeDivergence;
  output.Vorticity = this->ComputeVorticity;
  output.QCriterion = this->ComputeQCriterion;
  return settings;
}

#include "vtkSIACAlgorithm.h"

#include "filter/Session.h"
#include "pipeline/Inputs.h"
#include "pipeline/Neighbours.h"
#include "pipeline/Reporter.h"
#include "pipeline/Requests.h"
#include "support/Error.h"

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

vtkSIACAlgorithm::vtkSIACAlgorithm() : Session(std::make_unique<siac_plugin::Session>()) {}

vtkSIACAlgorithm::~vtkSIACAlgorithm() = default;

int vtkSIACAlgorithm::FillInputPortInformation(int, vtkInformation* info) {
  AcceptAnyInput(info);
  return 1;
}

// While one exists, the algorithm does not communicate.
class vtkSIACAlgorithm::UpdatingAlone {
public:
  explicit UpdatingAlone(vtkSIACAlgorithm* algorithm) : Algorithm(algorithm) {
    algorithm->Alone = true;
    algorithm->InformedAlone = false;
  }

  ~UpdatingAlone() {
    this->Algorithm->Alone = false;
    // The other ranks have this pass still to come, and will wait for this one in it.
    if (this->Algorithm->InformedAlone && !Communicator::World().IsAlone()) {
      this->Algorithm->Modified();
    }
  }

private:
  vtkSIACAlgorithm* Algorithm;
};

UpdateResult<int> vtkSIACAlgorithm::Update(int port) {
  const UpdatingAlone alone(this);
  return this->Superclass::Update(port);
}

UpdateResult<int, vtkInformationVector*> vtkSIACAlgorithm::Update(int port,
                                                                  vtkInformationVector* requests) {
  vtkInformation* request = requests ? requests->GetInformationObject(0) : nullptr;
  if (request && request->Get(Keys::UPDATE_NUMBER_OF_PIECES()) > 1) {
    return this->Superclass::Update(port, requests);
  }
  const UpdatingAlone alone(this);
  return this->Superclass::Update(port, requests);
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
    this->Session->Joint.reset();
    this->InformedAlone = this->Alone;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

Communicator vtkSIACAlgorithm::GetInformationRanks() const {
  return this->Alone ? Communicator() : Communicator::World();
}

Communicator vtkSIACAlgorithm::GetDataRanks(vtkInformation* outputInfo) const {
  const Communicator ranks = this->GetInformationRanks();
  return outputInfo->Get(Keys::UPDATE_NUMBER_OF_PIECES()) == ranks.Size() &&
                 outputInfo->Get(Keys::UPDATE_PIECE_NUMBER()) == ranks.Rank()
             ? ranks
             : Communicator();
}

int* vtkSIACAlgorithm::GetIdleOptions() {
  return this->Session->IdleOptions.data();
}

int vtkSIACAlgorithm::RunRequest(vtkInformationVector* outputs, const Request& request,
                                 const Request& repeat) {
  const Request execute = [&](const Reporter& reporter) {
    try {
      request(reporter);
    } catch (const Error&) {
      this->Session->IdleOptions.fill(0); // its message may name any option
      throw;
    }
  };
  vtkInformation* outputInfo = outputs->GetInformationObject(0);
  const Communicator ranks = this->GetDataRanks(outputInfo);
  if (ranks.IsAlone()) {
    return RunGuarded(this, outputs, [&](const Reporter& reporter) {
      if (!Communicator::World().IsAlone() && MayBePartOfWhole(this)) {
        reporter.Warn(
            "One rank was asked for the whole output but seems to have only a piece of the input, "
            "whose edges are therefore taken for those of the domain. Update through the "
            "proxy, or call UpdatePiece(rank, ranks, 0) on every rank.");
      }
      execute(reporter);
    });
  }
  std::optional<JointResult>& joint = this->Session->Joint;
  if (joint && joint->Time == RequestedTime(outputInfo)) {
    return !joint->Succeeded ? 1 : RunGuarded(this, outputs, [&](const Reporter& reporter) {
      repeat ? repeat(reporter.Silenced())
             : vtkDataObject::GetData(outputInfo)->ShallowCopy(joint->Output);
    });
  }
  joint.emplace().Time = RequestedTime(outputInfo);
  RunGuarded(this, outputs, execute, ranks);
  joint->Succeeded = this->GetErrorCode() == vtkErrorCode::NoError;
  if (this->GetAbortOutput()) {
    joint.reset();
    this->Modified();
  } else if (!joint->Succeeded) {
    this->Session->Release();
  } else if (!repeat) {
    vtkDataObject* output = vtkDataObject::GetData(outputInfo);
    joint->Output = vtk::TakeSmartPointer(output->NewInstance());
    joint->Output->ShallowCopy(output);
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

FilterSettings vtkSIACAlgorithm::GetSettings() {
  FilterSettings settings;
  settings.Arrays = this->Arrays;
  settings.DroppedFieldData = FieldDataBeforeTimeFilter(this);
  siac_input_options& input = settings.Input;
  input.degree = this->Degree;
  input.basis = this->Basis;
  input.space = this->Space;
  input.tuple_order = this->TupleOrder;
  input.periodic[0] = this->PeriodicX;
  input.periodic[1] = this->PeriodicY;
  input.periodic[2] = this->PeriodicZ;
  input.samples_in_input = this->SamplesInInput;

  siac_plan_options& plan = settings.Plan;
  plan.method = CheckedEnum("Method", this->Method, SIAC_METHOD_COMPACT);
  plan.boundary = CheckedEnum("Boundary", this->Boundary, SIAC_BOUNDARY_AUTO);
  plan.keep_in_range = this->KeepInRange;
  plan.keep_error_estimate = this->KeepErrorEstimate;
  plan.samples_per_element = 1;
  plan.kernel_scale = this->KernelScale;
  plan.spline_count = this->SplineCount;
  plan.spline_order = this->SplineOrder;
  for (int axis = 0; axis < 3; ++axis) {
    plan.interfaces[axis] = this->Interfaces[axis].data();
    plan.interface_count[axis] = static_cast<int64_t>(this->Interfaces[axis].size());
  }

  OutputSettings& output = settings.Output;
  output.Type = CheckedEnum("OutputPrecision", this->OutputPrecision, SIAC_TYPE_FLOAT);
  output.Unfiltered = this->KeepUnfiltered;
  output.Weight = this->KeepWeight;
  output.Gradient = this->ComputeGradient;
  output.Hessian = this->ComputeHessian;
  output.Divergence = this->ComputeDivergence;
  output.Vorticity = this->ComputeVorticity;
  output.QCriterion = this->ComputeQCriterion;
  output.Lambda2 = this->ComputeLambda2;
  return settings;
}

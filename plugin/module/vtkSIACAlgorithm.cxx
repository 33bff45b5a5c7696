#include "vtkSIACAlgorithm.h"

#include "common/Error.h"
#include "filter/FilterSession.h"

#include <vtkInformation.h>

using namespace siac_plugin;

namespace {

template <typename Enum> Enum CheckedEnum(const char* property, int value, Enum last) {
  if (value < 0 || value > last) {
    throw Error(property, " has no value ", value, ". Choose one from its list.");
  }
  return static_cast<Enum>(value);
}

} // namespace

vtkSIACAlgorithm::vtkSIACAlgorithm() : Session(std::make_unique<FilterSession>()) {}

vtkSIACAlgorithm::~vtkSIACAlgorithm() = default;

int vtkSIACAlgorithm::FillInputPortInformation(int, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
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

// The properties of vtkSIACAlgorithm, checked and sorted by what they affect.
#ifndef SIAC_PLUGIN_FILTER_SETTINGS_H
#define SIAC_PLUGIN_FILTER_SETTINGS_H

#include "input/DGData.h"

#include <siac/plan.h>

#include <tuple>

namespace siac_plugin {

struct PlanSettings {
  siac_method Method = SIAC_METHOD_ADAPTIVE;
  siac_boundary Boundary = SIAC_BOUNDARY_STABLE;
  int SamplesPerElement = 1;
  std::array<std::vector<double>, 3> Interfaces; // along x, y and z
  double KernelScale = 1.0;
  int SplineCount = 0;
  int SplineOrder = 0;

  PlanSettings With(siac_method method) const {
    PlanSettings other = *this;
    other.Method = method;
    return other;
  }

  // What judges whether the SIAC method is harmful. It has the Stable wall treatment, so that noise
  // at walls does not pass for coarseness.
  PlanSettings Judge() const {
    PlanSettings judge = this->With(SIAC_METHOD_ADAPTIVE);
    judge.Boundary = SIAC_BOUNDARY_STABLE;
    return judge;
  }

  auto Key() const {
    return std::make_tuple(this->Method, this->Boundary, this->SamplesPerElement, this->Interfaces,
                           this->KernelScale, this->SplineCount, this->SplineOrder);
  }
};

struct OutputSettings {
  siac_type Type = SIAC_TYPE_DOUBLE;
  bool Unfiltered = false;
  bool Weight = false;
  bool Gradient = false;
  bool Hessian = false;
  bool Divergence = false;
  bool Vorticity = false;
  bool QCriterion = false;
};

struct FilterSettings {
  InputSettings Input;
  PlanSettings Plan;
  OutputSettings Output;
};

} // namespace siac_plugin

#endif

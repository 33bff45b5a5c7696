// The properties of vtkSIACAlgorithm, as libsiac takes them.
#ifndef SIAC_PLUGIN_SETTINGS_H
#define SIAC_PLUGIN_SETTINGS_H

#include <siac/dataset.h>
#include <siac/plan.h>

#include <string>
#include <vector>

class vtkFieldData;

namespace siac_plugin {

struct OutputSettings {
  siac_type Type = SIAC_TYPE_DOUBLE;
  bool Unfiltered = false;
  bool Weight = false;
  bool Gradient = false;
  bool Hessian = false;
  bool Divergence = false;
  bool Vorticity = false;
  bool QCriterion = false;
  bool Lambda2 = false;
};

struct FilterSettings {
  std::vector<std::string> Arrays;
  vtkFieldData* DroppedFieldData = nullptr; // that describe the input, but did not reach it
  siac_input_options Input = siac_input_options_defaults(); // without the arrays
  siac_plan_options Plan = siac_plan_options_defaults();    // points into the algorithm
  OutputSettings Output;
};

} // namespace siac_plugin

#endif

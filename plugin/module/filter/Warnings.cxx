#include "filter/Warnings.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "filter/MeshFrame.h"

#include <siac/assess.h>

#include <cfloat>
#include <cmath>
#include <iomanip>

namespace siac_plugin {
namespace {

// Amplified rounding, relative to the data. Below the first it never matters, and above the second
// always. In between it matters if it dwarfs the data's own error; it is a worst case, reached in
// corners alone, hence the factor.
constexpr double NegligibleNoise = 1e-9;
constexpr double IntolerableNoise = 1e-2;
constexpr double NoiseOverError = 30;

double LargestMagnitude(const DGMesh& mesh, const DGArray& array) {
  int modes = 0;
  Call(siac_element_modes, &array.Element, mesh.Dimension, &modes, nullptr);
  const siac_coefficients& data = array.Coefficients;
  int64_t count = int64_t{modes} * data.components;
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    count *= data.box.count[axis] ? data.box.count[axis] : mesh.Grid().elements[axis];
  }
  return siac_values_largest(data.data, data.type, count);
}

void WarnIfNoisy(const DGMesh& mesh, const DGArray& array, const PlanSettings& settings,
                 const siac_plan* plan, double dataError, const Reporter& reporter) {
  double gain = 0.0;
  Call(siac_plan_gain, plan, &gain);
  const double noise = gain * array.Rounding;
  const bool stable = settings.Boundary == SIAC_BOUNDARY_STABLE;
  if (noise > IntolerableNoise ||
      (!stable && noise > NegligibleNoise &&
       noise * LargestMagnitude(mesh, array) > NoiseOverError * dataError)) {
    reporter.Warn(Text(std::setprecision(2), "At the walls, the Boundary treatment has a gain of ",
                       gain, ", which turns the rounding of '", array.Name, "' (", array.Rounding,
                       ") into relative errors of up to ", noise,
                       " and would swamp the result. Set ",
                       stable ? "" : "Boundary to 'Stable', or ", "Method to 'Adaptive'."));
  }
}

} // namespace

void WarnIfHarmful(const DGMesh& mesh, const DGArray& array, const PlanSettings& settings,
                   const siac_box* region, PlanCache& plans, const Reporter& reporter) {
  if (settings.Method != SIAC_METHOD_SIAC) {
    return;
  }
  // Judged with the Stable wall treatment, so that noise at walls does not pass for coarseness.
  PlanSettings judging = settings.With(SIAC_METHOD_ADAPTIVE);
  judging.Boundary = SIAC_BOUNDARY_STABLE;
  const Plan plan = plans.Get(mesh, array.Element, settings);
  const siac_execution execution = reporter.Execution();
  siac_residuals residuals{};
  Call(siac_plan_residuals, plans.Get(mesh, array.Element, judging).get(), &array.Coefficients,
       region, &execution, &residuals);
  // Rounding is as rough as data get, but smoothing it harms nothing.
  if (residuals.unresolved &&
      residuals.kernel_change > 10 * array.Rounding * LargestMagnitude(mesh, array)) {
    reporter.Warn(Text(std::setprecision(2), "'", array.Name,
                       "' is unresolved for the SIAC kernel: smoothing changes it by ",
                       residuals.kernel_change / residuals.data_error,
                       " times its estimated error, so the result may be worse than the input. "
                       "Set Method to 'Adaptive'."));
  }
  WarnIfNoisy(mesh, array, settings, plan.get(), residuals.data_error, reporter);
}

void WarnAboutOutputs(const DGMesh& mesh, const std::vector<DGArray>& arrays,
                      const OutputSettings& settings, const Reporter& reporter) {
  const bool vectorCalculus = settings.Divergence || settings.Vorticity || settings.QCriterion;
  bool anyVector = false;
  for (const DGArray& array : arrays) {
    const int components = array.Coefficients.components;
    anyVector = anyVector || components == 2 || components == 3;
    if (vectorCalculus && components == 2 && !LiesAlongFirstAxes(mesh)) {
      reporter.Warn(Text("The two components of '", array.Name,
                         "' are taken to lie along x and y, but the mesh does not lie in that "
                         "plane. Give the vector three components."));
    }
    const double largest = settings.Type == SIAC_TYPE_FLOAT ? LargestMagnitude(mesh, array) : 0.0;
    if (largest > FLT_MAX / 100 || (largest > 0.0 && largest < FLT_MIN / FLT_EPSILON)) {
      reporter.Warn(Text("'", array.Name, "' has values of size ", largest,
                         ", which Float32 cannot hold. Set OutputPrecision to 'Float64'."));
    }
  }
  if (vectorCalculus && !anyVector) {
    reporter.Warn("Divergence, vorticity and the Q-criterion need an array of 2 or 3 components, "
                  "and none is being filtered. Add one to Arrays, or join scalar components with "
                  "Merge Vector Components first.");
  }
}

} // namespace siac_plugin

#include "filter/Warnings.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "filter/MeshFrame.h"

#include <siac/assess.h>

#include <algorithm>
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

double LargestMagnitude(const DGMesh& mesh, const DGArray& array, const Team& team) {
  int modes = 0;
  Call(siac_element_modes, &array.Element, mesh.Dimension, &modes, nullptr);
  const siac_coefficients& data = array.Coefficients;
  const int64_t count = Box::Of(data.box).Volume() * modes * data.components;
  return team.Max(count > 0 ? siac_values_largest(data.data, data.type, count) : 0.0);
}

// Those of all the regions together, which are unresolved if most of the change is in regions that
// are.
siac_residuals Combine(const siac_residuals& own, int64_t elements, const Team& team) {
  const std::vector<siac_residuals> parts = team.Collect(own);
  const std::vector<int64_t> sizes = team.Collect(elements);
  const double total = std::max(team.Sum(static_cast<double>(elements)), 1.0);
  siac_residuals all{};
  double unresolved = 0.0;
  for (size_t rank = 0; rank < parts.size(); ++rank) {
    const double weight = std::sqrt(static_cast<double>(sizes[rank]) / total);
    const double change = weight * parts[rank].kernel_change;
    all.kernel_change = std::hypot(all.kernel_change, change);
    all.data_error = std::hypot(all.data_error, weight * parts[rank].data_error);
    unresolved = std::hypot(unresolved, parts[rank].unresolved ? change : 0.0);
  }
  all.unresolved = unresolved > std::sqrt(0.5) * all.kernel_change;
  return all;
}

void WarnIfNoisy(const DGMesh& mesh, const DGArray& array, const PlanSettings& settings,
                 const siac_plan* plan, double dataError, const Reporter& reporter) {
  double gain = 0.0;
  Call(siac_plan_gain, plan, &gain);
  const double noise = gain * array.Rounding;
  const bool stable = settings.Boundary == SIAC_BOUNDARY_STABLE;
  if (noise > IntolerableNoise ||
      (!stable && noise > NegligibleNoise &&
       noise * LargestMagnitude(mesh, array, reporter.Ranks()) > NoiseOverError * dataError)) {
    reporter.Warn(Text(std::setprecision(2), "At the walls, the Boundary treatment has a gain of ",
                       gain, ", which turns the rounding of '", array.Name, "' (", array.Rounding,
                       ") into relative errors of up to ", noise,
                       " and would swamp the result. Set ",
                       stable ? "" : "Boundary to 'Stable', or ", "Method to 'Adaptive'."));
  }
}

} // namespace

void WarnIfHarmful(const DGMesh& mesh, const DGArray& array, const PlanSettings& settings,
                   const Box& region, PlanCache& plans, const Reporter& reporter) {
  if (settings.Method != SIAC_METHOD_SIAC) {
    return;
  }
  const Plan plan = plans.Get(mesh, array.Element, settings);
  const siac_execution execution = reporter.Execution();
  siac_residuals residuals{};
  if (!region.IsEmpty()) {
    const Plan judge = plans.Get(mesh, array.Element, settings.Judge());
    const siac_box box = region.ForLibrary();
    siac_box part{};
    Call(siac_plan_roughest_part, judge.get(), &array.Coefficients, &box, &part);
    Call(siac_plan_residuals, judge.get(), &array.Coefficients, &part, &execution, &residuals);
  }
  residuals = Combine(residuals, region.Volume(), reporter.Ranks());
  // Rounding is as rough as data get, but smoothing it harms nothing.
  if (residuals.unresolved &&
      residuals.kernel_change >
          10 * array.Rounding * LargestMagnitude(mesh, array, reporter.Ranks())) {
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
    const double largest =
        settings.Type == SIAC_TYPE_FLOAT ? LargestMagnitude(mesh, array, reporter.Ranks()) : 0.0;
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

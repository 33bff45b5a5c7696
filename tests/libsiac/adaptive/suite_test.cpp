// Adaptive against the input and against SIAC, on features advected by DG.
#include "support/filter_problem.h"
#include "support/status.h"

#include <siac/assess.h>
#include <siac/solver.h>

#include <cmath>
#include <cstdio>

using namespace filtering;

namespace {

enum class Shape { Bump, Packet, Front, Step, Wave };
const char* const kShapeNames[] = {"bump", "packet", "front", "step", "wave"};
constexpr Point kVelocity = {1.0, 0.6, 0.3};

// A feature `width` elements across that ends up at `centre`. Lengths are in elements.
struct Feature {
  int dimension;
  int degree;
  Shape shape;
  double width;
  bool periodic;
  double time;

  // The box in which the feature repeats.
  int Period() const {
    if (shape == Shape::Wave) {
      return static_cast<int>(width * std::ceil(20 / width));
    }
    return static_cast<int>(
        std::max(dimension == 1 ? 48.0 : 16.0, (shape == Shape::Packet ? 6 : 4) * width));
  }

  // Walls cut through the feature, two elements past its middle.
  int Elements() const { return periodic ? Period() : Period() / 2 + 2; }

  double At(const double* point, double t) const {
    double squared = 0;
    double oblique = 0;
    double wave = 1;
    for (int axis = 0; axis < dimension; ++axis) {
      const double offset = point[axis] + (time - t) * kVelocity[axis] - Period() / 2.0 - 0.21;
      const double x = std::remainder(offset, Period());
      squared += x * x;
      oblique += x / (axis + 1);
      wave *= std::sin(2 * M_PI * x / width + time);
    }
    switch (shape) {
    case Shape::Bump:
      return std::exp(-9 * squared / (width * width));
    case Shape::Packet:
      return std::exp(-2 * squared / (width * width)) * std::cos(2 * M_PI * oblique / width);
    case Shape::Front: // round a ball
      return std::tanh((squared / (Period() / 4.0) - Period() / 4.0) / width * 2);
    case Shape::Wave:
      return wave;
    default:
      return squared < (width / 2 + 0.13) * (width / 2 + 0.13);
    }
  }

  std::string Description() const {
    return (testing::Message() << dimension << "D k=" << degree << " " << kShapeNames[int(shape)]
                               << " " << width << (periodic ? " periodic" : " walls")
                               << " t=" << time)
        .GetString();
  }
};

Problem Advect(const Feature& feature) {
  Problem problem(std::vector<int>(feature.dimension, feature.Elements()), feature.degree,
                  feature.periodic);
  siac_problem equation = siac_problem_defaults();
  std::copy(kVelocity.begin(), kVelocity.end(), equation.velocity);
  equation.initial = {[](const double point[3], double t, double* value, void* context) {
                        *value = static_cast<const Feature*>(context)->At(point, t);
                      },
                      const_cast<Feature*>(&feature)};
  equation.boundary = feature.periodic ? siac_formula{} : equation.initial;
  siac_solver* solver = nullptr;
  Must(siac_solver_create, &problem.grid, &problem.element, &equation, nullptr, nullptr, &solver);
  const std::shared_ptr<siac_solver> owner(solver, siac_solver_destroy);
  siac_coefficients solution = siac_coefficients_defaults(nullptr);
  Must(siac_solver_advance, solver, feature.time, nullptr);
  Must(siac_solver_solution, solver, &solution);
  const auto* values = static_cast<const double*>(solution.data);
  problem.data.assign(values, values + problem.Elements() * problem.Modes());
  return problem;
}

// Rms errors over the samples, relative to the input's.
struct Outcome {
  double adaptive;
  double siac;
  double compact;
  bool warned;
};

Outcome Measure(const Feature& feature) {
  Problem problem = Advect(feature);
  const Values exact = Tabulate(problem.SamplePoints(),
                                [&](const Point& p) { return feature.At(p.data(), feature.time); });
  const auto error = [&](siac_method method) {
    problem.options.method = method;
    return RmsDifference(problem.Sample(), exact);
  };
  const double input = error(SIAC_METHOD_UNFILTERED);
  const double siac = error(SIAC_METHOD_SIAC);
  const double compact = error(SIAC_METHOD_COMPACT);
  const double adaptive = error(SIAC_METHOD_ADAPTIVE);
  const siac_coefficients data = problem.Coefficients();
  siac_residuals residuals{};
  Must(siac_plan_residuals, problem.MakePlan().get(), &data, nullptr, nullptr, &residuals);
  return {adaptive / input, siac / input, compact / input, residuals.unresolved != 0};
}

std::vector<Feature> Features(int dimension, const std::vector<int>& degrees,
                              const std::vector<double>& widths, const std::vector<double>& times) {
  std::vector<Feature> features;
  for (const int degree : degrees) {
    for (const Shape shape : {Shape::Bump, Shape::Packet, Shape::Front, Shape::Step, Shape::Wave}) {
      for (const double width : widths) {
        for (const double time : times) {
          features.push_back({dimension, degree, shape, width, true, time});
          features.push_back({dimension, degree, shape, width, false, time});
        }
      }
    }
  }
  return features;
}

// The aim is 1.1 times the input's error, and 1.15 at steps. No blend meets it where Compact and
// SIAC both miss it; such cases are counted, and there Adaptive must come within 2% of the better.
void ExpectNoHarm(const std::vector<Feature>& features) {
  struct {
    int gainful, beyond_both;
    double siac, adaptive, at_steps, when_beyond_both, over_siac;
  } worst{};
  for (const Feature& feature : features) {
    const Outcome outcome = Measure(feature);
    SCOPED_TRACE(feature.Description());
    const bool step = feature.shape == Shape::Step;
    const double aim = step ? 1.15 : 1.1;
    const double better = std::min(outcome.siac, outcome.compact);
    EXPECT_LE(outcome.adaptive, std::max(aim, 1.02 * better));
    worst.beyond_both += better > aim;
    double& largest = better > aim ? worst.when_beyond_both
                      : step       ? worst.at_steps
                                   : worst.adaptive;
    largest = std::max(largest, outcome.adaptive);
    worst.siac = std::max(worst.siac, outcome.siac);
    if (outcome.siac < 0.1) {
      EXPECT_LE(outcome.adaptive, 1.1 * outcome.siac);
      worst.over_siac = std::max(worst.over_siac, outcome.adaptive / outcome.siac);
      ++worst.gainful;
    }
    // The warning against SIAC: always where it doubles the error, and never where it gains much.
    EXPECT_TRUE(outcome.warned ? outcome.siac > 0.25 : outcome.siac < 2) << outcome.siac;
  }
  std::printf(
      "%dD, %zu cases. Worst error over the input's: SIAC %.1f; Adaptive %.3f, at steps %.3f, "
      "and %.3f in the %d cases where SIAC and Compact both miss the aim. Worst over SIAC's, "
      "in the %d cases where that gains tenfold: %.3f.\n",
      features[0].dimension, features.size(), worst.siac, worst.adaptive, worst.at_steps,
      worst.when_beyond_both, worst.beyond_both, worst.gainful, worst.over_siac);
}

TEST(AdaptiveSuite, In1D) {
  ExpectNoHarm(Features(1, {1, 2, 3, 4}, {2, 4, 8, 20}, {5.3}));
}

TEST(AdaptiveSuite, In2D) {
  ExpectNoHarm(Features(2, {2, 3}, {3}, {2.3}));
}

TEST(AdaptiveSuite, In3D) {
  ExpectNoHarm({{3, 1, Shape::Wave, 20, false, 0.8}, {3, 2, Shape::Bump, 3, false, 0.8}});
}

// These take minutes: --gtest_also_run_disabled_tests.
TEST(AdaptiveSuite, DISABLED_Whole1D) {
  ExpectNoHarm(Features(1, {1, 2, 3, 4}, {2, 3, 4, 6, 8, 12, 20}, {2.3, 3.1, 4.2, 5.3, 17.6}));
}

TEST(AdaptiveSuite, DISABLED_Whole2D) {
  ExpectNoHarm(Features(2, {1, 2, 3, 4}, {2, 3, 4, 6, 8, 12, 20}, {5.3}));
}

TEST(AdaptiveSuite, DISABLED_Whole3D) {
  std::vector<Feature> features = Features(3, {1, 2, 3, 4}, {2, 4}, {2.3});
  // Wide features at walls alone, where the mesh is an eighth of the period's.
  for (const Feature& feature : Features(3, {1, 2, 3, 4}, {8, 20}, {2.3})) {
    if (!feature.periodic && feature.Elements() * (feature.degree + 1) <= 90) {
      features.push_back(feature);
    }
  }
  ExpectNoHarm(features);
}

} // namespace

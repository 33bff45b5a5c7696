// Adaptive against the input and against the linear methods, on real solves. tools/survey runs
// many more.
#include "support/outcome.h"

#include <gtest/gtest.h>

using namespace filtering;

namespace {

// No blend meets the aim where all that it blends miss it. There Adaptive must come near the best.
// The aim was set for upwind solutions; the others must keep within its outer limit.
void ExpectNoHarm(Scheme scheme, const std::vector<Feature>& features) {
  for (const Feature& feature : features) {
    if (Suits(scheme, feature)) {
      const Outcome outcome = Measure(scheme, feature);
      SCOPED_TRACE(Description(scheme, feature));
      const double aim = scheme == Scheme::Upwind ? Aim(feature) : 1.3;
      EXPECT_LE(outcome.adaptive, std::max(aim, 1.02 * outcome.compact));
      // The warning against SIAC: always where it doubles the error, and never where it gains much.
      EXPECT_TRUE(outcome.warned ? outcome.siac > 0.25 : outcome.siac < 2) << outcome.siac;
      if (scheme == Scheme::Upwind && outcome.siac < 0.1) {
        EXPECT_LE(outcome.adaptive, 1.1 * outcome.siac);
      }
    }
  }
}

TEST(AdaptiveSuite, DoesNoHarmToUpwindSolutions) {
  ExpectNoHarm(Scheme::Upwind, Features(1, {1, 2, 3, 4}, {2, 4, 8, 20}, {5.3}));
  ExpectNoHarm(Scheme::Upwind, Features(2, {2, 3}, {3}, {2.3}));
  ExpectNoHarm(Scheme::Upwind, {{3, 2, Shape::Bump, 3, false, 0.8}});
}

TEST(AdaptiveSuite, DoesNoHarmWithAnyScheme) {
  for (int index = 1; index < kSchemeCount; ++index) {
    const auto scheme = static_cast<Scheme>(index);
    ExpectNoHarm(scheme, Features(1, {1 + index % 4}, {3.0 + index % 4}, {0.7}));
    ExpectNoHarm(scheme, {{2, 1 + index % 3, Shape::ProductAndFront, 12, false, 0.7},
                          {3, 1 + index % 2, Shape::ProductAndFront, 5, false, 0.2}});
  }
}

TEST(AdaptiveSuite, GetsTheKernelsGainWithAnyScheme) {
  for (int index = 0; index < kSchemeCount; ++index) {
    const auto scheme = static_cast<Scheme>(index);
    // Meshes on which the kernel gains, and rounding is not yet all that is left.
    const double elements[] = {0, 32, 32, 24, 16, 12, 10, 8};
    std::vector<Feature> features = {{2, 2, Shape::Product, 16, false, 0.3},
                                     {3, 1, Shape::Product, 8, false, 0.1}};
    for (const int degree : {1 + index % 2, 3 + index % 2, 5 + index % 3}) {
      features.push_back({1, degree, Shape::Product, elements[degree], false, 0.3});
    }
    double product = 1;
    for (const Feature& feature : features) {
      const Outcome outcome = Measure(scheme, feature);
      EXPECT_LE(outcome.adaptive, 1.3 * std::max(outcome.siac, outcome.low_moments))
          << Description(scheme, feature);
      product *= outcome.adaptive / outcome.low_moments;
    }
    EXPECT_LT(std::pow(product, 1.0 / 5), 1.3) << Name(scheme);
  }
}

// The figures are the gains of SIAC with Low Moments on FEniCSx's solutions of the same problems.
TEST(AdaptiveSuite, GetsTheFullGainBetweenWalls) {
  const struct {
    Scheme scheme;
    int degree;
    double elements, gain;
  } rows[] = {{Scheme::SteadyUpwind, 1, 32, 20},    {Scheme::SteadyUpwind, 2, 16, 40},
              {Scheme::SteadyUpwind, 2, 32, 175},   {Scheme::SteadyUpwind, 3, 16, 60},
              {Scheme::SteadyUpwind, 3, 32, 380},   {Scheme::InteriorPenalty, 2, 16, 20},
              {Scheme::InteriorPenalty, 3, 16, 53}, {Scheme::Interpolation, 3, 16, 60}};
  for (const auto& row : rows) {
    const Feature feature = {2, row.degree, Shape::Product, row.elements, false, 0};
    const double gain = IntegrateErrors(Solve(row.scheme, feature)).Gain();
    EXPECT_GT(gain, 0.9 * row.gain) << Description(row.scheme, feature);
  }
}

// In the largest error. From degree 2 in 2D and 3D, an upwind solution's own moments lose that
// order next to the inflow, so those cases are projections.
TEST(AdaptiveSuite, HasFullOrderUpToWallsAndIntoACorner) {
  const struct {
    int dimension, degree;
    double elements;
  } cases[] = {{1, 1, 32}, {1, 2, 32}, {1, 3, 24}, {1, 4, 20},
               {2, 3, 20}, {3, 1, 16}, {3, 2, 16}, {3, 3, 14}};
  for (const auto& [dimension, degree, elements] : cases) {
    const Scheme scheme = dimension == 1 || degree == 1 ? Scheme::SteadyUpwind : Scheme::Projection;
    double largest[2];
    for (int fine = 0; fine < 2; ++fine) {
      Solution solution =
          Solve(scheme, {dimension, degree, Shape::Product, elements * (1 + 0.5 * fine), false, 0});
      solution.problem.options.samples_per_element = 2;
      largest[fine] = LargestDifference(solution.problem.Sample(), solution.ExactSamples());
    }
    EXPECT_GT(std::log(largest[0] / largest[1]) / std::log(1.5), 2 * degree + 0.8)
        << dimension << "D, degree " << degree;
  }
}

} // namespace

#include "filter/precision.h"
#include "support/reference_filter.h"
#include "support/status.h"

#include <siac/kernel.h>

#include <cmath>

namespace {

void ExpectWeights(int order, double shift, const std::vector<double>& exact) {
  std::vector<double> weights(exact.size());
  Must(siac_kernel_weights, static_cast<int>(exact.size()), order, shift, weights.data());
  for (size_t g = 0; g < exact.size(); ++g) {
    EXPECT_DOUBLE_EQ(weights[g], exact[g]) << "order " << order << ", weight " << g;
  }
}

TEST(Kernel, SymmetricWeightsAreTheExactFractions) {
  const std::vector<std::vector<double>> outermost_to_centre = {
      {1},
      {-1. / 12, 7. / 6},
      {37. / 1920, -97. / 480, 437. / 320},
      {-41. / 7560, 311. / 5040, -919. / 2520, 12223. / 7560},
      {153617. / 92897280, -35411. / 1658880, 3153959. / 23224320, -6803459. / 11612160,
       18017975. / 9289728}};
  for (const auto& half : outermost_to_centre) {
    std::vector<double> exact = half;
    exact.insert(exact.end(), half.rbegin() + 1, half.rend());
    ExpectWeights(static_cast<int>(half.size()), 0, exact);
  }
}

TEST(Kernel, OneSidedWeightsAreRyanAndShus) {
  ExpectWeights(2, -2, {11. / 12, -17. / 6, 35. / 12});
}

TEST(Kernel, OneTermIsTheCentralBSpline) {
  for (int order = 1; order <= 14; ++order) {
    for (int step = -30; step <= 30; ++step) {
      const double x = 0.27 * step + 0.01;
      double value = NAN;
      Must(siac_kernel_evaluate, 1, order, 0.0, 1, &x, &value);
      EXPECT_NEAR(value, reference::BSpline(order, x), 1e-15 * ReferenceSlack())
          << order << " at " << x;
    }
  }
}

TEST(Kernel, AnyCountOrderAndShiftHasVanishingMoments) {
  for (const int count : {1, 2, 5, 8, 13}) {
    for (const int order : {1, 2, 5, 9}) {
      for (const double shift : {0.0, -0.3, 2.75}) {
        const double radius = (count - 1 + order) / 2.0;
        std::vector<long double> moments(count);
        for (int span = 0; span < count - 1 + order; ++span) {
          for (const auto& node : reference::Gauss(12, span, span + 1)) {
            const double x = node.x - radius + shift;
            double value = NAN;
            Must(siac_kernel_evaluate, count, order, shift, 1, &x, &value);
            for (int power = 0; power < count; ++power) {
              moments[power] += node.weight * value * std::pow(x / (radius + 3), power);
            }
          }
        }
        for (int power = 0; power < count; ++power) {
          EXPECT_NEAR(moments[power], power == 0, 1e-12) << count << " " << order << " " << shift;
        }
      }
    }
  }
}

TEST(Kernel, BadShapesAreRefused) {
  double weights[4];
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "1 to 64", siac_kernel_weights, 0, 2, 0.0, weights));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "1 to 32", siac_kernel_weights, 3, 33, 0.0, weights));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "finite", siac_kernel_weights, 3, 2, NAN, weights));
}

} // namespace

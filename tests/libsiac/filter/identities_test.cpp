// Properties that hold whatever the weights are.
#include "support/filter_problem.h"
#include "support/status.h"

#include <algorithm>
#include <cmath>

using namespace filtering;

namespace {

// Each wall treatment, then a periodic axis, then Compact.
std::vector<Problem> LinearFilters(const std::vector<int>& elements, int degree) {
  std::vector<Problem> problems(6, Problem(elements, degree, false));
  for (int boundary = 0; boundary < 4; ++boundary) {
    problems[boundary].options.boundary = static_cast<siac_boundary>(boundary);
  }
  problems[4] = Problem(elements, degree, true);
  problems[5].options.method = SIAC_METHOD_COMPACT;
  return problems;
}

TEST(Identities, PolynomialsOfDegree2kAreRecoveredFromTheirProjections) {
  for (int degree = 0; degree <= 3; ++degree) {
    for (Problem& problem : LinearFilters({17, 16}, degree)) {
      const int power = problem.options.method == SIAC_METHOD_COMPACT ? degree : 2 * degree;
      const auto u = [&](const Point& p, int = 0) {
        return std::pow(p[0] / 17 - 0.3, power) * (1 + std::pow(p[1] / 16 - 0.6, power));
      };
      if (!problem.grid.periodic[0]) {
        const bool amplifies = problem.options.boundary == SIAC_BOUNDARY_POSITION_DEPENDENT;
        EXPECT_LT(
            LargestDifference(problem.Project(u).Sample(), Tabulate(problem.SamplePoints(), u)),
            amplifies ? 1e-8 : 1e-12)
            << problem.Description();
      }
    }
  }
}

TEST(Identities, StableRecoversPolynomialsAtEveryDegreeAndLength) {
  for (int degree = 0; degree <= SIAC_MAX_DEGREE; ++degree) {
    for (const int elements : {1, 2, 3, 40}) {
      Problem problem({elements}, degree, false);
      const auto u = [&](const Point& p, int = 0) {
        return std::pow(2 * p[0] / elements - 0.9, degree);
      };
      // On two elements the fit has no data to spare, and amplifies rounding at high degree.
      // Past degree 12 it does on three too, and each degree costs about a digit.
      const double loss = elements < 4 && degree > 12 ? std::pow(20, degree - 12) : 1;
      EXPECT_LT(LargestDifference(problem.Project(u).Sample(), Tabulate(problem.SamplePoints(), u)),
                loss * (elements == 2 && degree > 6 ? 1e-7 : 1e-11))
          << problem.Description();
    }
  }
}

TEST(Identities, Linearity) {
  for (Problem& problem : LinearFilters({12, 11}, 2)) {
    const Values first_data = problem.Randomize(1).data;
    Values expected = problem.Sample();
    const Values second = problem.Randomize(2).Sample();
    for (size_t i = 0; i < expected.size(); ++i) {
      expected[i] = 2 * expected[i] - 3 * second[i];
    }
    for (size_t i = 0; i < first_data.size(); ++i) {
      problem.data[i] = 2 * first_data[i] - 3 * problem.data[i];
    }
    EXPECT_LT(LargestDifference(problem.Sample(), expected), 1e-10) << problem.Description();
  }
}

TEST(Identities, MirrorSymmetry) {
  for (int degree = 0; degree <= 3; ++degree) {
    std::vector<Problem> problems = LinearFilters({17}, degree);
    for (int elements = 1; elements <= 12; ++elements) {
      problems.emplace_back(std::vector<int>{elements}, degree, false);
      problems.push_back(problems.back());
      problems.back().options.method = SIAC_METHOD_ADAPTIVE;
    }
    for (Problem& problem : problems) {
      problem.element.basis = SIAC_BASIS_GAUSS_NODES; // so that the data mirror by reversal
      Values expected = problem.Randomize(3).Sample();
      std::reverse(expected.begin(), expected.end());
      std::reverse(problem.data.begin(), problem.data.end());
      EXPECT_LT(LargestDifference(problem.Sample(), expected), 1e-11) << problem.Description();
    }
  }
}

TEST(Identities, ThePeriodicMeanIsConserved) {
  for (int degree = 0; degree <= 5; ++degree) {
    Problem problem({7, 3}, degree, true);
    const Values samples = problem.Randomize(4).Sample();
    // The kernel's translates sum to 1, so even the samples of one period have the data's mean.
    double data_mean = 0;
    for (int64_t e = 0; e < problem.Elements(); ++e) {
      data_mean += problem.data[e * problem.Modes()] / problem.Elements();
    }
    const auto n = problem.SampleCounts();
    double mean = 0;
    for (int64_t j = 0; j < n[1] - 1; ++j) {
      for (int64_t i = 0; i < n[0] - 1; ++i) {
        mean += samples[j * n[0] + i] / ((n[0] - 1) * (n[1] - 1));
      }
    }
    EXPECT_NEAR(mean, data_mean, 1e-14) << problem.Description();
  }
}

// The derivative at x of the polynomial of degree 2k + 1 that the field is between x and `to`,
// by Newton's divided differences on Chebyshev points.
double OneSidedDerivative(const Problem& problem, double x, double to, int order) {
  const int count = 2 * problem.element.degree[0] + 2;
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i) {
    points[i][0] = x + (to - x) * (1 - std::cos(M_PI * (i + 0.5) / count)) / 2;
  }
  Values table = problem.Evaluate(points);
  for (int level = 1; level < count; ++level) {
    for (int i = count - 1; i >= level; --i) {
      table[i] = (table[i] - table[i - 1]) / (points[i][0] - points[i - level][0]);
    }
  }
  Values taylor(count);
  for (int i = count - 1; i >= 0; --i) {
    for (int d = count - 1; d >= 0; --d) {
      taylor[d] = taylor[d] * (x - points[i][0]) + (d > 0 ? taylor[d - 1] : table[i]);
    }
  }
  return taylor[order];
}

TEST(Identities, TheFieldHasKContinuousDerivativesAndNoMore) {
  for (int degree = 0; degree <= 3; ++degree) {
    for (const siac_method method : {SIAC_METHOD_SIAC, SIAC_METHOD_COMPACT, SIAC_METHOD_ADAPTIVE}) {
      Problem problem({12}, degree, false);
      problem.options.method = method;
      problem.Randomize(5);
      Values jumps(degree + 2);
      for (int half = 1; half < 24; ++half) {
        for (int order = 0; order <= degree + 1; ++order) {
          const double x = half / 2.0;
          jumps[order] =
              std::max(jumps[order], std::abs(OneSidedDerivative(problem, x, x + 0.5, order) -
                                              OneSidedDerivative(problem, x, x - 0.5, order)));
        }
      }
      EXPECT_LT(*std::max_element(jumps.begin(), jumps.end() - 1), 1e-9) << problem.Description();
      EXPECT_GT(jumps.back(), 0.1) << problem.Description();
    }
  }
}

} // namespace

// The library against the definitions, on random coefficients and every instruction set.
#include "filter/precision.h"
#include "support/filter_problem.h"
#include "support/status.h"

#include <siac/assess.h>

#include <random>

using namespace filtering;

namespace {

constexpr siac_boundary kBoundaries[] = {SIAC_BOUNDARY_STABLE, SIAC_BOUNDARY_CELL_AVERAGE,
                                         SIAC_BOUNDARY_POSITION_DEPENDENT, SIAC_BOUNDARY_ONE_SIDED,
                                         SIAC_BOUNDARY_LOW_MOMENTS};

int FewestElements(siac_boundary boundary, int k) {
  if (boundary == SIAC_BOUNDARY_POSITION_DEPENDENT) {
    return std::max(5 * k + 1, 3 * k + 5);
  }
  if (boundary == SIAC_BOUNDARY_LOW_MOMENTS) {
    return k < 2 ? 2 * k + 2 : 7;
  }
  return boundary == SIAC_BOUNDARY_STABLE ? 1 : 3 * k + 1;
}

// To 1e-11; but a result a thousand times the data or more has rounding to match.
void ExpectDefinition(Problem problem, unsigned seed = 1) {
  double gain = 0;
  const Values expected = problem.Randomize(seed).Reference(&gain);
  const double slack = problem.element.degree[0] > 12 ? ReferenceSlack() : 1;
  for (const siac_simd simd : AvailableSimd()) {
    problem.execution.simd = simd;
    EXPECT_LE(LargestDifference(problem.Sample(), expected), std::max(1e-11 * slack, 1e-14 * gain))
        << problem.Description() << ", gain " << gain;
  }
}

TEST(Definition, PeriodicAtEveryDegreeEvenWhenTheKernelWrapsOften) {
  for (int degree = 0; degree <= SIAC_MAX_DEGREE; ++degree) {
    for (const int elements : degree < 5 ? std::vector{1, 3 * degree + 4} : std::vector{2}) {
      Problem problem({elements}, degree, true);
      problem.options.samples_per_element = degree < 8 ? 3 : 1;
      ExpectDefinition(problem);
    }
  }
}

TEST(Definition, WallsFromTheFewestElementsUp) {
  for (const siac_boundary boundary : kBoundaries) {
    for (int degree = 0; degree <= 4; ++degree) {
      for (const int extra : {0, 1, degree < 3 ? 20 : 2}) {
        Problem problem({FewestElements(boundary, degree) + extra}, degree, false);
        problem.options.boundary = boundary;
        problem.options.samples_per_element = degree < 3 ? 4 : 2;
        ExpectDefinition(problem);
      }
    }
  }
}

TEST(Definition, StableWhereTheWallZonesMeet) {
  for (int degree = 1; degree <= 3; ++degree) {
    for (int elements = 1; elements <= 3 * degree + 2; ++elements) {
      ExpectDefinition(Problem({elements}, degree, false));
    }
  }
}

TEST(Definition, WallsAtHighDegree) {
  for (const siac_boundary boundary : {SIAC_BOUNDARY_STABLE, SIAC_BOUNDARY_ONE_SIDED}) {
    Problem problem({19}, 6, false);
    problem.options.boundary = boundary;
    problem.options.samples_per_element = 1;
    ExpectDefinition(problem);
  }
}

// These degrees' kernels are factored, by other loops along x than along y.
TEST(Definition, SpectralElementsAlongEitherAxis) {
  for (int degree = 5; degree <= 7; ++degree) {
    for (int axis = 0; axis < 2; ++axis) {
      Problem problem({2, 2}, 1, true);
      problem.grid.elements[axis] = 3;
      problem.element.degree[axis] = degree;
      problem.element.basis = SIAC_BASIS_LOBATTO_NODES;
      problem.options.samples_per_element = 1;
      ExpectDefinition(problem);
    }
  }
}

TEST(Definition, Compact) {
  for (int degree = 0; degree <= 5; ++degree) {
    for (const int elements : {1, 2, 5}) {
      for (const bool periodic : {false, true}) {
        Problem problem({elements}, degree, periodic);
        problem.options.method = SIAC_METHOD_COMPACT;
        problem.options.boundary = SIAC_BOUNDARY_POSITION_DEPENDENT; // must not matter
        ExpectDefinition(problem);
      }
    }
  }
}

TEST(Definition, EveryDimensionBasisAndWallTreatment) {
  std::mt19937 random(2);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  for (int dimension = 1; dimension <= 3; ++dimension) {
    for (int basis = 0; siac_basis_name(basis); ++basis) {
      for (const siac_boundary boundary : kBoundaries) {
        Problem problem(std::vector<int>(dimension, 1), 0, false);
        for (int axis = 0; axis < dimension; ++axis) {
          const int degree = problem.element.degree[axis] = axis == 0 ? 2 : below(3);
          problem.grid.elements[axis] = FewestElements(boundary, degree) + below(5);
          problem.grid.periodic[axis] = axis > 0 && below(3) == 0;
        }
        problem.element.basis = static_cast<siac_basis>(basis);
        problem.element.space =
            static_cast<siac_space>(basis <= SIAC_BASIS_MONOMIAL ? below(3) : 0);
        problem.options.boundary = boundary;
        problem.options.samples_per_element = 1 + below(dimension < 3 ? 6 : 3);
        problem.components = 1 + below(4);
        ExpectDefinition(problem, random());
      }
    }
  }
}

TEST(Definition, EverySpaceIn3D) {
  for (int space = 0; siac_space_name(space); ++space) {
    Problem problem({5, 3, 4}, 3, true);
    problem.element.space = static_cast<siac_space>(space);
    problem.options.samples_per_element = 2;
    ExpectDefinition(problem);
  }
}

TEST(Definition, OtherKernels) {
  const struct {
    int count;
    int order;
    double scale;
  } kernels[] = {{0, 0, 0.5}, {0, 0, 1.37}, {4, 0, 1}, {0, 5, 1}, {1, 3, 0.1}, {3, 4, 2}};
  for (const auto& kernel : kernels) {
    for (int variant = 0; variant <= 4; ++variant) {
      Problem problem({20}, 1 + variant % 2, variant == 4);
      problem.options.boundary = kBoundaries[variant % 4];
      problem.options.spline_count = kernel.count;
      problem.options.spline_order = kernel.order;
      problem.options.kernel_scale = kernel.scale;
      problem.options.samples_per_element = 3;
      ExpectDefinition(problem);
    }
  }
}

TEST(Definition, AKernelOfLowerOrderThanTheData) {
  Problem problem({7, 6}, 3, true);
  problem.options.spline_order = 1;
  ExpectDefinition(problem);
}

TEST(Definition, GainsAreThoseInTheManual) {
  const double gains[2][4] = {{4.4, 23, 486, 33}, {5.7, 119, 14000, 206}};
  for (int i = 0; i < 8; ++i) {
    Problem problem({40}, 2 + i / 4, false);
    problem.options.boundary = kBoundaries[i % 4];
    double gain = 0;
    Must(siac_plan_gain, problem.MakePlan().get(), &gain);
    EXPECT_NEAR(gain / gains[i / 4][i % 4], 1, 0.03) << problem.Description();
  }
}

TEST(Definition, GainIsTheLargestRowNorm) {
  for (const siac_boundary boundary : kBoundaries) {
    Problem problem({12, 9}, 2, false);
    problem.grid.periodic[1] = 1;
    problem.options.boundary = boundary;
    double expected = 0;
    double gain = 0;
    problem.Randomize(1).Reference(&expected);
    Must(siac_plan_gain, problem.MakePlan().get(), &gain);
    EXPECT_NEAR(gain / expected, 1, 1e-10) << problem.Description();
  }
}

} // namespace

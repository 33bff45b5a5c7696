#include "distance.h"
#include "support/status.h"

#include <gmock/gmock.h>

namespace {

using testing::DoubleNear;
using testing::Pointwise;

TEST(Projection, GivesTheLegendreSeriesOfAPolynomial) {
  // On [1, 3], x^2 = (xi + 2)^2 = 13/3 + 4 P_1 + 2/3 P_2.
  const dg::Data data = dg::Project(dg::Cube(1, 1, 1, 3, false), siac_element_defaults(3),
                                    {[](const double* p, double t) { return t * p[0] * p[0]; }}, 3);
  EXPECT_THAT(data.coefficients, Pointwise(DoubleNear(1e-13), {13.0, 12.0, 2.0, 0.0}));
}

TEST(Projection, OrdersElementsComponentsAndModes) {
  siac_grid grid = dg::Cube(2, 1, -1, 1, false);
  const double edges[] = {-1, 1, 5};
  grid.elements[1] = 2;
  grid.edges[1] = edges;
  siac_element element = siac_element_defaults(1);
  element.space = SIAC_SPACE_TOTAL_DEGREE;
  const dg::Data data = dg::Project(grid, element,
                                    {[](const double* p, double) { return 7 * p[0] + p[2]; },
                                     [](const double* p, double) { return p[1]; }});
  const std::vector<double> expected{0, 7, 0, 0, 0, 1, 0, 7, 0, 3, 0, 2};
  EXPECT_THAT(data.coefficients, Pointwise(DoubleNear(1e-14), expected));
}

TEST(Projection, MeansOfASineAreExact) {
  const dg::Data data =
      dg::Project(dg::Cube(1, 20, 0, 4, true), siac_element_defaults(1), {TravellingSine});
  for (size_t i = 0; i < 20; ++i) {
    EXPECT_NEAR(data.coefficients[2 * i], (std::cos(0.2 * i) - std::cos(0.2 * i + 0.2)) / 0.2,
                1e-14);
  }
}

TEST(Projection, RefusesBadArguments) {
  const siac_grid grid = dg::Cube(1, 2, -1, 1, false);
  siac_element element = siac_element_defaults(0);
  const dg::Functions root{[](const double* p, double) { return std::sqrt(p[0]); }};
  const siac_formula formula = dg::Formula(root);
  double result[2];
  EXPECT_TRUE(Fails(SIAC_ERROR_DATA, "finite", siac_formula_project, &formula, 0.0, 1, &grid,
                    &element, result, nullptr));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "null", siac_formula_project, nullptr, 0.0, 1, &grid,
                    &element, result, nullptr));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "17 components", siac_formula_project, &formula, 0.0, 17,
                    &grid, &element, result, nullptr));
  element.basis = SIAC_BASIS_GAUSS_NODES;
  EXPECT_TRUE(Fails(SIAC_ERROR_UNSUPPORTED, "Legendre", siac_formula_project, &formula, 0.0, 1,
                    &grid, &element, result, nullptr));
}

} // namespace

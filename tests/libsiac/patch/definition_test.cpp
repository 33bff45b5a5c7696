// The patch filter against its definition, and the polynomials that it must give back.
#include "patch/solutions.h"

#include <gmock/gmock.h>

namespace {

using namespace solutions;

// The fits at a corner of a mesh of triangles, by dense least squares and exact quadrature.
class DefinedFits {
public:
  DefinedFits(const AnyMesh& triangles, int k) : mesh(triangles), degree(k) {
    for (const Element& element : mesh.elements) {
      points.push_back(InSpace(mesh, element, rule.points));
    }
  }

  Values Narrow(const Point& vertex, const std::vector<Point>& at) const {
    std::vector<Point> all;
    Values data;
    Values weights;
    for (const size_t e : Star(vertex)) {
      const std::vector<Point>& c = mesh.elements[e].corners;
      const double area = std::abs((c[1][0] - c[0][0]) * (c[2][1] - c[0][1]) -
                                   (c[2][0] - c[0][0]) * (c[1][1] - c[0][1]));
      all.insert(all.end(), points[e].begin(), points[e].end());
      const Values modes = ModesOf(At(Wave, points[e]));
      for (size_t q = 0; q < points[e].size(); ++q) {
        weights.push_back(area * rule.weights[q]);
        data.push_back(0);
        for (size_t m = 0; m < modes.size(); ++m) {
          data.back() += modes[m] * basis[m][q];
        }
      }
    }
    all.insert(all.end(), at.begin(), at.end());
    return Fitted(Orthonormal(Monomials(Powers(Triangle, degree + 2), all, vertex), weights),
                  weights, data);
  }

  Values Wide(const Point& vertex, const std::vector<Point>& at) const {
    const Values distances = SquaredDistances(vertex);
    Values sorted = distances;
    std::sort(sorted.begin(), sorted.end());
    const std::vector<Place> powers = Powers(Triangle, degree + 3);
    Matrix lines(powers.size());
    Values data;
    Values weights;
    for (size_t e = 0; e < distances.size(); ++e) {
      if (distances[e] >= sorted[40]) {
        continue;
      }
      const Matrix table = Monomials(powers, points[e], vertex);
      for (size_t term = 0; term < powers.size(); ++term) {
        const Values modes = ModesOf(table[term]);
        lines[term].insert(lines[term].end(), modes.begin(), modes.end());
      }
      const Values modes = ModesOf(At(Wave, points[e]));
      for (size_t m = 0; m < modes.size(); ++m) {
        const double trust = m + degree + 1 < modes.size() ? 1 : 0.3;
        data.push_back(modes[m]);
        weights.push_back(std::pow(trust * (1 - distances[e] / sorted[40]), 2));
      }
    }
    const Matrix wanted = Monomials(powers, at, vertex);
    for (size_t term = 0; term < powers.size(); ++term) {
      lines[term].insert(lines[term].end(), wanted[term].begin(), wanted[term].end());
    }
    return Fitted(Orthonormal(lines, weights), weights, data);
  }

private:
  std::vector<size_t> Star(const Point& vertex) const {
    std::vector<size_t> star;
    for (size_t e = 0; e < mesh.elements.size(); ++e) {
      if (std::count(mesh.elements[e].corners.begin(), mesh.elements[e].corners.end(), vertex)) {
        star.push_back(e);
      }
    }
    return star;
  }

  Values ModesOf(Values values) const {
    std::transform(values.begin(), values.end(), rule.weights.begin(), values.begin(),
                   std::multiplies<>());
    Values modes;
    for (const Values& mode : basis) {
      modes.push_back(Dot(values, mode));
    }
    return modes;
  }

  // Of the centres, in coordinates in which the elements at the vertex are round on average.
  Values SquaredDistances(const Point& vertex) const {
    const auto centre = [&](size_t e) { return mesh.elements[e].At({1. / 3, 1. / 3, 0}); };
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (const size_t e : Star(vertex)) {
      for (size_t q = 0; q < rule.weights.size(); ++q) {
        const double x = points[e][q][0] - centre(e)[0];
        const double y = points[e][q][1] - centre(e)[1];
        xx += rule.weights[q] * x * x;
        xy += rule.weights[q] * x * y;
        yy += rule.weights[q] * y * y;
      }
    }
    Values distances;
    for (size_t e = 0; e < mesh.elements.size(); ++e) {
      const double x = centre(e)[0] - vertex[0];
      const double y = centre(e)[1] - vertex[1];
      distances.push_back(yy * x * x - 2 * xy * x * y + xx * y * y);
    }
    return distances;
  }

  AnyMesh mesh;
  int degree;
  Rule rule = GaussRule(Triangle, degree + 4);
  Matrix basis =
      Orthonormal(Monomials(Powers(Triangle, degree), rule.points, {0.3, 0.3, 0}), rule.weights);
  std::vector<std::vector<Point>> points;
};

TEST(PatchDefinition, TheFieldIsEachCornersFitTimesItsHat) {
  const AnyMesh mesh = Rough(Triangle, 14);
  const std::vector<Point> xi{{0.2, 0.3, 0}, {0.7, 0.1, 0}, {0, 0.5, 0}};
  for (const int degree : {1, 2}) {
    const Solution solution(mesh, degree, Wave);
    const DefinedFits fits(mesh, degree);
    const double inputError = solution.Error(Wave, InnerPoints(mesh, 3), SIAC_METHOD_UNFILTERED);
    for (const int number : {2 * (14 * 5 + 6), 2 * (14 * 8 + 4) + 1}) {
      const Element& element = mesh.elements[number];
      const std::vector<Point> at = InSpace(mesh, element, xi);
      Values narrow(xi.size());
      Values wide(xi.size());
      for (int c = 0; c < 3; ++c) {
        const Values narrowFit = fits.Narrow(element.corners[c], at);
        const Values wideFit = fits.Wide(element.corners[c], at);
        for (size_t i = 0; i < xi.size(); ++i) {
          const double hat = c == 0 ? 1 - xi[i][0] - xi[i][1] : xi[i][c - 1];
          narrow[i] += hat * narrowFit[i];
          wide[i] += hat * wideFit[i];
        }
      }
      EXPECT_LT(Largest(Minus(solution.Probe(at, SIAC_METHOD_COMPACT).value, narrow)), 1e-12);
      // The library takes a wide fit's modes from fewer points than would be exact.
      EXPECT_LT(Largest(Minus(solution.Probe(at, SIAC_METHOD_SIAC).value, wide)),
                2e-3 * inputError);
      EXPECT_GT(Largest(Minus(narrow, wide)), 0.05 * inputError);
    }
  }
}

void ExpectPolynomialBack(const AnyMesh& mesh, int degree, double tolerance,
                          const Values& spacing = {}, int order = 0) {
  const Point slope{0.7, -0.4, 0.5};
  const auto plane = [&](Point x) {
    return 0.2 + slope[0] * x[0] + slope[1] * x[1] + slope[2] * x[2];
  };
  const auto derivative = [&](Point x, int n) {
    return n > degree ? 0
                      : std::tgamma(degree + 1) / std::tgamma(degree + 1 - n) *
                            std::pow(plane(x), degree - n);
  };
  const AnyCells cells = Write(mesh, std::max({degree, order, 1}), !spacing.empty(), spacing);
  const Solution solution(cells, Interpolated(cells, {[&](Point x) { return derivative(x, 0); }}));
  ASSERT_EQ(siac_dataset_kind(solution.dataset.get(), nullptr, nullptr, nullptr),
            SIAC_MESH_GENERAL);
  const int dimension = FactsOf(mesh.elements[0].shape).dimension;
  for (const siac_method method : {SIAC_METHOD_ADAPTIVE, SIAC_METHOD_SIAC, SIAC_METHOD_COMPACT}) {
    const Sampled grid = solution.Sample(Method(method), 2);
    Values value;
    Values gradient;
    Values hessian;
    for (const Point& x : grid.Points()) {
      value.push_back(derivative(x, 0));
      for (int i = 0; i < 3; ++i) {
        gradient.push_back(i < dimension ? derivative(x, 1) * slope[i] : 0);
        for (int j = 0; j < 3; ++j) {
          hessian.push_back(std::max(i, j) < dimension ? derivative(x, 2) * slope[i] * slope[j]
                                                       : 0);
        }
      }
    }
    EXPECT_LT(Largest(Minus(grid.value, value)), tolerance) << method;
    EXPECT_LT(Largest(Minus(grid.gradient, gradient)), 1e2 * tolerance) << method;
    EXPECT_LT(Largest(Minus(grid.hessian, hessian)), 1e4 * tolerance) << method;
    if (dimension == 3 && degree > 3) {
      break; // Adaptive makes both fits
    }
  }
  EXPECT_EQ(datasets::Warnings(solution.dataset), "");
}

TEST(PatchPolynomials, ComeBackOnEveryShape) {
  for (const Shape shape : {Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge}) {
    const int dimension = FactsOf(shape).dimension;
    for (int degree = 0; degree <= (dimension == 3 ? 3 : 8); ++degree) {
      SCOPED_TRACE(testing::Message() << "shape " << shape << ", degree " << degree);
      ExpectPolynomialBack(Rough(shape, dimension == 3 ? 2 : 4), degree,
                           degree > 5 ? 1e-10 : 1e-11);
    }
  }
}

// On straight simplices the wide fit's rows are exact, so it undoes the projection.
TEST(PatchPolynomials, OfTheWideFitsDegreeComeBackFromTheirProjections) {
  for (const auto& [shape, n, highest] : {std::tuple{Triangle, 8, 7}, {Tetrahedron, 4, 2}}) {
    const AnyMesh mesh = Rough(shape, n);
    const std::vector<Point> middle{{0.5, 0.5, shape == Triangle ? 0 : 0.5}};
    for (int degree = 0; degree <= highest; ++degree) {
      const Function f = [&](Point x) {
        return std::pow(2 * x[0] - x[1] + x[2], degree + 3) + std::pow(x[1] + x[2], degree + 3);
      };
      const Solution solution(mesh, degree, f);
      EXPECT_LT(solution.Error(f, middle, SIAC_METHOD_SIAC), 1e-12) << shape << ", " << degree;
    }
  }
}

// Elements that are curved by a hair take quadrature, where straight ones take moments.
TEST(PatchDefinition, TheNarrowFitIsTheSameByQuadrature) {
  for (const Shape shape : {Triangle, Tetrahedron}) {
    AnyMesh mesh = Rough(shape, 2);
    const std::vector<Point> points = InnerPoints(mesh, 2);
    for (const int degree : {2, 3}) {
      const auto fit = [&](double bulge) {
        mesh.Bend([=](Point x) { return Point{x[0] + bulge * x[1] * x[1], x[1], x[2]}; });
        return Solution(mesh, degree, Wave).Probe(points, SIAC_METHOD_COMPACT).value;
      };
      EXPECT_LT(Largest(Minus(fit(0), fit(1e-9))), 1e-8) << shape << ", " << degree;
    }
  }
}

TEST(PatchPolynomials, ComeBackAtDegreeSevenInThreeDimensions) {
  for (const Shape shape : {Tetrahedron, Hexahedron}) {
    AnyMesh mesh = AnyMesh::Grid(shape, {shape == Hexahedron ? 2 : 1, 1, 1}).Move(Rotated);
    mesh.elements.resize(2);
    ExpectPolynomialBack(mesh, 7, 1e-9);
  }
}

TEST(PatchPolynomials, ComeBackOnMixedRefinedAndThinMeshes) {
  const auto shear = [](Point x) { return Point{x[0] + 0.3 * x[1], x[1], x[2]}; };
  for (const AnyMesh& mesh :
       {Mixed(Triangle, Quadrilateral, 4), Mixed(Wedge, Hexahedron, 2), Refined(Quadrilateral, 4),
        Refined(Triangle, 4), Refined(Hexahedron, 2),
        AnyMesh::Grid(Triangle, {9, 1, 1}).Move(shear),
        AnyMesh::Grid(Quadrilateral, {9, 1, 1}).Move(shear),
        AnyMesh::Grid(Hexahedron, {4, 4, 1}).Move(shear),
        AnyMesh::Grid(Quadrilateral, 1).Move(shear)}) {
    SCOPED_TRACE(testing::Message() << mesh.elements.size() << " elements");
    ExpectPolynomialBack(mesh, 2, 1e-11);
  }
}

TEST(PatchPolynomials, ComeBackFromAnyNodes) {
  const double lobatto = (1 - std::sqrt(0.2)) / 2;
  const Values gauss{0.0694318442029737, 0.3300094782075719, 0.6699905217924281,
                     0.9305681557970263};
  for (const Values& spacing :
       {Values{0, lobatto, 1 - lobatto, 1}, {0, 0.25, 0.75, 1}, {0, 0.4, 0.6, 1}, gauss}) {
    SCOPED_TRACE(spacing[1]);
    ExpectPolynomialBack(Rough(Quadrilateral, 4), 3, 1e-11, spacing);
    ExpectPolynomialBack(Rough(Hexahedron, 2), 2, 1e-11, spacing, 3);
  }
}

TEST(PatchDerivatives, AreContinuousAcrossEverySide) {
  const Function front = [](Point x) {
    return std::tanh(40 * (x[1] - 0.5 * x[0] - 0.3)) + Wave(x);
  };
  AnyMesh uneven = Rough(Quadrilateral, 6);
  for (Element& element : uneven.elements) {
    element.order = element.corners[0][0] < 0.4 ? 3 : 4;
  }
  for (const AnyMesh& mesh : {Mixed(Triangle, Quadrilateral, 6), Refined(Quadrilateral, 4),
                              Refined(Triangle, 4), Refined(Hexahedron, 2), uneven}) {
    const Solution solution(mesh, 2, front);
    std::vector<Point> sides[2];
    for (const Element& element : mesh.elements) {
      for (const Point& xi : {Point{0.3, 0, 0.4}, {0, 0.6, 0.3}}) {
        for (int side = 0; side < 2; ++side) {
          Point x = element.At(xi);
          for (int i = 0; i < FactsOf(element.shape).dimension; ++i) {
            x[i] = std::clamp(x[i] + (side - 0.5) * (i + 1) * 1e-9, 0.0, 1.0);
          }
          sides[side].push_back(x);
        }
      }
    }
    const auto jumps = [&](siac_method method, Values Results::* member) {
      return Largest(Minus(solution.Probe(sides[0], method, 1).*member,
                           solution.Probe(sides[1], method, 1).*member));
    };
    SCOPED_TRACE(testing::Message() << mesh.elements.size() << " elements");
    EXPECT_GT(jumps(SIAC_METHOD_UNFILTERED, &Results::value), 1e-2);
    EXPECT_LT(jumps(SIAC_METHOD_ADAPTIVE, &Results::value), 1e-5);
    EXPECT_LT(jumps(SIAC_METHOD_SIAC, &Results::gradient), 1e-5);
    EXPECT_LT(jumps(SIAC_METHOD_COMPACT, &Results::gradient), 1e-5);
  }
}

} // namespace

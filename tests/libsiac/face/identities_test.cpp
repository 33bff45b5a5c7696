// What holds exactly for the face filter, on any data.
#include "face/cases.h"

#include <gmock/gmock.h>

namespace {

using namespace face_cases;

constexpr siac_method kAdaptive = SIAC_METHOD_ADAPTIVE;

// The power of a plane, whose derivatives are known.
struct PlanePower {
  int degree;
  int dimension;

  double Slope(int axis) const { return axis < dimension ? std::array{0.6, -0.4, 0.3}[axis] : 0; }
  double Derivative(const Point& x, int order) const {
    double factor = 1;
    for (int i = 0; i < order; ++i) {
      factor *= degree - i;
    }
    const double plane = 0.4 + Slope(0) * x[0] + Slope(1) * x[1] + Slope(2) * x[2];
    return order > degree ? 0 : factor * std::pow(plane, degree - order);
  }
  double operator()(Point x) const { return Derivative(x, 0); }

  void Expect(const std::vector<Point>& points, const Results& found, double tolerance) const {
    Results exact;
    for (const Point& x : points) {
      exact.value.push_back(Derivative(x, 0));
      for (int i = 0; i < 3; ++i) {
        exact.gradient.push_back(Slope(i) * Derivative(x, 1));
        for (int j = 0; j < 3; ++j) {
          exact.hessian.push_back(Slope(i) * Slope(j) * Derivative(x, 2));
        }
      }
    }
    EXPECT_LT(Largest(Minus(found.value, exact.value)), tolerance);
    EXPECT_LT(Largest(Minus(found.gradient, exact.gradient)), 1e3 * tolerance);
    EXPECT_LT(Largest(Minus(found.hessian, exact.hessian)), 1e6 * tolerance);
  }
};

TEST(FacePolynomials, ComeBackOnStretchedGridsAtEveryDegree) {
  for (int degree = 0; degree <= SIAC_MAX_DEGREE; ++degree) {
    for (int dimension = 1; dimension <= (degree < 5 ? 3 : 1 + (degree % 4 == 3)); ++dimension) {
      SCOPED_TRACE(testing::Message() << dimension << "D, degree " << degree);
      std::vector<Values> edges{Edges(5, Growing), Edges(3, Clustered), Edges(1, Even)};
      edges.resize(dimension);
      const PlanePower u{degree, dimension};
      const GridSolution solution(edges, {degree, degree, degree}, {u});
      u.Expect(solution.SamplePoints(), solution.Sample(2), 1e-11);
    }
  }
}

TEST(FacePolynomials, ComeBackWithAnotherDegreeAlongEachAxis) {
  const Function u = [](Point x) { return std::pow(x[0], 5) * (x[1] - 0.2) + x[0]; };
  const GridSolution solution({Edges(6, Growing), Edges(5, Clustered), Edges(3, Even)}, {5, 1, 0},
                              {u});
  EXPECT_LT(Largest(Minus(solution.Sample().value, At(u, solution.SamplePoints()))), 1e-12);
}

TEST(FacePolynomials, ComeBackOnIrregularAndHangingMeshes) {
  for (const AnyMesh& mesh :
       {Rough(Quadrilateral, 5), Refined(Quadrilateral, 4), ThreeBlocks(Quadrilateral),
        Refined(Hexahedron, 2), ThreeBlocks(Hexahedron)}) {
    const int dimension = FactsOf(mesh.elements[0].shape).dimension;
    for (const int degree : dimension == 2 ? std::vector{4, 7} : std::vector{4}) {
      SCOPED_TRACE(testing::Message() << mesh.elements.size() << " elements, degree " << degree);
      const PlanePower u{degree, dimension};
      const AnyCells cells = Write(Scrambled(mesh), degree);
      const Sampled found = Solution(cells, Interpolated(cells, {u})).Sample(Method(kAdaptive), 2);
      u.Expect(found.Points(), found, 1e-10);
    }
  }
}

AnyMesh WithMixedDegrees(AnyMesh mesh) {
  for (Element& element : mesh.elements) {
    element.order = element.corners[0][0] + element.corners[0][1] < 0.7 ? 3 : 5;
  }
  return mesh;
}

// Every way in which elements meet.
std::vector<AnyMesh> MeshesToJoin() {
  return {Rough(Line, 7),
          Scrambled(Rough(Quadrilateral, 4)).Bend(Bent),
          Scrambled(ThreeBlocks(Quadrilateral)),
          Scrambled(Refined(Quadrilateral, 4)),
          Scrambled(WithMixedDegrees(Rough(Quadrilateral, 4))),
          Scrambled(ThreeBlocks(Hexahedron)),
          Scrambled(Refined(Hexahedron, 2))};
}

Solution NoiseOn(const AnyMesh& mesh, int degree) {
  const AnyCells cells = Write(mesh, degree);
  return {cells, Noise(cells.PointCount())};
}

// Points on the elements' boundaries are approached from two sides. Some lie on edges and corners,
// or so near them that the derivatives of several elements are blended.
TEST(FaceContinuity, HoldsForTheValueAndTheGradientOfNoise) {
  for (const AnyMesh& mesh : MeshesToJoin()) {
    const int dimension = FactsOf(mesh.elements[0].shape).dimension;
    std::mt19937 random(2);
    std::array<std::vector<Point>, 2> sides;
    for (const Element& element : mesh.elements) {
      for (int draw = 0; draw < 12; ++draw) {
        Point xi{};
        Point way{};
        for (int axis = 0; axis < dimension; ++axis) {
          const double inside = static_cast<double>(random()) / 0x1p32;
          const Values places{0, 1, inside, 1e-3 * inside, 0.5, 0.5 + 1e-3 * inside};
          xi[axis] = places[random() % (axis == draw % dimension ? 2 : places.size())];
          way[axis] = 1e-9 * (static_cast<double>(random()) / 0x1p31 - 1);
        }
        const Point x = mesh.bend(element.At(xi));
        sides[0].push_back({x[0] + way[0], x[1] + way[1], x[2] + way[2]});
        sides[1].push_back({x[0] - way[0], x[1] - way[1], x[2] - way[2]});
      }
    }
    const Solution solution = NoiseOn(mesh, 4);
    const Results a = solution.Probe(sides[0], kAdaptive, 1);
    const Results b = solution.Probe(sides[1], kAdaptive, 1);
    const Results raw = solution.Probe(sides[0], SIAC_METHOD_UNFILTERED);
    SCOPED_TRACE(mesh.elements.size());
    EXPECT_GT(Largest(Minus(raw.value, solution.Probe(sides[1], SIAC_METHOD_UNFILTERED).value)),
              0.3);
    EXPECT_LT(Largest(Minus(a.value, b.value)), 1e-5);
    EXPECT_LT(Largest(Minus(a.gradient, b.gradient)), 1e-4 * Largest(a.gradient));
  }
}

TEST(FaceDerivatives, AreThoseOfTheValueOnCurvedElementsAndUnderTheLimiter) {
  const AnyMesh mesh = Scrambled(Rough(Hexahedron, 3)).Bend(Bent);
  const std::vector<Point> points = InnerPoints(mesh, 2);
  const Function step = [](Point x) { return x[0] + 0.4 * x[1] > 0.6 ? 1.0 : 0.0; };
  const AnyCells cells = Write(mesh, 4);
  for (const bool smooth : {true, false}) {
    const Solution solution(cells, Interpolated(cells, {smooth ? Wave : step}));
    const Results here = solution.Probe(points, kAdaptive, 2);
    for (int axis = 0; axis < 3; ++axis) {
      constexpr double kStep = 1e-7;
      std::array<Results, 2> moved;
      for (int side = 0; side < 2; ++side) {
        std::vector<Point> near = points;
        for (Point& x : near) {
          x[axis] += (2 * side - 1) * kStep;
        }
        moved[side] = solution.Probe(near, kAdaptive, 1);
      }
      for (size_t i = 0; i < points.size(); ++i) {
        ASSERT_NEAR(here.gradient[3 * i + axis],
                    (moved[1].value[i] - moved[0].value[i]) / (2 * kStep), 1e-5);
        for (size_t entry = 3 * i; smooth && entry < 3 * i + 3; ++entry) {
          ASSERT_NEAR(here.hessian[3 * entry + axis],
                      (moved[1].gradient[entry] - moved[0].gradient[entry]) / (2 * kStep), 1e-4);
        }
      }
    }
  }
}

void ExpectSame(const Results& a, const Results& b) {
  EXPECT_LT(Largest(Minus(a.value, b.value)), 1e-11);
  EXPECT_LT(Largest(Minus(a.gradient, b.gradient)), 1e-8 * Largest(a.gradient));
  EXPECT_LT(Largest(Minus(a.weight, b.weight)), 1e-11);
}

TEST(FaceSamples, AreWhatAProbeFindsOnAnyMesh) {
  for (const AnyMesh& mesh : MeshesToJoin()) {
    SCOPED_TRACE(mesh.elements.size());
    const Solution solution = NoiseOn(mesh, 4);
    const Sampled sampled = solution.Sample(Method(kAdaptive), 1);
    ExpectSame(sampled, solution.Probe(sampled.Points(), kAdaptive, 1));
  }
}

// The kernel has the smooth half of this, and the face filter the rest.
double HalfRough(Point x) {
  return std::sin(2 * x[0] + x[1]) + std::exp(-std::pow(25 * (x[0] - 0.85), 2));
}

TEST(FaceSamples, AreWhatAProbeFindsOnAGrid) {
  for (const int parts : {1, 3, 40}) {
    GridSolution solution({Edges(28, Even), Edges(parts < 40 ? 14 : 1, Even)}, {3, 3, 0},
                          {HalfRough, Wave});
    solution.options.samples_per_element = parts;
    solution.options.keep_error_estimate = solution.options.keep_in_range = 1;
    const Results sampled = solution.Sample(1);
    const Results probed = solution.Probe(solution.SamplePoints(), 1);
    ExpectSame(sampled, probed);
    EXPECT_LT(Largest(Minus(sampled.error, probed.error)), 1e-12);
  }
}

TEST(FaceBlend, KeepsTheKernelsNumbersWhereItIsTrusted) {
  GridSolution solution({Edges(60, Even)}, {3, 0, 0}, {HalfRough});
  filtering::Problem alone({60}, 3, false);
  alone.grid.upper[0] = 1;
  alone.options = solution.options;
  alone.data = solution.data;
  const Values kernel = alone.Sample();
  const Values blended = solution.Sample().value;
  const std::vector<Point> points = solution.SamplePoints();
  const Values exact = At(HalfRough, points);
  for (size_t i = 0; i < points.size(); ++i) {
    if (points[i][0] > 0.15 && points[i][0] < 0.5) {
      ASSERT_NEAR(blended[i], kernel[i], 1e-15) << points[i][0];
    }
  }
  EXPECT_LT(Rms(Minus(blended, exact)), Rms(Minus(kernel, exact)) / 3);
}

TEST(FaceInterfaces, AreWallsForBothSides) {
  const Values edges = Edges(9, Growing);
  const Function layered = [&](Point x) { return x[0] < edges[4] ? x[0] * x[1] : 2 - x[0] * x[0]; };
  GridSolution solution({edges, Edges(4, Clustered)}, {2, 2, 0}, {layered});
  const std::vector<Point> points = solution.SamplePoints();
  EXPECT_GT(Largest(Minus(solution.Probe(points).value, At(layered, points))), 0.5);
  solution.options.interfaces[0] = &edges[4];
  solution.options.interface_count[0] = 1;
  EXPECT_LT(Largest(Minus(solution.Sample().value, At(layered, points))), 1e-12);
  EXPECT_LT(Largest(Minus(solution.Probe(points).value, At(layered, points))), 1e-12);
}

TEST(FacePeriodicity, LeavesNoTraceOfWhereTheAxisIsCut) {
  const Function u = [](Point x) {
    return std::sin(2 * M_PI * x[0]) + std::cos(6 * M_PI * x[0] + 1);
  };
  for (const int n : {1, 2, 11}) {
    const Values edges = Edges(n, Growing);
    Values later(edges.begin() + 1, edges.end());
    later.push_back(edges[1] + 1);
    const GridSolution first({edges}, {4, 0, 0}, {u}, true);
    const GridSolution second({later}, {4, 0, 0}, {u}, true);
    const std::vector<Point> points = first.InnerPoints(3);
    ExpectSame(first.Probe(points, 1), second.Probe(points, 1));
  }
}

TEST(FaceRefusals, NameTheMethodThatTakesAStretchedGrid) {
  GridSolution solution({Edges(8, Growing)}, {2, 0, 0}, {Wave});
  solution.options.method = SIAC_METHOD_SIAC;
  EXPECT_THAT([&] { solution.Sample(); }, testing::ThrowsMessage<std::runtime_error>(
                                              testing::HasSubstr("`method` to 'Adaptive'")));
  solution.options.method = kAdaptive;
  solution.options.kernel_scale = 2;
  EXPECT_GT(solution.Gain(Wave, solution.InnerPoints(4)), 3);
  EXPECT_THAT(datasets::Warnings(solution.dataset), testing::HasSubstr("`kernel_scale`"));
}

} // namespace

// The patch filter at walls of coarse meshes, on collapsed elements, and in the gaps of curved
// ones.
#include "properties/draws.h"

#include <gmock/gmock.h>

namespace {

using namespace solutions;

double LargestError(const Solution& solution, const Function& exact, siac_method method) {
  const Sampled grid = solution.Sample(Method(method));
  return Largest(Minus(grid.value, At(exact, grid.Points())));
}

TEST(PatchWalls, ASkinOfDegreeZeroIsNotExtrapolated) {
  for (const AnyMesh& mesh :
       {Refined(Quadrilateral, 8), Rough(Quadrilateral, 8), Rough(Line, 8), Rough(Hexahedron, 4)}) {
    const AnyCells cells = Write(mesh, 1);
    Values values;
    for (const Element& element : mesh.elements) {
      values.push_back(element.corners[0][0] > 0);
    }
    EXPECT_LT(LargestError({cells, values}, [](Point) { return 0.5; }, SIAC_METHOD_ADAPTIVE), 0.51);
  }
}

TEST(PatchWalls, TheCornersOfACoarseMeshGetNoWorse) {
  for (int seed = 1; seed <= 3; ++seed) {
    const AnyMesh mesh = AnyMesh::Grid(Tetrahedron, 3).Jiggle(0.07, seed);
    const AnyCells cells = Write(mesh, 2);
    for (const Values& values : {Interpolated(cells, {Wave}), Projected(mesh, cells, 2, Wave)}) {
      const Solution solution(cells, values);
      const double input = LargestError(solution, Wave, SIAC_METHOD_UNFILTERED);
      EXPECT_LT(LargestError(solution, Wave, SIAC_METHOD_ADAPTIVE), 1.15 * input) << seed;
    }
  }
}

TEST(PatchCollapsed, APlaneComesBackWithItsGradientAtEveryPoint) {
  const Function plane = [](Point x) { return 0.3 + 0.7 * x[0] - 0.4 * x[1] + 0.5 * x[2]; };
  for (const Shape shape : {Triangle, Tetrahedron, Wedge}) {
    const AnyCells cells = Write(draws::Collapsed(Rough(shape, 2)), 2);
    const Solution solution(cells, Interpolated(cells, {plane}));
    for (const siac_method method : {SIAC_METHOD_ADAPTIVE, SIAC_METHOD_UNFILTERED}) {
      const Sampled grid = solution.Sample(Method(method), 1);
      Values gradient;
      for (size_t i = 0; i < grid.value.size(); ++i) {
        gradient.insert(gradient.end(), {0.7, -0.4, shape == Triangle ? 0 : 0.5});
      }
      const Results probed = solution.Probe(grid.Points(), method, 1);
      for (const Results* results : {static_cast<const Results*>(&grid), &probed}) {
        EXPECT_LT(Largest(Minus(results->value, At(plane, grid.Points()))), 1e-11) << shape;
        EXPECT_LT(Largest(Minus(results->gradient, gradient)), 1e-6) << shape << ", " << method;
      }
    }
  }
}

// A disc, or a pipe, whose innermost elements collapse at the axis.
AnyMesh Polar(Shape shape, const Place& counts) {
  return AnyMesh::Grid(shape, counts).Bend([](Point x) {
    const double angle = 2 * M_PI * std::fmod(x[1], 1);
    return Point{x[0] * std::cos(angle), x[0] * std::sin(angle), x[2]};
  });
}

TEST(PatchCollapsed, TheFieldHasOneValueOnAPolarAxis) {
  const AnyMesh mesh = Polar(Quadrilateral, {6, 16, 1});
  for (const double steepness : {6.0, 60.0}) {
    const Function front = [=](Point x) {
      return std::tanh(steepness * (x[0] + 0.3 * x[1] - 0.05));
    };
    const Solution solution(mesh, 3, front);
    const Sampled grid = solution.Sample(Method(SIAC_METHOD_ADAPTIVE), 1);
    const std::vector<Point> points = grid.Points();
    EXPECT_EQ(points.size(), 1 + 18 * 48);
    EXPECT_LT(Largest(grid.gradient), 3 * steepness);
    std::vector<Point> round{{0, 0, 0}};
    for (int i = 0; i < 20; ++i) {
      round.push_back({1e-9 * std::cos(i), 1e-9 * std::sin(i), 0});
    }
    const Results near = solution.Probe(round, SIAC_METHOD_ADAPTIVE, 1);
    EXPECT_LT(Largest(Minus(near.value, Values(round.size(), near.value[0]))), 1e-6);
    EXPECT_NEAR(near.value[0], front({0, 0, 0}), steepness < 10 ? 1e-3 : 0.1);
    if (steepness < 10) {
      EXPECT_NEAR(near.gradient[0], steepness / std::pow(std::cosh(0.05 * steepness), 2), 0.1);
    }
  }
}

TEST(PatchCollapsed, StreamlinesFollowAndCrossAnAxis) {
  const AnyCells cells = Write(Polar(Hexahedron, {2, 8, 3}), 2);
  for (const Point& velocity : {Point{0, 0, 0.8}, Point{0.6, 0, 0.8}}) {
    Values values;
    for (int64_t i = 0; i < cells.PointCount(); ++i) {
      values.insert(values.end(), velocity.begin(), velocity.end());
    }
    const Solution flow(cells, values);
    const Point start{-velocity[0] / 2, 0, 0.1};
    const siac_seeds seeds = siac_seeds_defaults(start.data(), 1);
    siac_streamline_options integration = siac_streamline_options_defaults();
    integration.maximum_time = 1;
    siac_streamlines* lines = nullptr;
    Must(siac_dataset_trace, flow.dataset.get(), &seeds, nullptr, &integration, nullptr, &lines);
    const siac_line_point* points = nullptr;
    const int64_t count = siac_streamlines_points(lines, 0, &points);
    ASSERT_GT(count, 0);
    EXPECT_THAT(points[count - 1].point,
                testing::Pointwise(testing::DoubleNear(1e-9), Point{velocity[0] / 2, 0, 0.9}));
    siac_streamlines_destroy(lines);
  }
}

// From the centre of such an element, Newton's method runs away unless it is kept inside.
TEST(PatchLocation, FindsThePointsOfElementsThatBendHalfWayRound) {
  const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, 2).Bend([](Point x) {
    return Point{(1 - 0.9 * x[0]) * std::cos(6.2 * x[1]), (1 - 0.9 * x[0]) * std::sin(6.2 * x[1]),
                 0};
  });
  const Results found =
      Solution(mesh, 8, Wave).Probe(InnerPoints(mesh, 12), SIAC_METHOD_UNFILTERED);
  EXPECT_THAT(found.inside, testing::Each(1));
}

// Straight elements whose corners lie on arcs leave a gap, or overlap, at each hanging vertex.
TEST(PatchLocation, FindsThePointsInAGapAtAHangingFace) {
  for (const Shape shape : {Quadrilateral, Hexahedron}) {
    const AnyMesh mesh =
        AnyMesh::Grid(shape, {3, 6, 2}).Refine([](Point x) { return x[0] > 0.67; }).Move(Sector);
    std::vector<Point> points;
    for (int i = 1; i < 400; ++i) {
      points.push_back(Sector({0.655 + 0.003 * (i % 5), i / 400.0, shape == Hexahedron ? 0.3 : 0}));
    }
    const Solution solution(mesh, 1, [](Point x) { return x[0]; });
    EXPECT_LT(solution.Error([](Point x) { return x[0]; }, points, SIAC_METHOD_ADAPTIVE), 3e-3);
    EXPECT_THAT(solution.Probe({Sector({0.66, -0.002, 0}), Sector({1.003, 0.5, 0})}).inside,
                testing::Each(0));
  }
}

} // namespace

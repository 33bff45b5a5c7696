// Identities of the filter, and its ways to solve against one another.
#include "fem/filtering.h"

namespace fem {
namespace {

Edges RandomEdges(std::mt19937& random, bool even) {
  Edges edges = EvenEdges(1 + random() % 6, 1 + random() % 3);
  for (size_t i = 1; !even && i < edges.size(); ++i) {
    edges[i] = edges[i - 1] + std::uniform_real_distribution(0.02, 1.0)(random);
  }
  return edges;
}

TEST(Differential, GridsAgreeWithTheirMeshes) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const bool even = random() % 2;
    std::vector<Edges> axes(1 + trial % 3);
    std::generate(axes.begin(), axes.end(), [&] { return RandomEdges(random, even); });
    BoxMesh mesh(Cubes[trial % 3], axes);
    std::generate(mesh.Periodic.begin(), mesh.Periodic.end(), [&] { return random() % 2; });
    const siac_differential_options options = Options(trial % 4 * 0.3, Boundaries[random() % 3]);
    const Values values = Noise(2 * mesh.NodeCount());
    const Split expected = Apply(OnMesh(mesh, options), values, 2);
    const Split split = Apply(OnGrid(axes, mesh.Periodic, even, options), values, 2);
    ASSERT_LT(Gap(split.Average, expected.Average), 1e-11) << trial;
    ASSERT_LT(Gap(split.Fluctuation, expected.Fluctuation), 1e-11) << trial;
  }
}

TEST(Differential, APeriodicGridNeedNotRepeatItsEnds) {
  siac_grid grid = siac_grid_defaults();
  grid.elements[0] = 1000;
  grid.periodic[0] = 1;
  siac_differential* filter = nullptr;
  Must(siac_differential_create_on_grid, &grid, nullptr, &filter);
  Values values = Noise(1000);
  const Values average = Apply({filter, siac_differential_destroy}, values).Average;
  values.push_back(values[0]);
  BoxMesh mesh(SIAC_FE_INTERVAL, {EvenEdges(1000)});
  mesh.Periodic[0] = 1;
  EXPECT_LT(Gap(average, Apply(OnMesh(mesh, Options(1e-3)), values).Average), 1e-12);
}

TEST(Differential, IterationAgreesWithTheFactorOnAGradedMesh) {
  Edges graded{0.0, 1e-5};
  while (graded.back() < 1.0) {
    graded.push_back(2.0 * graded.back());
  }
  const BoxMesh mesh(SIAC_FE_TETRAHEDRON, {EvenEdges(5), graded, EvenEdges(4)});
  const Values values = Noise(mesh.NodeCount());
  for (siac_differential_boundary boundary : Boundaries) {
    siac_differential_options options = Options(0.2, boundary);
    options.solver = SIAC_DIFFERENTIAL_DIRECT;
    const Values direct = Apply(OnMesh(mesh, options), values, 2).Fluctuation;
    options.solver = SIAC_DIFFERENTIAL_ITERATIVE;
    EXPECT_LT(Gap(Apply(OnMesh(mesh, options), values, 2).Fluctuation, direct), 1e-9);
  }
}

TEST(Differential, LargeVolumesIterateAndThreadsChangeNothing) {
  const std::vector<Edges> axes{EvenEdges(30), EvenEdges(40), EvenEdges(30)};
  const BoxMesh mesh(SIAC_FE_HEXAHEDRON, axes);
  const Values values = Noise(mesh.NodeCount());
  const Filter onMesh = OnMesh(mesh, Options(0.02));
  const Filter onGrid = OnGrid(axes, {}, true, Options(0.02));
  const Values iterated = Apply(onMesh, values).Average;
  const Values exact = Apply(onGrid, values).Average;
  EXPECT_LT(Gap(iterated, exact), 1e-11);
  EXPECT_EQ(Gap(Apply(onMesh, values, 0, 3).Average, iterated), 0.0);
  EXPECT_EQ(Gap(Apply(onGrid, values, 0, 3).Average, exact), 0.0);
}

TEST(Differential, KeepsLinearFieldsAndExactlyTheBoundarysValues) {
  for (const CellKind& kind : CellKinds) {
    const BoxMesh mesh = kind.UnitBox(4);
    const Filter filter = OnMesh(mesh, Options(0.0));
    EXPECT_NEAR(siac_differential_radius(filter.get()), 0.25 / kind.Degree, 1e-14);
    const Values linear = mesh.Sample([](double x, double y, double z) { return 1 + x - y + z; });
    EXPECT_LT(Gap(Apply(filter, linear).Average, linear), 1e-13) << kind.Type;
    const Values noise = Noise(mesh.NodeCount());
    const Values average = Apply(filter, noise).Average;
    for (size_t node = 0; node < noise.size(); ++node) {
      const double* at = &mesh.Coordinates[3 * node];
      const bool onBoundary =
          std::any_of(at, at + kind.Dimension, [](double x) { return x == 0.0 || x == 1.0; });
      EXPECT_EQ(average[node] == noise[node], onBoundary) << kind.Type;
    }
  }
}

TEST(Differential, NaturalBoundaryConservesTheIntegral) {
  std::mt19937 random(5);
  const Edges edges = RandomEdges(random, false);
  const Values values = Noise(edges.size());
  const Filter filter =
      OnMesh(BoxMesh(SIAC_FE_INTERVAL, {edges}), Options(0.5, SIAC_DIFFERENTIAL_NATURAL));
  const Values lost = Apply(filter, values, 1).Fluctuation;
  double integral = 0.0;
  for (size_t i = 1; i < edges.size(); ++i) {
    integral += (edges[i] - edges[i - 1]) * (lost[i] + lost[i - 1]);
  }
  EXPECT_GT(Gap(lost, values, 0.0), 0.1);
  EXPECT_NEAR(integral, 0.0, 1e-14);
}

TEST(Differential, DependsNeitherOnPlacementNorOnUnits) {
  for (const CellKind& kind : CellKinds) {
    BoxMesh mesh = kind.UnitBox(3);
    Values values = Noise(mesh.NodeCount());
    const Values expected = Apply(OnMesh(mesh, Options(0.2)), values).Average;
    for (size_t node = 0; node < values.size(); ++node) {
      double* at = &mesh.Coordinates[3 * node];
      const double shift = 2.0 / 3.0 * (at[0] + at[1] + at[2]); // a reflection
      std::transform(at, at + 3, at, [=](double x) { return 1e-9 * (x - shift + 5.0); });
      values[node] *= 1e-200;
    }
    siac_differential_options options = Options(0.2e-9);
    options.solver = SIAC_DIFFERENTIAL_ITERATIVE;
    EXPECT_LT(Gap(expected, Apply(OnMesh(mesh, options), values).Average, 1e200), 1e-11);
  }
}

TEST(Differential, TrianglesAndQuadrilateralsMix) {
  BoxMesh mesh(SIAC_FE_QUADRILATERAL, {EvenEdges(3), EvenEdges(3)});
  mesh.Types[4] = SIAC_FE_TRIANGLE;
  mesh.Types.insert(mesh.Types.begin() + 4, SIAC_FE_TRIANGLE);
  mesh.Connectivity.insert(mesh.Connectivity.begin() + 19, {5, 10});
  const Values linear = mesh.Sample([](double x, double y, double) { return x + 2.0 * y; });
  Values bumped = linear;
  bumped[5] += 1.0;
  const Filter filter = OnMesh(mesh, Options(0.5));
  EXPECT_LT(Gap(Apply(filter, linear).Average, linear), 1e-14);
  EXPECT_LT(Gap(Apply(filter, bumped).Average, linear), 0.2);
}

TEST(Differential, ComponentsAreFilteredApartAndLooseNodesAreKept) {
  BoxMesh mesh = CellKinds[2].UnitBox(4);
  mesh.Coordinates.insert(mesh.Coordinates.end(), {9.0, 9.0, NAN});
  const Filter filter = OnMesh(mesh, Options(0.3, SIAC_DIFFERENTIAL_ZERO));
  const Values vectors = Noise(3 * mesh.NodeCount());
  const Values average = Apply(filter, vectors).Average;
  Values second, secondAverage;
  for (size_t at = 1; at < vectors.size(); at += 3) {
    second.push_back(vectors[at]);
    secondAverage.push_back(average[at]);
  }
  EXPECT_EQ(Gap(Apply(filter, second).Average, secondAverage), 0.0);
  EXPECT_EQ(secondAverage.back(), second.back());
}

} // namespace
} // namespace fem

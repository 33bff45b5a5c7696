// What the patch filter's result must not depend on.
#include "patch/solutions.h"
#include "support/processes.h"

#include <gmock/gmock.h>

namespace {

using namespace solutions;

// Smooth in part, so that both fits, the data themselves and the bounds all have a say.
double WaveWithFront(Point x) {
  return Wave(x) + std::tanh(60 * (x[0] + x[1] + x[2] - 1.45));
}

std::vector<AnyMesh> VariedMeshes() {
  return {Mixed(Triangle, Quadrilateral, 8), Refined(Quadrilateral, 8), Rough(Tetrahedron, 2),
          Mixed(Wedge, Hexahedron, 2)};
}

// Renumbers an element's corners by a symmetry of its reference cell, and its nodes with them.
void Turn(Element& element) {
  std::vector<Point>& c = element.corners;
  const auto face = static_cast<ptrdiff_t>(element.shape >= Hexahedron ? c.size() / 2 : c.size());
  for (auto first = c.begin(); first != c.end(); first += face) {
    std::rotate(first, first + 1, first + face);
  }
}

TEST(PatchInvariance, NumberingDoesNotMatter) {
  std::mt19937 random(1);
  for (AnyMesh mesh : VariedMeshes()) {
    const std::vector<Point> points = InnerPoints(mesh, 2);
    // Each element is off by its own amount, however its nodes are numbered.
    const auto solve = [&] {
      const AnyCells cells = Write(mesh, 2, random() % 2);
      Values values = Interpolated(cells, {WaveWithFront});
      for (size_t i = 0; i < values.size(); ++i) {
        for (const Point& x : mesh.elements[cells.elementOf[i]].corners) {
          values[i] += 1e-5 * std::sin(1e3 * (x[0] + 2 * x[1] + 3 * x[2]));
        }
      }
      return Solution(cells, values).Probe(points, SIAC_METHOD_ADAPTIVE, 1);
    };
    const Results before = solve();
    std::shuffle(mesh.elements.begin(), mesh.elements.end(), random);
    for (Element& element : mesh.elements) {
      for (unsigned turns = random() % 3; turns > 0; --turns) {
        Turn(element);
      }
    }
    const Results after = solve();
    EXPECT_LT(Largest(Minus(before.value, after.value)), 1e-11) << points.size();
    EXPECT_LT(Largest(Minus(before.gradient, after.gradient)), 1e-9) << points.size();
  }
}

// The order decides which vertices are fitted together.
TEST(PatchInvariance, TheOrderOfTheCellsChangesNoBit) {
  std::vector<AnyMesh> meshes = VariedMeshes();
  for (Element& element : meshes[0].elements) {
    element.order = element.corners[0][1] < 0.4 ? 1 : 3;
  }
  meshes.push_back(Rough(Triangle, 8).Bend([](Point x) {
    return Point{x[0], x[1] + std::pow(std::max(x[0] - 0.5, 0.0), 2), 0};
  }));
  std::mt19937 random(1);
  for (AnyMesh& mesh : meshes) {
    const std::vector<Point> points = InnerPoints(mesh, 2);
    const auto solve = [&] {
      const AnyCells cells = Write(mesh, 2);
      return Solution(cells, Interpolated(cells, {WaveWithFront})).Probe(points).value;
    };
    const Values before = solve();
    std::shuffle(mesh.elements.begin(), mesh.elements.end(), random);
    EXPECT_EQ(Largest(Minus(solve(), before)), 0) << mesh.elements.size();
  }
}

TEST(PatchInvariance, RotationAndScaleDoNotMatter) {
  for (const AnyMesh& mesh : VariedMeshes()) {
    Solution solution(mesh, 2, WaveWithFront);
    std::vector<Point> points = InnerPoints(mesh, 2);
    Results before = solution.Probe(points, SIAC_METHOD_ADAPTIVE, 1);
    const auto move = [](double* x, double scale) {
      const Point turned = Rotated({x[0], x[1], x[2]});
      std::transform(turned.begin(), turned.end(), x, [&](double t) { return scale * t; });
    };
    for (size_t i = 0; i < solution.cells.points.size(); i += 3) {
      move(&solution.cells.points[i], 3e-9);
    }
    for (double& value : solution.values) {
      value *= 1e-170;
    }
    for (size_t i = 0; i < points.size(); ++i) {
      move(points[i].data(), 3e-9);
      move(&before.gradient[3 * i], 1);
    }
    solution.Load();
    Results after = solution.Probe(points, SIAC_METHOD_ADAPTIVE, 1);
    for (size_t i = 0; i < after.gradient.size(); ++i) {
      after.gradient[i] *= 3e-9 * 1e170;
      after.value[i / 3] *= i % 3 == 0 ? 1e170 : 1;
    }
    EXPECT_LT(Largest(Minus(before.value, after.value)), 1e-11) << points.size();
    EXPECT_LT(Largest(Minus(before.gradient, after.gradient)), 1e-9) << points.size();
  }
}

TEST(PatchInvariance, ThreadsAndInstructionSetsDoNotMatter) {
  const AnyMesh mesh = Mixed(Triangle, Quadrilateral, 16);
  const auto run = [&](int threads, siac_simd simd) {
    Solution solution(mesh, 2, WaveWithFront);
    solution.execution.threads = threads;
    solution.execution.simd = simd;
    return solution.Sample(Method(SIAC_METHOD_ADAPTIVE)).value;
  };
  const Values alone = run(1, SIAC_SIMD_AUTO);
  EXPECT_EQ(run(3, SIAC_SIMD_AUTO), alone);
  for (const siac_simd simd : {SIAC_SIMD_PORTABLE, SIAC_SIMD_AVX2}) {
    if (siac_simd_available(simd)) {
      EXPECT_LT(Largest(Minus(run(1, simd), alone)), 1e-12) << simd;
    }
  }
}

TEST(PatchInvariance, AVectorTurnsWithItsComponentsAndHidesNoSmallOne) {
  const AnyMesh mesh = Rough(Triangle, 12);
  const AnyCells cells = Write(mesh, 2);
  const std::vector<Point> points = InnerPoints(mesh, 3);
  const Function bump = [](Point x) {
    return std::exp(-60 * std::pow(x[0] - 0.6 * x[1] - 0.2, 2));
  };
  const auto filter = [&](double a, double b, double c, double d) {
    Values values;
    const Values u = Projected(mesh, cells, 2, Wave);
    const Values v = Projected(mesh, cells, 2, bump);
    for (size_t i = 0; i < u.size(); ++i) {
      values.insert(values.end(), {a * u[i] + b * v[i], c * u[i] + d * v[i]});
    }
    return Solution(cells, values).Probe(points).value;
  };
  const auto combined = [](const Values& pairs, double a, double b) {
    Values values;
    for (size_t i = 0; i < pairs.size(); i += 2) {
      values.push_back(a * pairs[i] + b * pairs[i + 1]);
    }
    return values;
  };
  const Solution small(mesh, 2, bump);
  const double inputError = small.Error(bump, points, SIAC_METHOD_UNFILTERED);
  EXPECT_LT(Rms(Minus(combined(filter(0.8, 0.6, -0.6, 0.8), 0.6, 0.8),
                      combined(filter(0.6, 0.8, -0.8, 0.6), 0.8, 0.6))),
            1e-3 * inputError);
  EXPECT_LT(Rms(Minus(combined(filter(1e7, 0, 0, 1), 0, 1), At(bump, points))), inputError / 1.5);
}

TEST(PatchInvariance, ANaNSpoilsItsNeighbourhoodAlone) {
  const AnyMesh mesh = Rough(Triangle, 16);
  Solution solution(mesh, 2, Wave);
  const Sampled before = solution.Sample(Method(SIAC_METHOD_ADAPTIVE));
  solution.values[0] = NAN;
  solution.Load();
  const Values after = solution.Sample(Method(SIAC_METHOD_ADAPTIVE)).value;
  EXPECT_THAT(datasets::Warnings(solution.dataset), testing::HasSubstr("NaN"));
  EXPECT_TRUE(std::isnan(Largest(after)));
  for (size_t i = 0; i < after.size(); ++i) {
    const double distance = std::hypot(before.points[3 * i], before.points[3 * i + 1]);
    ASSERT_TRUE(distance < 0.15 || std::isfinite(after[i])) << distance;
    ASSERT_TRUE(distance < 0.7 || after[i] == before.value[i]) << distance;
  }
}

TEST(PatchSeries, KeepsItsFitsUntilTheMeshChanges) {
  AnyMesh mesh = Rough(Triangle, 6);
  Solution series(mesh, 2, Wave);
  const auto expectFresh = [&](bool planned) {
    siac_dataset_clear_messages(series.dataset.get());
    series.Load();
    EXPECT_EQ(series.Sample(Method(SIAC_METHOD_ADAPTIVE)).value,
              Solution(series.cells, series.values).Sample(Method(SIAC_METHOD_ADAPTIVE)).value);
    EXPECT_EQ(datasets::Said(series.dataset, SIAC_MESSAGE_PLANNED).empty(), !planned);
  };
  expectFresh(true);
  series.values = Projected(mesh, series.cells, 2, WaveWithFront);
  expectFresh(false);
  series.values = Projected(mesh, series.cells, 2, Wave);
  expectFresh(false); // from the factors that the last step kept
  series.cells = Write(mesh.Jiggle(0.01, 2), 2);
  expectFresh(true);
}

TEST(PatchPeers, AnyNumberOfRanksAgrees) {
  siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
  options.keep_error_estimate = options.keep_in_range = 1;
  options.samples_per_element = 2;
  const auto everyFifth = [](Point x) { return std::fmod(7 * x[0] + 3 * x[1], 1) < 0.2; };
  int trial = 0;
  for (const AnyMesh& mesh :
       {AnyMesh::Grid(Triangle, {40, 4, 1}).Jiggle(0.005).Bend(Sector),
        AnyMesh::Grid(Quadrilateral, {48, 4, 1}).Refine(everyFifth),
        AnyMesh::Grid(Tetrahedron, {16, 1, 1}).Jiggle(0.01), AnyMesh::Grid(Triangle, {24, 6, 1})}) {
    const Solution alone(mesh, 2, WaveWithFront);
    const bool split =
        siac_dataset_kind(alone.dataset.get(), nullptr, nullptr, nullptr) != SIAC_MESH_GENERAL;
    std::vector<Point> probes = InnerPoints(mesh, 1);
    probes.push_back({9, 9, 9});
    const Results expected = alone.Probe(probes, options, 1);
    const Values unfiltered = alone.Probe(probes, SIAC_METHOD_UNFILTERED).value;
    const Sampled whole = split ? Sampled{} : alone.Sample(options, 1);
    for (const int ranks : {2, 3, 5}) {
      const bool scattered = ++trial % 4 == 0;
      std::vector<size_t> cellCounts(ranks);
      const auto failures = Processes().Run(ranks, [&](int rank, const siac_peers* peers) {
        SCOPED_TRACE(testing::Message()
                     << mesh.elements.size() << " elements, " << ranks << " ranks");
        const Solution part(alone.cells, alone.values, peers,
                            SkippedBy(rank, ranks, alone.cells, scattered));
        const Results probed = part.Probe(probes, options, 1);
        EXPECT_EQ(probed.inside, expected.inside);
        EXPECT_LT(Largest(Minus(probed.value, expected.value)), 1e-12);
        EXPECT_LT(Largest(Minus(probed.gradient, expected.gradient)), 1e-11);
        EXPECT_LT(Largest(Minus(probed.error, expected.error)), 1e-12);
        EXPECT_LT(Largest(Minus(part.Probe(probes, SIAC_METHOD_UNFILTERED).value, unfiltered)),
                  1e-12);
        if (!split) {
          const Sampled own = part.Sample(options);
          cellCounts[rank] = own.types.size();
          const std::vector<Point> all = whole.Points();
          const std::vector<Point> points = own.Points();
          for (size_t i = 0; i < points.size(); ++i) {
            const auto at = std::find(all.begin(), all.end(), points[i]);
            ASSERT_NE(at, all.end());
            ASSERT_NEAR(own.value[i], whole.value[at - all.begin()], 1e-12);
          }
        }
      });
      EXPECT_THAT(failures, testing::Each(""));
      EXPECT_EQ(std::accumulate(cellCounts.begin(), cellCounts.end(), size_t{}),
                whole.types.size());
    }
  }
}

} // namespace

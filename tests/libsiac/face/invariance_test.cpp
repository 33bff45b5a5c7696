// What the face filter's result must not depend on.
#include "face/cases.h"
#include "support/processes.h"

#include <gmock/gmock.h>

namespace {

using namespace face_cases;

// Smooth in part, so that every candidate and the limiter have a say.
double WaveAndFront(Point x) {
  return Wave(x) + std::tanh(40 * (x[0] + 0.5 * x[1] + 0.3 * x[2] - 1.05));
}

Results FilteredOn(const AnyMesh& mesh, const std::vector<Point>& points) {
  return Solution(mesh, 4, WaveAndFront).Probe(points, SIAC_METHOD_ADAPTIVE, 1);
}

TEST(FaceInvariance, NumberingDoesNotMatter) {
  for (const AnyMesh& mesh :
       {Rough(Quadrilateral, 6).Bend(Bent), Refined(Quadrilateral, 4), Rough(Hexahedron, 3)}) {
    const std::vector<Point> points = InnerPoints(mesh, 2);
    const Results before = FilteredOn(mesh, points);
    const Results turned = FilteredOn(Scrambled(mesh), points);
    EXPECT_LT(Largest(Minus(turned.value, before.value)), 1e-9) << points.size();
    EXPECT_LT(Largest(Minus(turned.gradient, before.gradient)), 1e-7) << points.size();
    AnyMesh shuffled = mesh;
    std::shuffle(shuffled.elements.begin(), shuffled.elements.end(), std::mt19937(1));
    EXPECT_EQ(FilteredOn(shuffled, points).gradient, before.gradient) << points.size();
  }
}

TEST(FaceInvariance, UnitsAndOffsetsDoNotMatter) {
  GridSolution solution({Edges(7, Growing), Edges(6, Clustered)}, {4, 4, 0}, {WaveAndFront});
  const Values plain = solution.data;
  const Values expected = solution.Sample().value;
  for (const auto& [scale, offset] : {std::pair{1e-280, 0.0}, {1e280, 0.0}, {-3.0, 1e3}}) {
    for (size_t i = 0; i < plain.size(); ++i) {
      solution.data[i] = scale * plain[i] + (i % 25 == 0 ? offset : 0);
    }
    solution.Load();
    Values found = solution.Sample().value;
    for (double& value : found) {
      value = (value - offset) / scale;
    }
    EXPECT_LT(Largest(Minus(found, expected)), 1e-9) << scale;
  }
}

TEST(FaceInvariance, ThreadsAndInstructionSetsDoNotMatter) {
  const AnyMesh mesh = Rough(Hexahedron, 4).Bend(Bent);
  Solution solution(mesh, 4, WaveAndFront);
  const auto run = [&](int threads, siac_simd simd) {
    solution.execution.threads = threads;
    solution.execution.simd = simd;
    return solution.Sample(Method(SIAC_METHOD_ADAPTIVE), 1).gradient;
  };
  const Values alone = run(1, SIAC_SIMD_AUTO);
  for (const siac_simd simd : {SIAC_SIMD_PORTABLE, SIAC_SIMD_AVX2}) {
    if (siac_simd_available(simd)) {
      EXPECT_LT(Largest(Minus(run(2, simd), alone)), 1e-7) << simd;
    }
  }
  EXPECT_EQ(run(3, SIAC_SIMD_AUTO), alone);
}

TEST(FaceInvariance, AVectorTurnsWithItsComponentsAndHidesNoSmallOne) {
  const Function u = [](Point x) { return std::sin(9 * x[0] + 7 * x[1]); };
  const Function v = [](Point x) { return std::cos(8 * x[0] - 10 * x[1]); };
  const Function bump = [](Point x) {
    return std::exp(-60 * std::pow(x[0] - 0.6 * x[1] - 0.2, 2));
  };
  // The second component of (f, g), after it was turned by an angle for filtering.
  const auto second = [](const Function& f, const Function& g, double angle) {
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    const Values pairs = GridSolution({Edges(8, Growing), Edges(8, Growing)}, {4, 4, 0},
                                      {[&](Point x) { return c * f(x) - s * g(x); },
                                       [&](Point x) { return s * f(x) + c * g(x); }})
                             .Sample()
                             .value;
    Values values;
    for (size_t i = 0; i < pairs.size(); i += 2) {
      values.push_back(c * pairs[i + 1] - s * pairs[i]);
    }
    return values;
  };
  const GridSolution alone({Edges(8, Growing), Edges(8, Growing)}, {4, 4, 0}, {bump});
  const Values turned = second(u, v, 0.5);
  EXPECT_LT(Rms(Minus(turned, second(u, v, 1.1))),
            0.01 * Rms(Minus(turned, At(v, alone.SamplePoints()))));
  EXPECT_LT(
      Largest(Minus(second([&](Point x) { return 1e9 * u(x); }, bump, 0), alone.Sample().value)),
      1e-9);
}

TEST(FaceInvariance, ANaNSpoilsOnlyTheElementsThatTouchIt) {
  GridSolution solution({Edges(12, Growing), Edges(12, Clustered)}, {3, 3, 0}, {Wave});
  solution.data[16 * (12 * 5 + 5) + 3] = NAN;
  solution.Load();
  const std::vector<Point> centres = solution.InnerPoints(1);
  const Values found = solution.Probe(centres).value;
  for (int i = 0; i < 144; ++i) {
    if (std::abs(i % 12 - 5) <= 1 && std::abs(i / 12 - 5) <= 1) {
      EXPECT_TRUE(std::isnan(found[i])) << i;
    } else {
      EXPECT_NEAR(found[i], Wave(centres[i]), 1e-4) << i;
    }
  }
}

// The kernel is trusted in part of this, and a change of size is within the rest.
GridSolution PartlyTrusted(bool periodic) {
  const auto finerAtTheEnd = [](double s) { return s < 0.75 ? s * 7 / 6 : 0.5 + s / 2; };
  GridSolution solution({Edges(40, finerAtTheEnd), Edges(14, Even)}, {3, 3, 0}, {[](Point x) {
                          return std::sin(2 * M_PI * x[0]) + 0.1 * std::cos(2 * M_PI * x[1]);
                        }},
                        periodic);
  solution.options.samples_per_element = 2;
  solution.options.keep_error_estimate = 1;
  return solution;
}

TEST(FacePeers, SampleTheirPartsOfAGridToTheBit) {
  for (const int ranks : {2, 5}) {
    const GridSolution alone = PartlyTrusted(ranks == 5);
    const Results whole = alone.Sample(1);
    const std::vector<Point> points = alone.InnerPoints(1);
    const Results probed = alone.Probe(points, 1);
    const Place counts = alone.SampleCounts();
    const int64_t shape[3] = {counts[0], counts[1], 1};
    const auto failures = Processes().Run(ranks, [&](int rank, const siac_peers* peers) {
      const GridSolution part(alone, peers);
      siac_box box{};
      ASSERT_TRUE(siac_dataset_part(part.dataset.get(), rank, ranks, &box));
      for (int axis = 0; axis < 2; ++axis) { // and the ghost samples after it
        box.first[axis] *= 2;
        box.count[axis] = std::min(2 * box.count[axis] + 3, shape[axis] - box.first[axis]);
      }
      const Results own = part.Sample(1, &box);
      EXPECT_EQ(own.gradient, filtering::CutBox(whole.gradient, shape, box));
      EXPECT_EQ(own.weight, filtering::CutBox(whole.weight, shape, box));
      EXPECT_EQ(own.error, filtering::CutBox(whole.error, shape, box));
      EXPECT_EQ(part.Probe(points, 1).gradient, probed.gradient);
    });
    EXPECT_THAT(failures, testing::Each(""));
  }
}

TEST(FacePeers, AgreeToTheBitOnAnyMesh) {
  const siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
  const auto someOf = [](Point x) { return std::fmod(7 * x[0] + 3 * x[1], 1) < 0.2; };
  for (const AnyMesh& mesh : {AnyMesh::Grid(Quadrilateral, {40, 4, 1}).Jiggle(0.004).Bend(Bent),
                              AnyMesh::Grid(Quadrilateral, {48, 3, 1}).Refine(someOf)}) {
    const Solution alone(mesh, 4, WaveAndFront);
    const Sampled whole = alone.Sample(options, 1);
    const std::vector<Point> all = whole.Points();
    const std::vector<Point> probes = InnerPoints(mesh, 1);
    const Results probed = alone.Probe(probes, options, 1);
    const auto failures = Processes().Run(3, [&](int rank, const siac_peers* peers) {
      const Solution part(alone.cells, alone.values, peers, SkippedBy(rank, 3, alone.cells, false));
      EXPECT_EQ(part.Probe(probes, options, 1).gradient, probed.gradient);
      const Sampled own = part.Sample(options, 1);
      const std::vector<Point> points = own.Points();
      for (size_t i = 0; i < points.size(); ++i) {
        const size_t at = std::find(all.begin(), all.end(), points[i]) - all.begin();
        ASSERT_LT(at, all.size());
        ASSERT_EQ(own.value[i], whole.value[at]);
        ASSERT_EQ(own.gradient[3 * i], whole.gradient[3 * at]);
      }
    });
    EXPECT_THAT(failures, testing::Each(""));
  }
}

// The whole is too large to be one box, and the slab is not.
TEST(FaceInvariance, TheBoxesInWhichAGridIsFilteredDoNotShow) {
  const GridSolution solution(
      {Edges(200000, [](double s) { return s + 0.1 * s * s; })}, {3, 0, 0},
      std::vector<Function>(8, [](Point x) { return std::sin(2e5 * x[0]); }));
  const Values whole = solution.Sample().value;
  const siac_box box{{399990, 0, 0}, {21, 1, 1}};
  EXPECT_EQ(solution.Sample(0, &box).value,
            Values(whole.begin() + 8 * 399990, whole.begin() + 8 * 400011));
}

} // namespace

// What a dataset says of a mesh that is not Cartesian, the cells that it writes, and its
// streamlines.
#include "patch/solutions.h"
#include "support/processes.h"

#include <gmock/gmock.h>

namespace {

using namespace solutions;
using testing::HasSubstr;

auto Refuses(const char* cause) {
  return testing::ThrowsMessage<std::runtime_error>(HasSubstr(cause));
}

TEST(PatchCells, FillTheDomainAndShareTheirPoints) {
  for (const AnyMesh& mesh : {Rough(Line, 4), Mixed(Triangle, Quadrilateral, 4),
                              Rough(Tetrahedron, 2), Mixed(Wedge, Hexahedron, 2)}) {
    const int dimension = FactsOf(mesh.elements[0].shape).dimension;
    const Solution solution(mesh, 1, Wave);
    for (const int m : {1, 4}) {
      siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
      options.samples_per_element = m;
      const Sampled grid = solution.Sample(options);
      const std::vector<Point> points = grid.Points();
      EXPECT_EQ(points.size(), Power((dimension == 3 ? 2 : 4) * m + 1, dimension));
      ASSERT_EQ(grid.types.size(), mesh.elements.size() * Power(m, dimension));
      EXPECT_LT(Largest(Minus(solution.Probe(points).value, grid.value)), 1e-12);
      double volume = 0;
      for (size_t cell = 0; cell < grid.types.size(); ++cell) {
        Element element{Line, {}};
        while (FactsOf(element.shape).linearType != grid.types[cell]) {
          element.shape = Shape(element.shape + 1);
        }
        for (int64_t at = grid.offsets[cell]; at < grid.offsets[cell + 1]; ++at) {
          element.corners.push_back(points[grid.connectivity[at]]);
        }
        const Rule rule = GaussRule(element.shape, 2);
        for (size_t q = 0; q < rule.points.size(); ++q) {
          Matrix j{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
          for (int axis = 0; axis < dimension; ++axis) {
            Point next = rule.points[q];
            next[axis] += 1; // the map is linear along each axis
            const Point a = element.At(next);
            const Point b = element.At(rule.points[q]);
            j[axis] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
          }
          const double measure = Dot(j[0], {j[1][1] * j[2][2] - j[1][2] * j[2][1],
                                            j[1][2] * j[2][0] - j[1][0] * j[2][2],
                                            j[1][0] * j[2][1] - j[1][1] * j[2][0]});
          volume += rule.weights[q] * (element.shape == Wedge ? -measure : measure) /
                    std::tgamma(FactsOf(element.shape).simplexAxes + 1);
        }
      }
      EXPECT_NEAR(volume, 1, 1e-12) << dimension << "D";
    }
  }
}

TEST(PatchInput, FindsTheDegreeOfOversampledDataOrTakesTheOneGiven) {
  const AnyMesh mesh = Rough(Triangle, 5);
  const AnyCells fine = Write(mesh, 5);
  const std::vector<Point> points = InnerPoints(mesh, 2);
  Solution oversampled(fine, Projected(mesh, fine, 2, Wave));
  EXPECT_EQ(datasets::Describe(oversampled.dataset).degree[1], 2);
  EXPECT_LT(
      Largest(Minus(oversampled.Probe(points).value, Solution(mesh, 2, Wave).Probe(points).value)),
      1e-10);
  siac_input_options input = siac_input_options_defaults();
  input.degree = 1;
  oversampled.Load(&input);
  EXPECT_THAT(datasets::Warnings(oversampled.dataset), HasSubstr("cuts down"));
  input.degree = 6;
  EXPECT_THAT([&] { oversampled.Load(&input); }, Refuses("needs 7 values"));
  EXPECT_THAT([&] { Solution(Rough(Triangle, 2), 9, Wave).Probe(points); }, Refuses("limit is 8"));
}

TEST(PatchInput, CellCentredSamplesGiveTheFieldOfTheirElements) {
  const AnyMesh mesh = Refined(Quadrilateral, 4);
  const AnyCells cells = Write(mesh, 6);
  AnyCells centres;
  for (size_t cell = 0; cell < cells.types.size(); ++cell) {
    const int64_t corner = cells.connectivity[cells.offsets[cell]];
    centres.elementOf.push_back(cells.elementOf[corner]);
    centres.reference.push_back(
        {cells.reference[corner][0] + 1. / 12, cells.reference[corner][1] + 1. / 12, 0});
  }
  const Solution sampled(cells, Projected(mesh, centres, 2, Wave));
  const std::vector<Point> points = InnerPoints(mesh, 2);
  EXPECT_LT(
      Largest(Minus(sampled.Probe(points).value, Solution(mesh, 2, Wave).Probe(points).value)),
      1e-10);
  const Solution means(
      cells, At([](Point xi) { return std::sin(1e3 * xi[0] * xi[1]); }, centres.reference));
  EXPECT_THAT(datasets::Said(means.dataset, SIAC_MESSAGE_DEGREE_ZERO), HasSubstr("degree 0"));
}

TEST(PatchInput, ReportsWhatItCannotUse) {
  const AnyMesh mesh = Rough(Triangle, 6);
  const Solution solution(mesh, 2, Wave);
  siac_plan_options options = Method(SIAC_METHOD_SIAC);
  const double interface = 0.5;
  options.boundary = SIAC_BOUNDARY_ONE_SIDED;
  options.kernel_scale = options.spline_count = options.spline_order = 3;
  options.interfaces[0] = &interface;
  options.interface_count[0] = 1;
  solution.Sample(options);
  for (const char* name :
       {"boundary", "kernel_scale", "spline_count", "spline_order", "interfaces[0]"}) {
    EXPECT_THAT(datasets::Said(solution.dataset, SIAC_MESSAGE_OPTION_IGNORED), HasSubstr(name));
  }
  const Solution step(mesh, 2, [](Point x) { return x[0] > 0.4; });
  step.Sample(Method(SIAC_METHOD_SIAC));
  EXPECT_THAT(datasets::Warnings(step.dataset), HasSubstr("unresolved"));
  const AnyCells linear = Write(mesh, 1);
  EXPECT_THAT(datasets::Warnings(Solution(linear, Interpolated(linear, {Wave})).dataset),
              HasSubstr("no jumps"));
}

TEST(PatchInput, RefusesRepeatedShrunkAndUnknownElements) {
  AnyMesh mesh = Rough(Triangle, 3);
  EXPECT_THAT([&] { Solution(AnyMesh(mesh).Add(mesh), 1, Wave); }, Refuses("overlapping"));
  AnyCells cells = Write(AnyMesh::Grid(Tetrahedron, 1), 1);
  cells.types[2] = 14;
  EXPECT_THAT([&] { Solution(cells, Interpolated(cells, {Wave})); }, Refuses("pyramid"));
  for (Element& element : mesh.elements) {
    element.corners = InSpace(mesh, element, {{0.01, 0.01, 0}, {0.98, 0.01, 0}, {0.01, 0.98, 0}});
  }
  EXPECT_THAT([&] { Solution(mesh, 1, Wave); }, Refuses("No two elements touch"));
}

AnyMesh Shifted(AnyMesh mesh, double scale, Point by) {
  return mesh.Move([&](Point x) {
    return Point{scale * x[0] + by[0], scale * x[1] + by[1], scale * x[2] + by[2]};
  });
}

std::string OverlapIn(const AnyMesh& mesh, int degree, const siac_peers* peers = nullptr) {
  const AnyCells cells = Write(mesh, degree);
  const Solution solution(cells, Interpolated(cells, {Wave}), peers,
                          peers ? SkippedBy(peers->rank, peers->count, cells, false)
                                : std::vector<unsigned char>{});
  return datasets::Said(solution.dataset, SIAC_MESSAGE_OVERLAP);
}

TEST(PatchInput, WarnsOfBodiesThatOverlap) {
  for (const Shape shape : {Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron}) {
    const int dimension = FactsOf(shape).dimension;
    const AnyMesh mesh = Rough(shape, dimension == 3 ? 3 : 6);
    const Point slanted{0.41, dimension > 1 ? 0.23 : 0, dimension > 2 ? 0.17 : 0};
    for (const AnyMesh& copy : {Shifted(mesh, 1, slanted), Shifted(mesh, 1, {1e-3, 0, 0}),
                                Shifted(mesh, 1, {0.75, 0, 0}), Shifted(mesh, 0.5, slanted)}) {
      EXPECT_THAT(OverlapIn(AnyMesh(mesh).Add(copy), 1), HasSubstr("overlap")) << shape;
    }
  }
  const AnyMesh strip = AnyMesh::Grid(Triangle, {12, 2, 1}).Jiggle(0.01);
  const AnyMesh both = AnyMesh(strip).Add(Shifted(strip, 1, {0.87, 0.1, 0}));
  EXPECT_THAT(Processes().Run(3,
                              [&](int, const siac_peers* peers) {
                                EXPECT_THAT(OverlapIn(both, 1, peers), HasSubstr("overlap"));
                              }),
              testing::Each(""));
}

TEST(PatchInput, TakesNoBodiesThatOnlyMeetForOverlapping) {
  const AnyMesh square = Rough(Triangle, 6);
  // Thin elements just inside an arc, which the chords of the coarse ones outside it cover.
  const AnyMesh layer = AnyMesh::Grid(Quadrilateral, {3, 23, 1}).Move([](Point x) {
    return Point{0.003 * (x[0] - 1), 0.01 + 0.98 * x[1], 0};
  });
  for (AnyMesh mesh :
       {Refined(Quadrilateral, 4), Refined(Hexahedron, 2),
        AnyMesh(square).Add(Shifted(square, 1, {1, 0.07, 0})),
        AnyMesh(square).Add(Shifted(square, 1, {1.0001, 0, 0})), AnyMesh(square).Add(layer)}) {
    for (const int degree : {1, 2}) {
      EXPECT_EQ(OverlapIn(mesh.Bend(Sector), degree), "") << mesh.elements.size();
    }
  }
  EXPECT_EQ(OverlapIn(AnyMesh(square).Add(Shifted(square, 1, {0.1, 0.1, 0.01})), 1), "");
}

TEST(PatchInput, JoinsCornersThatRoundingHasMoved) {
  const AnyMesh mesh = Shifted(Rough(Triangle, 24), 1, {-0.5, 0, 0});
  const siac_plan_options options = Method(SIAC_METHOD_SIAC);
  const Sampled exact = Solution(mesh, 1, Wave).Sample(options);
  std::mt19937 random(1);
  for (const double noise : {1e-16, 1e-13, 1e-11, 1e-9}) {
    AnyCells cells = Write(mesh, 1);
    for (size_t i = 0; i < cells.points.size(); ++i) {
      cells.points[i] += i % 3 < 2 ? noise * (static_cast<double>(random()) / 0x1p31 - 1) : 0;
    }
    const Sampled noisy = Solution(cells, Projected(mesh, cells, 1, Wave)).Sample(options);
    ASSERT_EQ(noisy.connectivity, exact.connectivity) << noise;
    EXPECT_LT(Largest(Minus(noisy.value, exact.value)), 1e-13 + 100 * noise);
  }
}

TEST(PatchCells, HaveTheValuesThatAProbeFindsAtTheirPoints) {
  siac_plan_options options = Method(SIAC_METHOD_SIAC);
  options.samples_per_element = 5;
  options.keep_error_estimate = 1; // whose evaluations interrupt those of the samples
  for (const AnyMesh& mesh : {Mixed(Triangle, Quadrilateral, 4), Refined(Quadrilateral, 4),
                              Mixed(Wedge, Hexahedron, 2)}) {
    const AnyCells cells = Write(mesh, 2);
    const Solution pair(cells, Interpolated(cells, {Wave, [](Point x) { return std::exp(x[1]); }}));
    const Sampled grid = pair.Sample(options, 2);
    const Results probed = pair.Probe(grid.Points(), SIAC_METHOD_SIAC, 2);
    EXPECT_LT(Largest(Minus(grid.value, probed.value)), 1e-12);
    EXPECT_LT(Largest(Minus(grid.gradient, probed.gradient)), 1e-11);
    EXPECT_LT(Largest(Minus(grid.hessian, probed.hessian)), 1e-10);
  }
}

struct TracedLine {
  std::vector<Point> points;
  int end;
};

// By their seeds.
std::map<int64_t, TracedLine> Trace(const Solution& flow, const std::vector<Point>& starts,
                                    double time) {
  const siac_seeds seeds =
      siac_seeds_defaults(starts[0].data(), static_cast<int64_t>(starts.size()));
  siac_streamline_options integration = siac_streamline_options_defaults();
  integration.maximum_time = time;
  siac_streamlines* made = nullptr;
  Must(siac_dataset_trace, flow.dataset.get(), &seeds, nullptr, &integration, nullptr, &made);
  std::map<int64_t, TracedLine> lines;
  for (int64_t i = 0; i < siac_streamlines_count(made); ++i) {
    const siac_line_point* points = nullptr;
    int64_t seed = 0;
    const int end = siac_streamlines_end(made, i, &seed);
    for (int64_t count = siac_streamlines_points(made, i, &points); count > 0; --count, ++points) {
      lines[seed].points.push_back({points->point[0], points->point[1], points->point[2]});
      lines[seed].end = end;
    }
  }
  siac_streamlines_destroy(made);
  return lines;
}

Solution Whirl(const AnyMesh& mesh, const siac_peers* peers = nullptr) {
  const AnyCells cells = Write(mesh, 2);
  return {cells,
          Interpolated(cells, {[](Point x) { return -x[1]; }, [](Point x) { return x[0]; },
                               [](Point) { return 0; }}),
          peers,
          peers ? SkippedBy(peers->rank, peers->count, cells, false)
                : std::vector<unsigned char>{}};
}

TEST(PatchTracing, FollowsCirclesToTheWallThroughAnyElements) {
  const auto around = [](Point x) { return Point{0.4 + 0.6 * x[0], x[1] - 0.1, x[2]}; };
  for (AnyMesh mesh : {Rough(Triangle, 8), Refined(Quadrilateral, 4), Rough(Tetrahedron, 3),
                       Mixed(Wedge, Hexahedron, 2)}) {
    const double z = FactsOf(mesh.elements[0].shape).dimension == 3 ? 0.4 : 0;
    const auto lines = Trace(Whirl(mesh.Move(around)), {{0.7, 0, z}, {0.9, 0, z}, {3, 0, z}}, 10);
    ASSERT_EQ(lines.size(), 2);
    for (const auto& [seed, line] : lines) {
      const double radius = seed == 0 ? 0.7 : 0.9;
      EXPECT_EQ(line.end, SIAC_END_WALL);
      EXPECT_NEAR(line.points.back()[0], 0.4, 1e-9);
      EXPECT_NEAR(line.points.back()[1], std::sqrt(radius * radius - 0.16), 1e-7);
    }
  }
}

TEST(PatchTracing, HugsACurvedWallAndStaysOnASurface) {
  const auto cone = [](Point x) { return Sector({x[0], x[1], x[0]}); };
  for (const Mapping& bend : {Mapping(Sector), Mapping(cone)}) {
    const Point start = bend({0.001, 0.05, 0});
    const TracedLine line =
        Trace(Whirl(AnyMesh::Grid(Quadrilateral, 12).Bend(bend)), {start}, 1.3).at(0);
    const Point end = bend({0.001, 0.05 + 1.3 / 1.5, 0});
    EXPECT_EQ(line.end, SIAC_END_LIMIT);
    EXPECT_THAT(line.points.back(), testing::Pointwise(testing::DoubleNear(1e-4), end));
  }
}

TEST(PatchTracing, StopsAtASlitThatIsFarThinnerThanAStep) {
  const auto lift = [](Point x) { return Point{x[0] + 1, x[1] + 1.0001, 0}; };
  const auto shift = [](Point x) { return Point{x[0] + 1, x[1], 0}; };
  const AnyMesh mesh = Rough(Triangle, 4).Move(shift).Add(Rough(Triangle, 4).Move(lift));
  const TracedLine line = Trace(Whirl(mesh), {{1.8, 0.3, 0}}, 10).at(0);
  EXPECT_EQ(line.end, SIAC_END_WALL);
  EXPECT_NEAR(line.points.back()[1], 1, 1e-9);
}

TEST(PatchTracing, AnyNumberOfRanksAgrees) {
  const AnyMesh mesh = Rough(Triangle, 14).Bend(Sector);
  const std::vector<Point> starts{Sector({0.2, 0.02, 0}), Sector({0.9, 0.1, 0}), {5, 5, 0}};
  const auto expected = Trace(Whirl(mesh), starts, 10);
  for (const int ranks : {2, 5}) {
    std::vector<size_t> counts(ranks);
    const auto failures = Processes().Run(ranks, [&](int rank, const siac_peers* peers) {
      for (const auto& [seed, line] : Trace(Whirl(mesh, peers), starts, 10)) {
        ++counts[rank];
        EXPECT_EQ(line.end, SIAC_END_WALL);
        ASSERT_EQ(line.points.size(), expected.at(seed).points.size());
        EXPECT_THAT(line.points.back(), testing::Pointwise(testing::DoubleNear(1e-12),
                                                           expected.at(seed).points.back()));
      }
    });
    EXPECT_THAT(failures, testing::Each(""));
    EXPECT_EQ(std::accumulate(counts.begin(), counts.end(), size_t{0}), 2U);
  }
}

} // namespace

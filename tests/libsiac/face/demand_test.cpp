// A probe at a few points filters only the elements near them, and finds what the whole field has.
#include "face/cases.h"
#include "support/processes.h"

#include <gmock/gmock.h>

namespace {

using namespace face_cases;

double WaveAndLateFront(Point x) {
  return std::sin(2 * M_PI * x[0]) + 0.1 * std::cos(2 * M_PI * x[1]) +
         std::tanh(60 * (x[0] + 0.2 * x[1] - 0.9));
}

// Slanting across the mesh and out of it, along the elements' edges, and at a corner.
std::vector<std::vector<Point>> FewPoints() {
  std::vector<std::vector<Point>> sets(4);
  for (int i = 0; i <= 20; ++i) {
    sets[0].push_back({0.7 + 0.004 * i, 0.06 * i - 0.1, 0});
    sets[1].push_back({0.25, 0.05 * i, 0});
  }
  sets[2] = {{1, 1, 0}};
  sets[3] = {{NAN, 0.5, 0}};
  return sets;
}

void ExpectIdentical(const Results& part, const Results& whole) {
  EXPECT_EQ(part.value, whole.value);
  EXPECT_EQ(part.gradient, whole.gradient);
  EXPECT_EQ(part.weight, whole.weight);
  EXPECT_EQ(part.error, whole.error);
  EXPECT_EQ(part.inside, whole.inside);
}

TEST(FaceDemand, APartOfAGridsFieldIsTheWholeToTheBit) {
  for (int kind = 0; kind < 8; ++kind) {
    SCOPED_TRACE(kind);
    const int degree = kind & 1 ? 3 : 2;
    GridSolution whole({Edges(48, Even), Edges(20, kind & 2 ? Clustered : Even)},
                       {degree, degree, 0}, {WaveAndLateFront}, kind & 4);
    whole.options.keep_error_estimate = 1;
    whole.options.method = kind == 0 ? SIAC_METHOD_UNFILTERED : SIAC_METHOD_ADAPTIVE;
    whole.Probe(whole.InnerPoints(1));
    for (const std::vector<Point>& points : FewPoints()) {
      ExpectIdentical(GridSolution(whole, nullptr).Probe(points, 1), whole.Probe(points, 1));
    }
    const std::vector<Point> points = FewPoints()[0];
    const Results expected = whole.Probe(points, 1);
    const auto failures = Processes().Run(2, [&](int /*rank*/, const siac_peers* peers) {
      ExpectIdentical(GridSolution(whole, peers).Probe(points, 1), expected);
    });
    EXPECT_THAT(failures, testing::Each(""));
  }
}

TEST(FaceDemand, APartOfAMeshsFieldIsTheWholeToTheBit) {
  siac_plan_options options = Method(SIAC_METHOD_ADAPTIVE);
  options.keep_error_estimate = 1;
  const auto someOf = [](Point x) { return std::fmod(7 * x[0] + 3 * x[1], 1) < 0.2; };
  for (const AnyMesh& mesh : {AnyMesh::Grid(Quadrilateral, {64, 6, 1}).Jiggle(0.002).Bend(Bent),
                              AnyMesh::Grid(Quadrilateral, {96, 4, 1}).Refine(someOf)}) {
    const Solution whole(mesh, 4, WaveAndLateFront);
    whole.Probe(InnerPoints(mesh, 1), options);
    for (const std::vector<Point>& points : FewPoints()) {
      ExpectIdentical(Solution(whole.cells, whole.values).Probe(points, options, 1),
                      whole.Probe(points, options, 1));
    }
    const std::vector<Point> points = {{0.25, 0.3, 0}, {0.6, 0.3, 0}};
    const Results expected = whole.Probe(points, options, 1);
    const auto failures = Processes().Run(3, [&](int rank, const siac_peers* peers) {
      const Solution part(whole.cells, whole.values, peers, SkippedBy(rank, 3, whole.cells, false));
      ExpectIdentical(part.Probe(points, options, 1), expected);
    });
    EXPECT_THAT(failures, testing::Each(""));
  }
}

// Progress is reported after every few elements that are filtered, and so counts them.
template <typename Data> int ReportsOf(Data& data, const std::vector<Point>& points) {
  int reports = 0;
  data.execution.threads = 1;
  data.execution.progress_context = &reports;
  data.execution.progress = [](double /*fraction*/, void* count) {
    ++*static_cast<int*>(count);
    return 0;
  };
  data.Probe(points);
  data.execution = siac_execution_defaults();
  return reports;
}

template <typename Data> void ExpectWorkInProportion(Data& data) {
  std::vector<Point> everywhere(400);
  for (size_t i = 0; i < everywhere.size(); ++i) {
    everywhere[i] = {(static_cast<double>(i) + 0.5) / 400, 0.2, 0.2};
  }
  const std::vector<Point> slice = {{0.5, 0.2, 0.2}, {0.5, 0.7, 0.2}, {0.5, 0.2, 0.7}};
  const int part = ReportsOf(data, slice);
  std::vector<Point> all = everywhere;
  for (Point x : everywhere) {
    all.push_back({x[0], 0.7, 0.7});
  }
  const int whole = ReportsOf(data, all);
  const int kept = ReportsOf(data, slice);
  EXPECT_GT(part, kept);
  EXPECT_LT(part - kept, (whole - kept) / 5);
  data.Load();
  int many = 0;
  for (const Point& x : everywhere) {
    many += ReportsOf(data, {x}) - kept;
  }
  EXPECT_LT(many, 3 * whole);
}

TEST(FaceDemand, ASliceCostsItsOwnElementsAndManyProbesLittleMoreThanTheWhole) {
  GridSolution grid({Edges(100, Growing), Edges(2, Even), Edges(2, Even)}, {4, 4, 4}, {Wave});
  ExpectWorkInProportion(grid);
  Solution mesh(AnyMesh::Grid(Hexahedron, {100, 2, 2}).Move([](Point x) {
    return Point{x[0], x[1] * (1 + 0.1 * x[0]), x[2]};
  }),
                4, Wave);
  ExpectWorkInProportion(mesh);
}

} // namespace

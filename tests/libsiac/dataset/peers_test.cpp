// A dataset that is spread over processes gives what one process would.
#include "dataset/datasets.h"
#include "support/processes.h"

#include <gmock/gmock.h>

namespace {

using namespace datasets;

double Swirl(const Point& x, int component) {
  return component == 0 ? 1 + 0.3 * std::sin(2 * M_PI * x[1] / 26)
                        : 0.7 + 0.4 * std::cos(2 * M_PI * x[0] / 30);
}

// The rank's dataset, whose piece is a slab along y. The last rank has none.
struct Slab {
  Slab(const Problem& problem, const siac_peers* peers) {
    const int64_t rows = problem.grid.elements[1];
    const int holders = peers->count - 1;
    const int width = problem.components * problem.Modes();
    Must(siac_dataset_set_peers, dataset.get(), peers);
    if (peers->rank < holders) {
      const int64_t first = peers->rank * rows / holders;
      siac_grid grid = problem.grid;
      grid.elements[1] = (peers->rank + 1) * rows / holders - first;
      grid.lower[1] = static_cast<double>(first);
      grid.upper[1] = static_cast<double>(first + grid.elements[1]);
      const auto start = problem.data.begin() + first * grid.elements[0] * width;
      data.assign(start, start + grid.elements[0] * grid.elements[1] * width);
      Must(siac_dataset_add_grid, dataset.get(), &grid);
      AddArray(dataset, "u", data, width);
    }
    Interpret(dataset, problem.element.degree[0]);
  }

  Values data;
  Dataset dataset = Empty();
};

Problem SwirlProblem(bool periodic) {
  Problem problem({30, 26}, 1, periodic);
  problem.components = 2;
  problem.options.method = SIAC_METHOD_ADAPTIVE;
  return problem.Project(Swirl);
}

void RunOn(int ranks, const Processes::Work& work) {
  EXPECT_THAT(Processes().Run(ranks, work), testing::Each(""));
}

TEST(Peers, SampleTheirPartsToTheBitAndThenGoOnAlone) {
  for (const int ranks : {2, 5}) {
    const Problem problem = SwirlProblem(ranks == 5);
    const Values whole = problem.Sample();
    RunOn(ranks, [&](int rank, const siac_peers* peers) {
      const Slab slab(problem, peers);
      siac_box box{};
      ASSERT_TRUE(siac_dataset_part(slab.dataset.get(), rank, ranks, &box));
      for (int axis = 0; axis < 2; ++axis) {
        box.first[axis] *= 4;
        box.count[axis] = 4 * box.count[axis] + 1;
      }
      const Values expected = filtering::CutBox(whole, problem.SampleCounts().data(), box);
      for (const siac_peers* company : {peers, static_cast<const siac_peers*>(nullptr)}) {
        Values values(expected.size());
        siac_outputs outputs = siac_outputs_defaults();
        outputs.value = values.data();
        Must(siac_dataset_set_peers, slab.dataset.get(), company);
        Must(siac_dataset_sample, slab.dataset.get(), 0, &problem.options, &box, &outputs, nullptr);
        EXPECT_EQ(values, expected);
      }
    });
  }
}

TEST(Peers, EvaluateEachOthersPoints) {
  const Problem problem = SwirlProblem(true);
  RunOn(4, [&](int rank, const siac_peers* peers) {
    const Slab slab(problem, peers);
    std::vector<Point> points(40 * rank);
    for (size_t i = 0; i < points.size(); ++i) {
      points[i] = {-9.0 + 0.83 * static_cast<double>(i), 31.0 - 0.61 * static_cast<double>(i), 0};
    }
    Values gradients(6 * points.size());
    siac_outputs outputs = siac_outputs_defaults();
    outputs.gradient = rank == 0 ? nullptr : gradients.data();
    Must(siac_dataset_evaluate, slab.dataset.get(), 0, &problem.options,
         static_cast<int64_t>(points.size()), rank == 0 ? nullptr : points[0].data(), &outputs,
         nullptr, nullptr);
    if (rank > 0) {
      EXPECT_EQ(gradients, problem.Evaluate(points, &siac_outputs::gradient));
    }
  });
}

// The coordinates and times of each seed's line.
std::map<int64_t, Values> TraceSwirl(const Dataset& dataset) {
  const double points[] = {1, 1, 0, 20, 13, 0, 29, 25, 0};
  const siac_seeds seeds = siac_seeds_defaults(points, 3);
  siac_streamlines* lines = nullptr;
  Must(siac_dataset_trace, dataset.get(), &seeds, nullptr, nullptr, nullptr, &lines);
  std::map<int64_t, Values> traced;
  for (int64_t line = 0, seed = 0; line < siac_streamlines_count(lines); ++line) {
    EXPECT_EQ(siac_streamlines_end(lines, line, &seed), SIAC_END_LIMIT);
    const siac_line_point* at = nullptr;
    for (int64_t left = siac_streamlines_points(lines, line, &at); left > 0; --left, ++at) {
      traced[seed].insert(traced[seed].end(), {at->point[0], at->point[1], at->time});
    }
  }
  siac_streamlines_destroy(lines);
  return traced;
}

TEST(Peers, TraceSharedSeedsOnceAndHandTheLinesOn) {
  const Problem problem = SwirlProblem(true);
  const Dataset alone = Holding(problem);
  Interpret(alone, 1);
  std::vector<std::map<int64_t, Values>> parts(5);
  RunOn(5, [&](int rank, const siac_peers* peers) {
    parts[rank] = TraceSwirl(Slab(problem, peers).dataset);
  });
  std::map<int64_t, Values> joined;
  for (auto& part : parts) {
    joined.merge(part);
    EXPECT_TRUE(part.empty());
  }
  EXPECT_EQ(joined, TraceSwirl(alone));
}

TEST(Peers, AllStopWhenOneFails) {
  const Problem problem = SwirlProblem(false);
  const std::vector<std::string> failures =
      Processes().Run(3, [&](int rank, const siac_peers* peers) {
        const Dataset dataset = Holding(problem);
        Must(siac_dataset_set_peers, dataset.get(), peers);
        Must(siac_dataset_add_metadata, dataset.get(), "SIAC_Degree", rank == 1 ? "one" : "1");
        Interpret(dataset);
      });
  EXPECT_THAT(failures,
              testing::ElementsAre("Another process failed.", testing::HasSubstr("SIAC_Degree"),
                                   "Another process failed."));
}

} // namespace

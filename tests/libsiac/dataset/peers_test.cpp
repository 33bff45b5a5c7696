// A dataset that is spread over processes gives what one process would.
#include "dataset/datasets.h"
#include "patch/solutions.h"
#include "support/processes.h"

#include <gmock/gmock.h>

#include <atomic>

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

TEST(Peers, HandLinesOnThroughThePeriodicEndsOfAnyMesh) {
  const auto mesh = solutions::Rough(written::Triangle, 12);
  const auto cells = written::Write(mesh, 1);
  const Values values = solutions::Interpolated(
      cells, {[](written::Point x) { return -1 + 0.2 * std::sin(2 * M_PI * x[1]); },
              [](written::Point x) { return 0.7 + 0.4 * std::cos(2 * M_PI * x[0]); }});
  siac_input_options input = siac_input_options_defaults();
  input.periodic[0] = input.periodic[1] = 1;
  const auto alone = TraceSwirl(solutions::Solution(cells, values, nullptr, {}, &input).dataset);
  std::atomic<size_t> traced = 0;
  RunOn(3, [&](int rank, const siac_peers* peers) {
    std::vector<unsigned char> skipped(cells.types.size());
    for (size_t cell = 0; cell < skipped.size(); ++cell) {
      skipped[cell] = static_cast<int>(cell / 8 % 3) != rank;
    }
    const solutions::Solution part(cells, values, peers, skipped, &input);
    for (const auto& [seed, line] : TraceSwirl(part.dataset)) {
      EXPECT_THAT(line, testing::Pointwise(testing::DoubleNear(1e-9), alone.at(seed)));
      ++traced;
    }
  });
  EXPECT_EQ(traced, 3U);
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
  const std::string others = "Another process failed. " + failures[1];
  EXPECT_THAT(failures, testing::ElementsAre(others, testing::HasSubstr("SIAC_Degree"), others));
}

// Nothing below throws unless it says so. The operations then never fail, like MPI's own, and a
// process that is left waiting waits for ever.
using Call = std::function<siac_status(siac_dataset*, int, const siac_execution*, siac_error*)>;

std::vector<Call> SharedCalls() {
  static const double point[3] = {20, 13, 0};
  return {[](siac_dataset* dataset, int array, const siac_execution* execution, siac_error* error) {
            return siac_dataset_sample(dataset, array, nullptr, nullptr, nullptr, execution, error);
          },
          [](siac_dataset* dataset, int array, const siac_execution* execution, siac_error* error) {
            const siac_outputs outputs = siac_outputs_defaults();
            return siac_dataset_evaluate(dataset, array, nullptr, 1, point, &outputs, nullptr,
                                         execution, error);
          },
          [](siac_dataset* dataset, int array, const siac_execution* execution, siac_error* error) {
            siac_seeds seeds = siac_seeds_defaults(point, 1);
            seeds.velocity_count = array;
            siac_streamlines* lines = nullptr;
            const siac_status status =
                siac_dataset_trace(dataset, &seeds, nullptr, nullptr, execution, &lines, error);
            EXPECT_EQ(lines != nullptr, status == SIAC_OK);
            siac_streamlines_destroy(lines);
            return status;
          },
          [](siac_dataset* dataset, int array, const siac_execution* execution, siac_error* error) {
            siac_input_options options = siac_input_options_defaults();
            options.degree = 1;
            options.array_count = array;
            return siac_dataset_interpret(dataset, &options, execution, error);
          }};
}

TEST(Peers, ABadArgumentOnOneEndsEachCallOnAllAndTheNextCallWorks) {
  const Problem problem = SwirlProblem(false);
  RunOn(3, [&](int rank, const siac_peers* peers) {
    const Slab slab(problem, peers);
    const siac_status expected = rank == 1 ? SIAC_ERROR_ARGUMENT : SIAC_ERROR_ABORTED;
    siac_execution execution = siac_execution_defaults();
    execution.threads = rank == 1 ? -1 : 1;
    for (const Call& call : SharedCalls()) {
      siac_error error{};
      EXPECT_EQ(call(slab.dataset.get(), 0, &execution, &error), expected);
      EXPECT_THAT(error.message, testing::HasSubstr("-1 threads"));
      EXPECT_EQ(call(slab.dataset.get(), rank == 1 ? 7 : 0, nullptr, nullptr), expected);
      EXPECT_EQ(call(slab.dataset.get(), 0, nullptr, nullptr), SIAC_OK);
    }
    int threads = 0;
    EXPECT_EQ(siac_peers_threads(peers, rank == 1 ? nullptr : &threads, nullptr), expected);
    EXPECT_EQ(siac_peers_require_memory(peers, rank == 1 ? -1 : 1, "It", "Do", nullptr), expected);
  });
}

TEST(Peers, AnAbortAtAnyMomentOnOneEndsEachCallOnAll) {
  const Problem problem = SwirlProblem(false);
  for (const Call& call : SharedCalls()) {
    for (int moment = 0;; moment = 2 * moment + 1) {
      int left = moment;
      std::vector<siac_status> statuses(3);
      RunOn(3, [&](int rank, const siac_peers* peers) {
        siac_execution execution = siac_execution_defaults();
        execution.progress_context = &left;
        if (rank == 1) {
          execution.progress = [](double, void* count) -> int {
            return --*static_cast<int*>(count) < 0;
          };
        }
        const Slab slab(problem, peers);
        statuses[rank] = call(slab.dataset.get(), 0, &execution, nullptr);
        EXPECT_EQ(call(slab.dataset.get(), 0, nullptr, nullptr), SIAC_OK);
      });
      EXPECT_THAT(statuses, testing::Each(left < 0 ? SIAC_ERROR_ABORTED : SIAC_OK));
      if (left >= 0) {
        break;
      }
    }
  }
}

TEST(Peers, AgreeOnAFailureThatOneHadAlone) {
  RunOn(4, [&](int rank, const siac_peers* peers) {
    siac_error error{};
    int threads = 0;
    EXPECT_EQ(siac_peers_agree(peers, SIAC_OK, &error), SIAC_OK);
    const siac_status own = rank >= 2 ? siac_dataset_add_grid(nullptr, nullptr, &error)
                                      : siac_peers_threads(peers, &threads, &error);
    EXPECT_EQ(own, rank >= 2 ? SIAC_ERROR_ARGUMENT : SIAC_ERROR_ABORTED);
    EXPECT_EQ(siac_peers_agree(peers, own, &error), SIAC_ERROR_ARGUMENT);
    EXPECT_THAT(error.message, testing::StartsWith("The dataset is null"));

    const siac_status skipping = rank == 0 ? SIAC_OK : siac_peers_threads(peers, &threads, &error);
    EXPECT_THAT(error.message, testing::HasSubstr(rank == 0 ? "" : "Make the same calls"));
    EXPECT_EQ(siac_peers_agree(peers, skipping, &error), SIAC_ERROR_ABORTED);
  });
}

// As the first releases asked of their callers. Here a process that throws does so.
TEST(Peers, StopWhenTheCallersOwnOperationsFail) {
  const Problem problem = SwirlProblem(false);
  const auto failures = Processes().Run(3, [&](int rank, const siac_peers* peers) {
    const Slab slab(problem, peers);
    if (rank == 1) {
      throw std::runtime_error("The solver diverged.");
    }
    Must(SharedCalls()[0], slab.dataset.get(), 0, nullptr);
  });
  EXPECT_THAT(failures, testing::ElementsAre("Another process failed.", "The solver diverged.",
                                             "Another process failed."));
}

TEST(Peers, AddUpTheirMachinesMemoryAndShareItsCores) {
  std::vector<int> threads;
  for (const auto pass : {Processes::Pass::Given, Processes::Pass::Lacking}) {
    const auto failures = Processes(pass).Run(6, [&](int rank, const siac_peers* peers) {
      int due = -1;
      Must(siac_peers_threads, peers, &due);
      if (rank == 5) {
        threads.push_back(due);
      }
      Must(siac_peers_require_memory, peers, 1e3, "A little", "");
      Must(siac_peers_require_memory, peers, rank * 1e15, "A lot", "Ask for less");
    });
    EXPECT_THAT(failures, testing::Each(testing::HasSubstr("A lot needs 15000000 GB")));
  }
  EXPECT_THAT(threads, testing::ElementsAre(testing::Ge(0), threads[0]));
}

} // namespace

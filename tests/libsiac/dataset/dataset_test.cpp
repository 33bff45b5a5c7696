// A dataset in one process: what it finds, says, keeps and refuses.
#include "dataset/datasets.h"
#include "mesh/written_cells.h"

#include <gmock/gmock.h>

namespace {

using namespace datasets;
using testing::HasSubstr;

TEST(Dataset, GivesTheDefinitionsSamplesWithoutBeingToldTheDegree) {
  for (const std::vector<int>& elements : {std::vector{14}, {13, 11}}) {
    const Problem problem = Problem(elements, 2, false).Project(Wave);
    const Dataset dataset = Holding(problem);
    Interpret(dataset);
    EXPECT_EQ(Describe(dataset).degree[0], 2);
    EXPECT_LT(filtering::LargestDifference(Sample(dataset, problem), problem.Reference()), 1e-11);
    EXPECT_EQ(Warnings(dataset), "");
  }
}

TEST(Dataset, NamesItsOwnOptionsInMessagesWithCodes) {
  Problem problem = Problem({16, 14}, 2, true).Project(Wave);
  Dataset dataset = Holding(problem);
  Interpret(dataset);
  EXPECT_THAT(Said(dataset, SIAC_MESSAGE_NOT_PERIODIC), HasSubstr("Turn `periodic[0]` off"));

  problem.grid.periodic[0] = problem.grid.periodic[1] = 0;
  dataset = Holding(problem);
  Must(siac_dataset_add_metadata, dataset.get(), "SIAC_Basis", "Gauss Nodes");
  Interpret(dataset);
  EXPECT_THAT(Said(dataset, SIAC_MESSAGE_MISREAD), HasSubstr("`degree` 2, `basis` Legendre"));
  siac_dataset_clear_messages(dataset.get());
  EXPECT_EQ(siac_dataset_messages(dataset.get(), nullptr), 0);

  problem.Project([](const Point& x, int) { return std::exp(-std::pow(x[0] - 9.3, 2)); });
  problem.data[7] = NAN;
  dataset = Holding(problem);
  Interpret(dataset);
  Sample(dataset, problem);
  EXPECT_THAT(Said(dataset, SIAC_MESSAGE_NOT_FINITE), HasSubstr("'u' has 1 value that is NaN"));
  EXPECT_THAT(Said(dataset, SIAC_MESSAGE_UNRESOLVED), HasSubstr("Set `method` to 'Adaptive'"));
}

TEST(Dataset, PlansOnceForASeriesAndAgainForOtherOptions) {
  Problem problem = Problem({12, 9}, 1, false).Project(Wave);
  problem.options.method = SIAC_METHOD_COMPACT;
  const Dataset dataset = Empty();
  std::vector<bool> planned;
  for (int step = 0; step < 4; ++step) {
    problem.options.samples_per_element = step == 2 ? 3 : 2;
    siac_dataset_clear(dataset.get(), 0);
    siac_dataset_clear_messages(dataset.get());
    Must(siac_dataset_add_grid, dataset.get(), &problem.grid);
    AddArray(dataset, "u", problem.Randomize(step).data, 4);
    Interpret(dataset);
    EXPECT_EQ(Sample(dataset, problem), problem.Sample());
    planned.push_back(!Said(dataset, SIAC_MESSAGE_PLANNED).empty());
  }
  EXPECT_EQ(planned, (std::vector{true, false, true, false}));
}

TEST(Dataset, KeepsAFieldsPlanHoweverManyOthersAreMade) {
  Problem problem = Problem({12}, 1, false).Project(Wave);
  const Dataset dataset = Holding(problem);
  Interpret(dataset);
  const siac_plan_options first = problem.options;
  const Point point{3.3, 0, 0};
  const double expected = problem.Evaluate({point})[0];
  for (int samples = 1; samples < 30; ++samples) {
    double value = 0.0;
    siac_outputs outputs = siac_outputs_defaults();
    outputs.value = &value;
    Must(siac_dataset_evaluate, dataset.get(), 0, &first, 1, point.data(), &outputs, nullptr,
         nullptr);
    EXPECT_EQ(value, expected);
    for (int other = 0; other < (samples == 1 ? 20 : 1); ++other) {
      problem.options.samples_per_element = samples + other;
      Sample(dataset, problem);
    }
  }
}

TEST(Dataset, FindsTheElementsAgainIfAPromiseOfTheSameCellsIsBroken) {
  const Dataset dataset = Empty();
  for (const int count : {6, 4}) {
    const written::Cells cells = written::Write({count, 3}, {-1, 0, 1}, true);
    const siac_cells view = cells.View();
    const Values values(cells.PointCount(), 1.0);
    siac_dataset_clear(dataset.get(), 1);
    Must(siac_dataset_add_cells, dataset.get(), &view);
    AddArray(dataset, "u", values, 1, SIAC_CENTRING_POINTS);
    Interpret(dataset);
    siac_grid grid = siac_grid_defaults();
    Must(siac_dataset_grid, dataset.get(), &grid, nullptr);
    EXPECT_EQ(grid.elements[0], count);
  }
}

TEST(Dataset, TracesInSpaceOnARotatedImage) {
  // A constant velocity along z, on a plane whose axes are z and x.
  Values velocity;
  for (int element = 0; element < 6 * 5; ++element) {
    velocity.insert(velocity.end(), {0, 0, 2});
  }
  siac_block block = siac_block_defaults();
  block.counts[0] = 7;
  block.counts[1] = 6;
  const double direction[9] = {0, 1, 0, 0, 0, 1, 1, 0, 0};
  std::copy_n(direction, 9, block.direction);
  const Dataset dataset = Empty();
  Must(siac_dataset_add_block, dataset.get(), &block);
  AddArray(dataset, "v", velocity, 3);
  Interpret(dataset, 0);
  const double points[] = {1.5, 0, 2, /* off the plane: */ 1.5, 1, 2};
  siac_seeds seeds = siac_seeds_defaults(points, 2);
  seeds.direction = SIAC_DIRECTION_BOTH;
  siac_streamlines* lines = nullptr;
  Must(siac_dataset_trace, dataset.get(), &seeds, nullptr, nullptr, nullptr, &lines);
  ASSERT_EQ(siac_streamlines_count(lines), 4);
  const siac_line_point* line = nullptr;
  const int64_t count = siac_streamlines_points(lines, 0, &line);
  EXPECT_THAT(line[count - 1].point, testing::ElementsAre(testing::DoubleNear(1.5, 1e-12), 0, 6));
  EXPECT_NEAR(line[count - 1].time, 2, 1e-9);
  int64_t seed = 0;
  EXPECT_EQ(siac_streamlines_end(lines, 1, &seed), SIAC_END_WALL);
  EXPECT_EQ(siac_streamlines_end(lines, 3, &seed), SIAC_END_SEED_OUTSIDE);
  EXPECT_EQ(seed, 1);
  siac_streamlines_destroy(lines);
}

TEST(Dataset, WritesNoMoreOfAStructThanItsCallerKnows) {
  const Problem problem = Problem({8}, 2, false).Project(Wave);
  const Dataset dataset = Holding(problem);
  Interpret(dataset);
  siac_array_info info = siac_array_info_defaults();
  info.struct_size = offsetof(siac_array_info, components);
  info.components = -7;
  Must(siac_dataset_describe, dataset.get(), 0, &info);
  EXPECT_STREQ(info.name, "u");
  EXPECT_EQ(info.components, -7);
}

TEST(Dataset, RefusesMisuse) {
  const siac_status bad = SIAC_ERROR_ARGUMENT;
  const Problem problem = Problem({8}, 2, false).Project(Wave);
  const Dataset empty = Empty();
  const siac_array array = siac_array_defaults("u", problem.data.data(), 8, 3);
  EXPECT_TRUE(Fails(bad, "null", siac_dataset_add_grid, nullptr, &problem.grid));
  EXPECT_TRUE(Fails(bad, "null", siac_dataset_add_block, empty.get(), nullptr));
  EXPECT_TRUE(Fails(bad, "null", siac_dataset_add_cells, empty.get(), nullptr));
  EXPECT_TRUE(Fails(bad, "no piece", siac_dataset_add_array, empty.get(), &array));
  EXPECT_TRUE(Fails(bad, "empty", siac_dataset_interpret, empty.get(), nullptr, nullptr));
  EXPECT_TRUE(Fails(bad, "not interpreted", siac_dataset_sample, empty.get(), 0, nullptr, nullptr,
                    nullptr, nullptr));

  Dataset dataset = Holding(problem);
  siac_input_options options = siac_input_options_defaults();
  options.basis = 99;
  EXPECT_TRUE(Fails(bad, "`basis`", siac_dataset_interpret, dataset.get(), &options, nullptr));
  Interpret(dataset);
  EXPECT_TRUE(Fails(bad, "no array 1", siac_dataset_sample, dataset.get(), 1, nullptr, nullptr,
                    nullptr, nullptr));
  siac_peers peers = siac_peers_defaults();
  peers.count = 2;
  EXPECT_TRUE(Fails(bad, "lack a function", siac_dataset_set_peers, dataset.get(), &peers));
  Must(siac_dataset_add_metadata, dataset.get(), "SIAC_Degree", "2.5");
  EXPECT_TRUE(Fails(SIAC_ERROR_DATA, "SIAC_Degree", siac_dataset_interpret, dataset.get(), nullptr,
                    nullptr));

  dataset = Empty();
  Must(siac_dataset_add_grid, dataset.get(), &problem.grid);
  AddArray(dataset, "u", problem.data, 4);
  EXPECT_TRUE(Fails(SIAC_ERROR_DATA, "6 tuples for 8 cells", siac_dataset_interpret, dataset.get(),
                    nullptr, nullptr));
  EXPECT_TRUE(Fails(SIAC_ERROR_MEMORY, "A lot needs 1000000 GB", siac_peers_require_memory, nullptr,
                    1e15, "A lot", "Ask for less"));
}

} // namespace

// The settings that suit a dataset, and the Lagrange cells of a grid.
#include "dataset/datasets.h"

#include <gmock/gmock.h>

namespace {

using namespace datasets;

int Chosen(const Dataset& dataset, int wish) {
  int samples = 0;
  Must(siac_dataset_choose_samples, dataset.get(), wish, &samples);
  return samples;
}

TEST(Settings, TheHintOnFewSamplesComesOnceAndBadWishesAreRefused) {
  const Problem problem = Problem({5, 4}, 6, false).Project(Wave);
  const Dataset dataset = Holding(problem);
  int samples = 0;
  EXPECT_EQ(siac_dataset_choose_samples(dataset.get(), 0, &samples, nullptr), SIAC_ERROR_ARGUMENT);
  EXPECT_EQ(siac_dataset_uses_option(dataset.get(), "periodic[2]"), 1);
  Interpret(dataset, 6);
  EXPECT_EQ(siac_dataset_uses_option(dataset.get(), "periodic[2]"), 0);
  EXPECT_EQ(siac_dataset_uses_option(dataset.get(), nullptr), 1);
  EXPECT_EQ(siac_dataset_choose_samples(dataset.get(), -1, &samples, nullptr), SIAC_ERROR_ARGUMENT);
  EXPECT_EQ(siac_dataset_choose_samples(dataset.get(), 0, nullptr, nullptr), SIAC_ERROR_ARGUMENT);
  EXPECT_EQ(Chosen(dataset, 0), 9);
  for (const bool first : {true, false}) {
    siac_dataset_clear_messages(dataset.get());
    EXPECT_EQ(Chosen(dataset, 4), 4);
    EXPECT_EQ(Said(dataset, SIAC_MESSAGE_FEW_SAMPLES).empty(), !first);
  }
}

TEST(Settings, AGridsLagrangeCellsHaveTheSamplesAtTheirPoints) {
  const auto ramp = [](const Point& x, int) { return x[0] - 2 * x[1] + 3 * x[2]; };
  for (const std::vector<int>& elements : {std::vector{5}, {4, 3}, {2, 4, 3}}) {
    Problem problem = Problem(elements, 1, false).Project(ramp);
    const Dataset dataset = Holding(problem);
    siac_input_options options = siac_input_options_defaults();
    options.lagrange = options.degree = 1;
    Must(siac_dataset_interpret, dataset.get(), &options, nullptr);
    const int degree = problem.options.samples_per_element = Chosen(dataset, 0);
    int64_t counts[3];
    EXPECT_EQ(siac_dataset_count_cells(dataset.get(), 0, counts, nullptr, nullptr),
              SIAC_ERROR_ARGUMENT);
    Must(siac_dataset_count_cells, dataset.get(), degree, counts, nullptr);
    std::vector<Point> points(counts[0]);
    std::vector<int64_t> offsets(counts[1] + 1);
    std::vector<int64_t> connectivity(counts[2]);
    std::vector<unsigned char> types(counts[1]);
    Must(siac_dataset_write_cells, dataset.get(), degree, points[0].data(), offsets.data(),
         connectivity.data(), types.data(), nullptr);
    EXPECT_EQ(offsets.back(), counts[1] * std::pow(4, elements.size()));
    EXPECT_THAT(types, testing::Each(66 + 2 * elements.size()));
    const Values values = Sample(dataset, problem);
    ASSERT_EQ(values.size(), points.size());
    for (const int64_t point : connectivity) {
      EXPECT_NEAR(values.at(point), ramp(points.at(point), 0), 1e-11);
    }
  }
}

} // namespace

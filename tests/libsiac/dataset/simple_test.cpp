// The filter in one call.
#include "dataset/datasets.h"
#include "mesh/written_cells.h"

#include <siac/simple.h>

namespace {

using namespace datasets;

TEST(OneCall, FiltersAGridToTheKernelsOrder) {
  const double period = 2 * M_PI;
  std::vector<double> errors;
  for (const int n : {16, 32}) {
    const auto exact = [&](const Point& x) { return std::sin(period * x[0] / n); };
    Problem problem = Problem({n}, 2, true).Project([&](const Point& x, int) { return exact(x); });
    const int64_t elements = n;
    const double lower = 0;
    const int periodic = 1;
    Values values(4 * n + 1);
    Must(siac_filter_grid, 1, &elements, &lower, &period, &periodic, 2, SIAC_BASIS_LEGENDRE, 1,
         problem.data.data(), 4, values.data());
    errors.push_back(
        filtering::RmsDifference(values, filtering::Tabulate(problem.SamplePoints(), exact)));
  }
  EXPECT_GT(std::log2(errors[0] / errors[1]), 5);
}

TEST(OneCall, GivesBackAPolynomialAtTheCellsOwnPoints) {
  written::Cells cells = written::Write({7, 6}, {-1, 0, 1}, false);
  for (const bool shuffled : {false, true}) {
    if (shuffled) {
      std::mt19937 random(1);
      cells.ShufflePoints(random);
    }
    Values values;
    for (int64_t point = 0; point < cells.PointCount(); ++point) {
      const double* x = &cells.points[3 * point];
      values.insert(values.end(), {x[0] * x[0] - x[1], x[0] * x[1]});
    }
    Values filtered(values.size());
    Must(siac_filter_cells, cells.PointCount(), cells.points.data(), 42, 70, 9,
         shuffled ? cells.connectivity.data() : nullptr, nullptr, 2, values.data(),
         filtered.data());
    EXPECT_LT(filtering::LargestDifference(filtered, values), 1e-11);
  }
}

// Triangles of degree 2 with their nodes row by row, which is not VTK's order.
TEST(OneCall, FiltersASolversNodesAndKeepsTheMeshUntilItMoves) {
  constexpr int Count = 2 * 5 * 4;
  const int nodes = 6;
  const double within[6][2] = {{0, 0}, {0.5, 0}, {1, 0}, {0, 0.5}, {0.5, 0.5}, {0, 1}};
  Values x;
  Values y;
  for (int element = 0; element < Count; ++element) {
    const int upper = element % 2;
    const int row = element / 10;
    for (const auto& [r, s] : within) {
      y.push_back(row + (upper ? 1 - s : s));
      x.push_back((element / 2 % 5) + (upper ? 1 - r : r) + 0.3 * y.back());
    }
  }
  siac_workspace* workspace = nullptr;
  for (const double stretch : {1.0, 1.0, 2.0}) {
    Values values;
    for (size_t i = 0; i < x.size(); ++i) {
      x[i] *= stretch;
      values.push_back(x[i] * y[i] + (i / 6 % 2 ? 0.01 : -0.01));
    }
    Values kept(values.size());
    Values anew(values.size());
    Must(siac_filter_nodes, Count, 1, &nodes, x.data(), y.data(), nullptr, nullptr, 1,
         values.data(), kept.data(), &workspace);
    Must(siac_filter_nodes, Count, 1, &nodes, x.data(), y.data(), nullptr, nullptr, 1,
         values.data(), anew.data(), nullptr);
    EXPECT_EQ(kept, anew);
    EXPECT_NEAR(kept[6 * 25 + 1], x[6 * 25 + 1] * y[6 * 25 + 1], 1e-3);
    EXPECT_TRUE(Fails(SIAC_ERROR_DATA, "an index for each axis", siac_filter_nodes, Count / 2, 1,
                      std::array{12}.data(), x.data(), y.data(), nullptr, nullptr, 1, values.data(),
                      anew.data(), &workspace));
  }
  siac_workspace_destroy(workspace);
}

TEST(OneCall, WarnsThroughItsStatusAndRefusesBadArguments) {
  const Problem problem = Problem({16}, 2, false).Project(Wave);
  const auto filter = [&](int dimension, int basis, int components, siac_error* error) {
    Values values(65, NAN);
    const siac_status status = siac_filter_grid(
        dimension, problem.grid.elements, problem.grid.lower, problem.grid.upper, nullptr, 2, basis,
        components, problem.data.data(), 4, values.data(), error);
    EXPECT_EQ(std::isfinite(values[64]), status == SIAC_WARNING);
    return status;
  };
  EXPECT_TRUE(Fails(SIAC_WARNING, "probably misread", filter, 1, SIAC_BASIS_GAUSS_NODES, 1));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "dimension", filter, 4, 0, 1));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "0 components", filter, 1, 0, 0));
  Values numbers(12);
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "points_per_cell", siac_filter_cells, 4, numbers.data(), 2,
                    9, 4, nullptr, nullptr, 1, numbers.data(), numbers.data()));
}

} // namespace

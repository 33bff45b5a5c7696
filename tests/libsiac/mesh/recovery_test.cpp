// Recovering elements from points and cells.
#include "mesh/written_cells.h"
#include "support/status.h"

#include <siac/lattice.h>

#include <gmock/gmock.h>

#include <cmath>
#include <memory>

namespace {

using RecoveredMesh = std::unique_ptr<siac_mesh, void (*)(siac_mesh*)>;

RecoveredMesh Recover(const siac_cells& view, siac_centring centring = SIAC_CENTRING_POINTS) {
  const siac_cells* piece = &view;
  siac_mesh* mesh = nullptr;
  Must(siac_mesh_create, &piece, 1, centring, nullptr, &mesh);
  return {mesh, siac_mesh_destroy};
}

testing::AssertionResult IsRefused(const siac_cells& view, siac_status status, const char* cause) {
  const siac_cells* piece = &view;
  siac_mesh* mesh = nullptr;
  return Fails(status, cause, siac_mesh_create, &piece, 1, SIAC_CENTRING_POINTS, nullptr, &mesh);
}

std::vector<double> Gathered(const RecoveredMesh& mesh, const std::vector<double>& values,
                             size_t count) {
  std::vector<double> gathered(count);
  const void* piece = values.data();
  Must(siac_mesh_gather, mesh.get(), &piece, SIAC_TYPE_DOUBLE, 1, gathered.data(), nullptr);
  return gathered;
}

void ExpectRecovery(const std::vector<int>& elements, const std::vector<double>& nodes,
                    bool patches, bool shuffled) {
  written::Cells cells = written::Write(elements, nodes, patches);
  std::vector<double> expected(cells.PointCount());
  std::iota(expected.begin(), expected.end(), 0);
  std::vector<double> values = expected;
  std::mt19937 random(1);
  if (shuffled) {
    const std::vector<int64_t> renumbered = cells.ShufflePoints(random);
    for (size_t point = 0; point < values.size(); ++point) {
      values[renumbered[point]] = expected[point];
    }
  }
  for (double& x : cells.points) {
    x += std::uniform_real_distribution<>(-1e-8, 1e-8)(random);
  }
  const RecoveredMesh mesh = Recover(cells.View());
  const siac_grid& grid = *siac_mesh_grid(mesh.get());
  ASSERT_EQ(grid.dimension, static_cast<int>(elements.size()));
  for (int axis = 0; axis < grid.dimension; ++axis) {
    EXPECT_EQ(grid.elements[axis], elements[axis]);
    EXPECT_EQ(grid.edges[axis], nullptr);
    EXPECT_NEAR(grid.lower[axis], 0, 1e-7);
    EXPECT_NEAR(grid.upper[axis], elements[axis] / 2.0, 1e-7);
    const siac_nodes& found = *siac_mesh_nodes(mesh.get());
    EXPECT_THAT(std::vector<double>(found.position[axis], found.position[axis] + found.count[axis]),
                testing::Pointwise(testing::DoubleNear(1e-15), nodes));
  }
  EXPECT_FALSE(siac_mesh_is_merged(mesh.get()));
  EXPECT_EQ(Gathered(mesh, values, values.size()), expected);
}

TEST(Mesh, PlacesEveryNodeByItsCoordinates) {
  const std::vector<std::vector<double>> families{{-1, 1},
                                                  {-1, -std::sqrt(0.2), std::sqrt(0.2), 1},
                                                  {-1, -0.5, 0.5, 1},
                                                  {-std::sqrt(0.6), 0, std::sqrt(0.6)}};
  for (const std::vector<int>& elements : {std::vector{7}, {4, 3}, {3, 1, 2}, {150, 30}}) {
    for (const std::vector<double>& nodes : families) {
      for (const int variant : {0, 1, 2, 3}) {
        SCOPED_TRACE(testing::Message() << elements.size() << "D, " << nodes[1] << ", " << variant);
        ExpectRecovery(elements, nodes, variant & 1, variant & 2);
      }
    }
  }
}

TEST(Mesh, TakesEachCellForAnElementWhenValuesAreInCells) {
  const written::Cells cells = written::Write({2, 1}, {-1, 0, 1}, true);
  const RecoveredMesh mesh = Recover(cells.View(), SIAC_CENTRING_CELLS);
  EXPECT_THAT(Gathered(mesh, {0, 1, 2, 3, 4, 5, 6, 7}, 8),
              testing::ElementsAre(0, 1, 4, 5, 2, 3, 6, 7));
}

TEST(Mesh, NoticesMergedPoints) {
  const RecoveredMesh mesh = Recover(written::Write({1, 1}, {-1, -0.5, 0, 0.5, 1}, true).View());
  EXPECT_TRUE(siac_mesh_is_merged(mesh.get()));
  EXPECT_EQ(siac_mesh_grid(mesh.get())->elements[1], 4);
}

TEST(Mesh, RefusesAnyOneMovedPointOrMissingElement) {
  const written::Cells whole = written::Write({3, 2}, {-1, 0, 1}, false);
  for (size_t number = 0; number < whole.points.size(); ++number) {
    written::Cells cells = whole;
    cells.points[number] += 0.002;
    EXPECT_TRUE(IsRefused(cells.View(), SIAC_ERROR_UNSUPPORTED, "curved")) << number;
    cells.points[number] = number % 2 ? NAN : INFINITY;
    EXPECT_TRUE(IsRefused(cells.View(), SIAC_ERROR_DATA, "not finite")) << number;
  }
  for (size_t cell = 0; cell < whole.types.size(); ++cell) {
    std::vector<unsigned char> skipped(whole.types.size());
    skipped[cell] = 1;
    siac_cells view = whole.View();
    view.skipped = skipped.data();
    EXPECT_TRUE(IsRefused(view, SIAC_ERROR_UNSUPPORTED, "holes")) << cell;
  }
}

// The sanitizers watch over this one.
TEST(Mesh, SurvivesDamagedCells) {
  std::mt19937 random(2);
  const std::array<int64_t, 6> indices{-1, 0, 5, 54, INT64_MAX, INT64_MIN};
  const std::array<double, 6> coordinates{0, 0.25, 1e308, -1e308, 1e-320, NAN};
  int refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    written::Cells cells = written::Write({3, 2}, {-1, 0, 1}, trial % 2);
    const auto any = [&](auto& numbers) -> auto& { return numbers[random() % numbers.size()]; };
    for (int damage = 0; damage <= trial % 3; ++damage) {
      if (random() % 2) {
        any(random() % 2 ? cells.offsets : cells.connectivity) = any(indices);
      } else {
        any(cells.points) = any(coordinates);
      }
    }
    const siac_cells view = cells.View();
    const siac_cells* piece = &view;
    siac_mesh* mesh = nullptr;
    const siac_status status =
        siac_mesh_create(&piece, 1, siac_centring(trial / 2 % 2), nullptr, &mesh, nullptr);
    EXPECT_EQ(status == SIAC_OK, mesh != nullptr);
    refused += status != SIAC_OK;
    siac_mesh_destroy(mesh);
  }
  EXPECT_GT(refused, 2500);
}

TEST(Mesh, RefusesBadArguments) {
  siac_mesh* mesh = nullptr;
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "no piece", siac_mesh_create, nullptr, 1,
                    SIAC_CENTRING_POINTS, nullptr, &mesh));
  EXPECT_TRUE(IsRefused(siac_cells_defaults(), SIAC_ERROR_UNSUPPORTED, "empty"));
  const written::Cells cells = written::Write({2}, {-1, 1}, false);
  siac_cells view = cells.View();
  view.index_size = 2;
  EXPECT_TRUE(IsRefused(view, SIAC_ERROR_ARGUMENT, "index size"));
}

TEST(Lattice, SnapsRoundedEdgesAndCentresToStretches) {
  std::vector<double> exact{0};
  std::vector<double> centres;
  for (int element = 0; element < 900; ++element) {
    exact.push_back(exact.back() + (element < 600 ? 0.1 : 0.3));
    centres.push_back(static_cast<float>((exact[element] + exact.back()) / 2));
  }
  const std::vector<float> rounded(exact.begin(), exact.end());
  std::vector<double> edges(rounded.begin(), rounded.end());
  int uniform = 1;
  Must(siac_lattice_snap, edges.data(), 900, 6e-8, &uniform);
  EXPECT_FALSE(uniform);
  EXPECT_THAT(edges, testing::Pointwise(testing::DoubleNear(1e-10), exact));
  Must(siac_lattice_snap_centres, centres.data(), 900, 6e-8, edges.data(), &uniform);
  EXPECT_THAT(edges, testing::Pointwise(testing::DoubleNear(3e-5), exact));
  EXPECT_NEAR(edges[1] - edges[0], edges[600] - edges[599], 1e-13);
}

TEST(Lattice, RefusesGradualStretching) {
  for (const double growth : {1e-4, 1e-2, 0.3}) {
    std::vector<double> x(40);
    for (size_t i = 0; i < x.size(); ++i) {
      x[i] = std::pow(1 + growth, i) - 1;
    }
    std::vector<double> edges(41);
    int uniform = 0;
    EXPECT_TRUE(Fails(SIAC_ERROR_UNSUPPORTED, "smoothly stretched", siac_lattice_snap_centres,
                      x.data(), 40, 1e-16, edges.data(), &uniform));
    EXPECT_TRUE(Fails(SIAC_ERROR_UNSUPPORTED, "changes gradually", siac_lattice_snap, x.data(), 39,
                      1e-16, &uniform));
  }
}

TEST(Lattice, SeparatesARotatedGridAndRefusesABentOne) {
  std::vector<double> points;
  for (const double y : {0.0, 2.0, 4.0}) {
    for (const double x : {1.0, 2.0}) {
      points.insert(points.end(), {0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, 7});
    }
  }
  const std::array<int64_t, 3> counts{2, 3, 1};
  std::array<double, 9> direction{};
  std::array<double, 6> found{};
  const std::array<double*, 3> coordinates{&found[0], &found[2], &found[5]};
  Must(siac_lattice_separate, points.data(), SIAC_TYPE_DOUBLE, counts.data(), 1e-16,
       direction.data(), coordinates.data());
  const auto near = testing::DoubleNear(1e-14);
  EXPECT_THAT(found, testing::Pointwise(near, std::vector<double>{1, 2, 0, 2, 4, 7}));
  EXPECT_THAT(direction,
              testing::Pointwise(near, std::vector<double>{0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1}));
  points.back() += 0.01;
  EXPECT_TRUE(Fails(SIAC_ERROR_UNSUPPORTED, "curved", siac_lattice_separate, points.data(),
                    SIAC_TYPE_DOUBLE, counts.data(), 1e-16, direction.data(), coordinates.data()));
}

} // namespace

// Meshes and degrees of data that are spread over several processes, here threads.
#include "mesh/written_cells.h"
#include "support/processes.h"
#include "support/status.h"

#include <gmock/gmock.h>

#include <memory>

namespace {

// Of the cells whose index leaves the rank as its remainder; ranks beyond the `holders` get none.
std::shared_ptr<siac_mesh> RecoverShare(const written::Cells& cells, int rank, int holders,
                                        const siac_peers* peers) {
  std::vector<unsigned char> skipped(cells.types.size());
  for (size_t cell = 0; cell < skipped.size(); ++cell) {
    skipped[cell] = static_cast<int>(cell % holders) != rank;
  }
  siac_cells view = cells.View();
  view.skipped = skipped.data();
  const siac_cells* piece = &view;
  siac_mesh* mesh = nullptr;
  Must(siac_mesh_create_shared, &piece, rank < holders ? 1 : 0, SIAC_CENTRING_POINTS, peers,
       nullptr, &mesh);
  return {mesh, siac_mesh_destroy};
}

TEST(Sharing, EachProcessGetsTheWholeGridAndKeepsItsOwnElements) {
  const written::Cells cells = written::Write({5, 4, 2}, {-1, 0, 1}, false);
  std::vector<double> values(cells.PointCount());
  std::iota(values.begin(), values.end(), 0);
  const auto failures = Processes().Run(4, [&](int rank, const siac_peers* peers) {
    const auto mesh = RecoverShare(cells, rank, 3, peers);
    EXPECT_THAT(siac_mesh_grid(mesh.get())->elements, testing::ElementsAre(5, 4, 2));
    EXPECT_THAT(siac_mesh_grid(mesh.get())->upper, testing::ElementsAre(2.5, 2, 1));
    const int64_t* places = nullptr;
    const int64_t count = siac_mesh_places(mesh.get(), &places);
    ASSERT_EQ(count, (std::array{14, 13, 13, 0}[rank]));
    std::vector<double> gathered(27 * count + 1);
    const void* piece = values.data();
    Must(siac_mesh_gather, mesh.get(), &piece, SIAC_TYPE_DOUBLE, 1, gathered.data(), nullptr);
    for (int64_t i = 0; i < 27 * count; ++i) {
      ASSERT_EQ(places[i / 27], 3 * (i / 27) + rank);
      ASSERT_EQ(gathered[i], 27 * places[i / 27] + i % 27);
    }
  });
  EXPECT_THAT(failures, testing::Each(""));
}

TEST(Sharing, AFailureOnOneProcessEndsTheOthers) {
  written::Cells cells = written::Write({4, 4}, {-1, 0, 1}, false);
  cells.points[3 * (9 * 7 + 4)] += 0.05;
  const auto failures = Processes().Run(
      3, [&](int rank, const siac_peers* peers) { RecoverShare(cells, rank, 3, peers); });
  EXPECT_THAT(failures, testing::ElementsAre(testing::HasSubstr("Another process"),
                                             testing::HasSubstr("curved"),
                                             testing::HasSubstr("Another process")));
}

TEST(Sharing, ProcessesMustHaveTheSameNodes) {
  const auto failures = Processes().Run(2, [&](int rank, const siac_peers* peers) {
    RecoverShare(written::Write({4}, {-1, 0.2 * rank, 1}, false), rank, 2, peers);
  });
  EXPECT_THAT(failures, testing::Each(testing::HasSubstr("nodes in different places")));
}

// Alone, the first would find degree 0, and the second would take its noise for degree 4.
TEST(Sharing, TheDegreeIsThatOfAllTheValuesTogether) {
  const std::vector<std::vector<double>> values{
      {1, 1, 1, 1, 1}, {1e-18, -3e-18, 2e-18, 0, 4e-18}, {4, 1, 0, 1, 4}};
  const auto failures = Processes().Run(3, [&](int rank, const siac_peers* peers) {
    const siac_grid grid = siac_grid_defaults();
    const siac_nodes nodes = siac_nodes_defaults(5);
    const siac_coefficients own = siac_coefficients_defaults(values[rank].data());
    int degree = -1;
    Must(siac_nodal_degree_shared, &grid, &nodes, &own, 1e-16, peers, nullptr, &degree);
    EXPECT_EQ(degree, 2);
  });
  EXPECT_THAT(failures, testing::Each(""));
}

} // namespace

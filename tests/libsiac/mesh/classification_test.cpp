// Finding elements of any shape, and telling the kinds of mesh apart.
#include "mesh/any_cells.h"
#include "support/processes.h"
#include "support/status.h"

#include <gmock/gmock.h>

#include <memory>

namespace {

using written::AnyMesh;
using written::Point;

std::shared_ptr<siac_mesh> Classified(const siac_cells& view, const siac_peers* peers = nullptr,
                                      siac_centring centring = SIAC_CENTRING_POINTS) {
  const siac_cells* piece = &view;
  siac_mesh* mesh = nullptr;
  Must(siac_mesh_recover, &piece, 1, centring, peers, nullptr, &mesh);
  return {mesh, siac_mesh_destroy};
}

siac_mesh_kind KindOf(const written::Cells& cells) {
  return siac_mesh_classification(Classified(cells.View()).get(), nullptr);
}

struct MeshFamily {
  const char* name;
  AnyMesh mesh;
  siac_mesh_kind kind;
  const char* reason;
};

std::vector<MeshFamily> MeshFamilies() {
  using namespace written;
  const auto grid = [](Shape shape) { return AnyMesh::Grid(shape, {4, 3, 2}); };
  const auto corner = [](Point x) { return x[0] > 0.5 && x[1] > 0.6; };
  const auto left = [](Point x) { return x[0] < 0.5; };
  const auto right = [](Point x) { return x[0] > 0.5; };
  const auto stretch = [](Point x) { return Point{std::expm1(x[0]), x[1], x[2]}; };
  const auto upright = [](Point x) { return Point{x[0], 7, x[1]}; };
  const auto dome = [](Point x) { return Point{x[0], x[1], x[0] * x[0] + x[1] * x[1]}; };
  AnyMesh uneven = grid(Quadrilateral);
  for (Element& element : uneven.elements) {
    element.order = left(element.corners[0]) ? 3 : 4;
  }
  const siac_mesh_kind general = SIAC_MESH_GENERAL;
  const siac_mesh_kind split = SIAC_MESH_SPLIT_BOXES;
  return {{"squares", grid(Quadrilateral), SIAC_MESH_CARTESIAN, nullptr},
          {"cubes", grid(Hexahedron), SIAC_MESH_CARTESIAN, nullptr},
          {"split squares", grid(Triangle), split, "triangles"},
          {"upright split squares", grid(Triangle).Move(upright), split, "triangles"},
          {"split cubes", grid(Tetrahedron), split, "tetrahedra"},
          {"cubes of wedges", grid(Wedge), split, "wedges"},
          {"some split", grid(Triangle).Remove(left).Add(grid(Quadrilateral).Remove(right)), split,
           "triangles"},
          {"triangles", grid(Triangle).Jiggle(0.05), general, "triangles"},
          {"a hole", grid(Triangle).Remove(corner), general, "triangles"},
          {"a layer", grid(Triangle).Move(stretch), general, "triangles"},
          {"curved", grid(Triangle).Bend(Sector), general, "triangles"},
          {"a rotated plane", grid(Triangle).Move(Rotated), general, "triangles"},
          {"tetrahedra", grid(Tetrahedron).Jiggle(0.05), general, "tetrahedra"},
          {"curved wedges", grid(Wedge).Bend(Sector), general, "wedges"},
          {"quadrilaterals", grid(Quadrilateral).Jiggle(0.05), general, "skewed"},
          {"stretched", grid(Quadrilateral).Move(stretch), general, "gradually"},
          {"stretched lines", grid(Line).Move(stretch), general, "gradually"},
          {"a sector", grid(Quadrilateral).Bend(Sector), general, "curved"},
          {"a surface", grid(Quadrilateral).Bend(dome), general, "curved"},
          {"an L", grid(Quadrilateral).Remove(corner), general, "holes"},
          {"refined", grid(Quadrilateral).Refine(corner), general, "AMR"},
          {"refined cubes", grid(Hexahedron).Refine(corner), general, "AMR"},
          {"a shell", grid(Hexahedron).Bend(Sector), general, "curved"},
          {"differing degree", uneven, general, "degree varies"}};
}

TEST(Classification, FindsTheKindAndTheElementsOfEveryFamily) {
  std::mt19937 random(1);
  for (const MeshFamily& family : MeshFamilies()) {
    for (const int order : {2, 3}) {
      SCOPED_TRACE(testing::Message() << family.name << ", order " << order);
      written::AnyCells cells = written::Write(family.mesh, order);
      cells.ShufflePoints(random);
      const siac_cells view = cells.View();
      const auto mesh = Classified(view);
      const char* reason = "";
      EXPECT_EQ(siac_mesh_classification(mesh.get(), &reason), family.kind);
      EXPECT_EQ(siac_mesh_element_count(mesh.get()), family.mesh.elements.size());
      EXPECT_FALSE(siac_mesh_is_merged(mesh.get()));
      ASSERT_EQ(reason == nullptr, family.reason == nullptr);
      if (reason) {
        EXPECT_THAT(reason, testing::HasSubstr(family.reason));
        const siac_cells* piece = &view;
        siac_mesh* refused = nullptr;
        EXPECT_TRUE(Fails(SIAC_ERROR_UNSUPPORTED, reason, siac_mesh_create, &piece, 1,
                          SIAC_CENTRING_POINTS, nullptr, &refused));
      }
      const auto ofCells = Classified(view, nullptr, SIAC_CENTRING_CELLS);
      EXPECT_EQ(siac_mesh_element_count(ofCells.get()), view.cell_count);
    }
  }
}

TEST(Classification, EveryProcessReachesTheSameKindAndReason) {
  for (const MeshFamily& family : MeshFamilies()) {
    SCOPED_TRACE(family.name);
    const written::AnyCells cells = written::Write(family.mesh, 2);
    std::vector<std::string> reasons(4);
    std::vector<int64_t> counts(4);
    const auto failures = Processes().Run(4, [&](int rank, const siac_peers* peers) {
      std::vector<unsigned char> skipped;
      for (size_t cell = 0; cell < cells.types.size(); ++cell) {
        const int element = cells.elementOf[cells.connectivity[cells.offsets[cell]]];
        skipped.push_back(1 + 3 * element / static_cast<int>(family.mesh.elements.size()) != rank);
      }
      siac_cells view = cells.View();
      view.skipped = skipped.data();
      const auto mesh = Classified(view, peers);
      const char* reason = nullptr;
      EXPECT_EQ(siac_mesh_classification(mesh.get(), &reason), family.kind) << family.name;
      reasons[rank] = reason ? reason : "";
      counts[rank] = siac_mesh_element_count(mesh.get());
    });
    EXPECT_THAT(failures, testing::Each(""));
    EXPECT_THAT(reasons, testing::Each(reasons[0]));
    EXPECT_EQ(std::accumulate(counts.begin(), counts.end(), int64_t{0}),
              family.mesh.elements.size());
  }
}

TEST(Classification, FindsTheGridOfCrossedSquaresUnlessATriangleIsMissing) {
  AnyMesh crossed;
  for (const written::Element& square : AnyMesh::Grid(written::Quadrilateral, {5, 3, 1}).elements) {
    for (int side = 0; side < 4; ++side) {
      crossed.elements.push_back(
          {written::Triangle,
           {square.corners[side], square.corners[(side + 1) % 4], square.At({0.5, 0.5, 0})}});
    }
  }
  const auto mesh = Classified(written::Write(crossed, 1).View());
  ASSERT_EQ(siac_mesh_classification(mesh.get(), nullptr), SIAC_MESH_SPLIT_BOXES);
  EXPECT_THAT(siac_mesh_grid(mesh.get())->elements, testing::ElementsAre(5, 3, 1));
  crossed.elements.erase(crossed.elements.begin() + 30);
  EXPECT_EQ(KindOf(written::Write(crossed, 1)), SIAC_MESH_GENERAL);
}

TEST(Classification, ReadsPolygonsAndPolyhedraThatAreBoxes) {
  for (const auto& [shape, type] :
       {std::pair{written::Quadrilateral, 7}, {written::Hexahedron, 42}}) {
    AnyMesh mesh = AnyMesh::Grid(shape, 3);
    for (const siac_mesh_kind kind : {SIAC_MESH_CARTESIAN, SIAC_MESH_GENERAL}) {
      written::AnyCells cells = written::Write(mesh, 1);
      std::fill(cells.types.begin(), cells.types.end(), type);
      if (type == 42) {
        std::swap(cells.connectivity[1], cells.connectivity[6]);
      }
      EXPECT_EQ(KindOf(cells), kind);
      mesh.elements.pop_back();
    }
  }
}

TEST(Classification, NoShapeIsAnErrorButDamageIs) {
  const written::AnyCells whole = written::Write(AnyMesh::Grid(written::Triangle, 3), 2);
  for (int type = 0; type < 256; ++type) {
    written::Cells cells = whole;
    cells.types[4] = type;
    EXPECT_EQ(KindOf(cells),
              type == 22 || type == 69 ? SIAC_MESH_SPLIT_BOXES : SIAC_MESH_UNSUPPORTED)
        << type;
  }
  EXPECT_EQ(KindOf({}), SIAC_MESH_UNSUPPORTED);
  written::Cells twisted = written::Write(AnyMesh::Grid(written::Quadrilateral, 3).Jiggle(0.05), 1);
  std::swap(twisted.connectivity[0], twisted.connectivity[1]);
  EXPECT_EQ(KindOf(twisted), SIAC_MESH_UNSUPPORTED);
  written::Cells damaged = whole;
  damaged.points[7] = NAN;
  EXPECT_THAT([&] { KindOf(damaged); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("not finite")));
  damaged.connectivity[3] = -1;
  EXPECT_THAT([&] { KindOf(damaged); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("does not exist")));
}

// The sanitizers watch over this one.
TEST(Classification, SurvivesDamagedCells) {
  std::mt19937 random(3);
  const std::array<int64_t, 6> indices{-1, 0, 5, 17, INT64_MAX, INT64_MIN};
  const std::array<double, 6> coordinates{0, 0.25, 1e308, -1e308, 1e-320, NAN};
  std::map<int, int> outcomes;
  for (int trial = 0; trial < 900; ++trial) {
    written::Cells cells = written::Write(AnyMesh::Grid(written::Shape(trial % 6), {2, 1, 1}),
                                          1 + trial / 6 % 3, trial / 18 % 2);
    const auto any = [&](auto& numbers) -> auto& { return numbers[random() % numbers.size()]; };
    if (random() % 2) {
      any(random() % 4 ? cells.connectivity : cells.offsets) = any(indices);
    } else {
      any(cells.points) = any(coordinates);
    }
    const siac_cells view = cells.View();
    const siac_cells* piece = &view;
    siac_mesh* mesh = nullptr;
    const siac_status status =
        siac_mesh_recover(&piece, 1, SIAC_CENTRING_POINTS, nullptr, nullptr, &mesh, nullptr);
    ASSERT_EQ(status, mesh ? SIAC_OK : SIAC_ERROR_DATA) << trial;
    ++outcomes[mesh ? siac_mesh_classification(mesh, nullptr) : -1];
    siac_mesh_destroy(mesh);
  }
  EXPECT_EQ(outcomes.size(), 5);
}

TEST(Classification, TheGettersAcceptANullMesh) {
  std::array<int, 3> directions{1, 1, 1};
  Point corner{1, 1, 1};
  const int64_t place = 0;
  const int64_t* places = &place;
  siac_mesh_placement(nullptr, directions.data(), corner.data());
  EXPECT_THAT(directions, testing::Each(0));
  EXPECT_THAT(corner, testing::Each(0));
  EXPECT_EQ(siac_mesh_places(nullptr, &places), 0);
  EXPECT_EQ(places, nullptr);
  EXPECT_EQ(siac_mesh_grid(nullptr), nullptr);
  EXPECT_EQ(siac_mesh_nodes(nullptr), nullptr);
  EXPECT_EQ(siac_mesh_is_merged(nullptr), 0);
  EXPECT_EQ(siac_mesh_element_count(nullptr), 0);
  EXPECT_EQ(siac_mesh_classification(nullptr, nullptr), SIAC_MESH_UNSUPPORTED);
}

} // namespace

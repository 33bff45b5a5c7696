// What a C caller is told about cells and nodes that come from a file.
#include "fem/filtering.h"

#include <siac/fe_meshing.h>
#include <siac/relaxation.h>

#include <gmock/gmock.h>

namespace fem {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Cells on the points of the unit cube, which run with x fastest.
struct CellsOfCube {
  CellsOfCube(std::initializer_list<std::pair<unsigned char, std::vector<int32_t>>> cells) {
    for (const auto& [type, points] : cells) {
      Types.push_back(type);
      Connectivity.insert(Connectivity.end(), points.begin(), points.end());
      Offsets.push_back(Connectivity.size());
    }
    Skipped.resize(Types.size());
  }

  const siac_cells* View() {
    static const float points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0,
                                   0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    Cells = {sizeof Cells,
             8,
             points,
             SIAC_TYPE_FLOAT,
             4,
             int64_t(Types.size()),
             Offsets.data(),
             Offsets.back(),
             Connectivity.data(),
             Types.data(),
             Skipped.data(),
             {}};
    return &Cells;
  }

  // The types of the elements, and then their nodes.
  std::vector<int64_t> Elements() {
    siac_fe_mesh* mesh = nullptr;
    Must(siac_fe_mesh_create_from_cells, View(), &mesh);
    EXPECT_EQ(Values(mesh->coordinates + 18, mesh->coordinates + 21), (Values{0, 1, 1}));
    std::vector<int64_t> numbers(mesh->cell_types, mesh->cell_types + mesh->cell_count);
    numbers.insert(numbers.end(), mesh->connectivity, mesh->connectivity + mesh->connectivity_size);
    siac_fe_mesh_destroy(mesh);
    return numbers;
  }

  testing::AssertionResult Refused(siac_status status, const char* text) {
    siac_fe_mesh* mesh = nullptr;
    return Fails(status, text, siac_fe_mesh_create_from_cells, View(), &mesh);
  }

  siac_cells Cells{};
  std::vector<unsigned char> Types, Skipped;
  std::vector<int32_t> Offsets{0}, Connectivity;
};

TEST(FromCells, FindsTheElementsOfTheHighestDimension) {
  CellsOfCube cells{{11, {0, 1, 2, 3, 4, 5, 6, 7}}, {8, {0, 1, 2, 3}}, {7, {4, 5, 6}}, {3, {0, 4}}};
  EXPECT_THAT(cells.Elements(), ElementsAre(12, 0, 1, 3, 2, 4, 5, 7, 6));
  cells.Skipped[0] = 1;
  EXPECT_THAT(cells.Elements(), ElementsAre(9, 5, 0, 1, 3, 2, 4, 5, 6));
  EXPECT_THAT((CellsOfCube{{6, {0, 1, 2, 2, 3, 4}}}.Elements()),
              ElementsAre(5, 5, 0, 1, 2, 2, 3, 4));
  EXPECT_THAT((CellsOfCube{{4, {0, 1, 1, 3}}}.Elements()), ElementsAre(3, 3, 0, 1, 1, 3));
  EXPECT_THAT((CellsOfCube{{68, {0, 3, 1}}}.Elements()), ElementsAre(21, 0, 3, 1));
}

TEST(FromCells, RefusesWhatIsNoElement) {
  const siac_status unsupported = SIAC_ERROR_UNSUPPORTED;
  EXPECT_TRUE((CellsOfCube{{14, {0, 1, 3, 2, 4}}}.Refused(unsupported, "pyramid with 5")));
  EXPECT_TRUE((CellsOfCube{{42, {0, 1, 2, 4}}}.Refused(unsupported, "polyhedron")));
  EXPECT_TRUE((CellsOfCube{{75, {0, 1, 2}}}.Refused(unsupported, "Bezier")));
  EXPECT_TRUE((CellsOfCube{{5, {0, 1}}}.Refused(unsupported, "triangle with 2")));
  EXPECT_TRUE((CellsOfCube{{3, {0, 1}}, {200, {1, 3}}}.Refused(unsupported, "unknown")));
  EXPECT_TRUE((CellsOfCube{{1, {0}}}.Refused(unsupported, "no lines")));
  EXPECT_TRUE((CellsOfCube{{3, {0, 8}}}.Refused(SIAC_ERROR_DATA, "Cell 0")));
}

std::string WarningAbout(const BoxMesh& mesh) {
  const siac_fe_mesh view = mesh.View();
  char warning[512] = "stale";
  Must(siac_fe_mesh_inspect, &view, warning, sizeof warning);
  return warning;
}

void Detach(BoxMesh& mesh, size_t entry) {
  const int64_t node = std::exchange(mesh.Connectivity[entry], mesh.NodeCount());
  for (int axis = 0; axis < 3; ++axis) {
    mesh.Coordinates.push_back(mesh.Coordinates[3 * node + axis]);
  }
}

TEST(InspectMesh, TellsSeamsAndDGDataFromConformingMeshes) {
  for (const CellKind& kind : CellKinds) {
    BoxMesh mesh = kind.UnitBox(4);
    EXPECT_EQ(WarningAbout(mesh), "") << kind.Type;
    Detach(mesh, 1);
    EXPECT_THAT(WarningAbout(mesh), HasSubstr("1 points lie on top")) << kind.Type;
    for (size_t entry = 0; entry < mesh.Connectivity.size(); ++entry) {
      Detach(mesh, entry);
    }
    const siac_fe_mesh view = mesh.View();
    char warning[1];
    EXPECT_TRUE(Fails(SIAC_ERROR_DATA, "do not share", siac_fe_mesh_inspect, &view, warning, 1));
  }
}

TEST(InspectMesh, FindsAHangingNode) {
  BoxMesh mesh = CellKinds[4].UnitBox(2);
  mesh.Types.pop_back();
  mesh.Connectivity = {0, 1, 7, 6, 1, 2, 5, 4, 4, 5, 8, 7};
  EXPECT_THAT(WarningAbout(mesh), HasSubstr("hanging nodes"));
}

// A wave along z, on nodes that have no x axis.
TEST(OnNodes, FindsThePeriodAndDampsAWaveByItsEigenvalue) {
  for (const int repeated : {0, 1}) {
    Edges z;
    Values wave;
    for (int i = 0; i < 8 + repeated; ++i) {
      z.push_back(5.0 + i / 8.0);
      wave.insert(wave.end(), 2, std::sin(2 * M_PI * z.back() + 1.0));
    }
    siac_grid nodes = {sizeof nodes, 3, {1, 1, 1}, {0, 1, 7 + repeated}, {}, {0, 1}, {}};
    nodes.edges[2] = z.data();
    siac_ends ends[3];
    Must(siac_differential_find_ends, &nodes, wave.data(), 1,
         siac_differential_tolerance(wave.data(), wave.size(), 1, SIAC_TYPE_DOUBLE), ends);
    EXPECT_THAT(ends, ElementsAre(SIAC_ENDS_EITHER, SIAC_ENDS_EITHER,
                                  repeated ? SIAC_ENDS_REPEATED : SIAC_ENDS_DISTINCT));

    siac_differential_options options = Options(0.1);
    options.repeated_ends[2] = repeated;
    siac_differential* filter = nullptr;
    Must(siac_differential_create_on_nodes, &nodes, &options, &filter);
    const double eigenvalue = 6 * 64 * (1 - std::sqrt(0.5)) / (2 + std::sqrt(0.5));
    EXPECT_LT(Gap(Apply({filter, siac_differential_destroy}, wave).Average, wave,
                  1 / (1 + 0.01 * eigenvalue)),
              1e-13);

    z[3] += 0.01;
    options.repeated_ends[2] = 0;
    EXPECT_TRUE(Fails(SIAC_ERROR_DATA, "along z", siac_differential_create_on_nodes, &nodes,
                      &options, &filter));
    nodes.dimension = 4;
    EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "dimension 4", siac_differential_find_ends, &nodes,
                      wave.data(), 1, 0.0, ends));
  }
}

TEST(Relaxation, SuggestsSettingsFromTheMeshAndTheSpeed) {
  const BoxMesh line(SIAC_FE_INTERVAL, {{1.0, 2.0, 6.0, 10.0}});
  const siac_fe_mesh mesh = line.View();
  const double velocity[] = {3.0, 0.0, 4.0};
  double found[3];
  Must(siac_relaxation_suggest, &mesh, velocity, found, found + 1, found + 2);
  EXPECT_LT(Gap(Values(found, found + 3), {0.6, 1.25, 0.08}), 1e-15);
}

} // namespace
} // namespace fem

// What the filter makes of bad input.
#include "fem/filtering.h"

namespace fem {
namespace {

testing::AssertionResult Refuses(const siac_fe_mesh& mesh, siac_status status, const char* text,
                                 const siac_differential_options& options = Options(0.0)) {
  siac_differential* filter = nullptr;
  const auto result =
      Fails(status, text, siac_differential_create, &mesh, &options, nullptr, &filter);
  EXPECT_EQ(filter, nullptr);
  return result;
}

TEST(DifferentialRefuses, DegenerateCellsOfEveryKind) {
  for (const CellKind& kind : CellKinds) {
    BoxMesh flat = kind.UnitBox(2);
    for (size_t at = 0; at < flat.Coordinates.size(); at += 3) {
      flat.Coordinates[at] = flat.Coordinates[at + 1];
    }
    EXPECT_TRUE(Refuses(flat.View(), SIAC_ERROR_DATA, "degenerate")) << kind.Type;
    BoxMesh collapsed = kind.UnitBox(2);
    collapsed.Connectivity[1] = collapsed.Connectivity[0];
    EXPECT_TRUE(Refuses(collapsed.View(), SIAC_ERROR_DATA, "degenerate")) << kind.Type;
  }
  BoxMesh bowTie = CellKinds[4].UnitBox(1);
  std::swap(bowTie.Connectivity[0], bowTie.Connectivity[1]);
  EXPECT_TRUE(Refuses(bowTie.View(), SIAC_ERROR_DATA, "folded"));
}

TEST(DifferentialRefuses, DamagedMeshes) {
  const BoxMesh good = CellKinds[4].UnitBox(2);
  BoxMesh mesh = good;
  mesh.Connectivity[3] = mesh.NodeCount();
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_DATA, "Cell 0 "));
  mesh.Connectivity.pop_back();
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_ARGUMENT, "Give the 16"));
  mesh.Types[1] = 13;
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_UNSUPPORTED, "type 13"));
  mesh.Types[1] = SIAC_FE_QUADRATIC_TRIANGLE;
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_UNSUPPORTED, "mixes"));
  mesh = good;
  mesh.Coordinates[4] = NAN;
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_DATA, "Node 1"));
  EXPECT_TRUE(Refuses(siac_fe_mesh_defaults(), SIAC_ERROR_ARGUMENT, "empty"));
}

TEST(DifferentialRefuses, PeriodicFacesThatDoNotMatch) {
  BoxMesh mesh = CellKinds[4].UnitBox(2);
  mesh.Periodic[0] = 1;
  mesh.Coordinates[3 * 5 + 1] += 0.01;
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_DATA, "matching nodes"));
  BoxMesh diamond = CellKinds[4].UnitBox(1);
  diamond.Periodic[0] = 1;
  diamond.Coordinates = {0, -1, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0};
  EXPECT_TRUE(Refuses(diamond.View(), SIAC_ERROR_DATA, "flat faces"));
}

TEST(DifferentialRefuses, BadOptions) {
  const BoxMesh mesh = CellKinds[0].UnitBox(4);
  for (double radius : {-1.0, double(NAN), double(INFINITY)}) {
    EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_ARGUMENT, "radius", Options(radius)));
  }
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_NUMERICAL, "much larger", Options(1e9)));
  EXPECT_TRUE(Refuses(mesh.View(), SIAC_ERROR_ARGUMENT, "unknown",
                      Options(0.1, siac_differential_boundary(3))));
  siac_grid grid = siac_grid_defaults();
  siac_differential* filter = nullptr;
  const siac_differential_options wide = Options(1e200);
  EXPECT_TRUE(Fails(SIAC_ERROR_NUMERICAL, "much larger", siac_differential_create_on_grid, &grid,
                    &wide, &filter));
  grid.dimension = 3;
  std::fill_n(grid.elements, 3, 2000);
  EXPECT_TRUE(Fails(SIAC_ERROR_UNSUPPORTED, "nodes", siac_differential_create_on_grid, &grid,
                    nullptr, &filter));
  EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "no place", siac_differential_create_on_grid, &grid,
                    nullptr, nullptr));
}

TEST(DifferentialRefuses, BadFields) {
  const Filter filter = OnGrid({EvenEdges(2)}, {}, true, Options(0.1));
  const Values values{0.0, NAN, 0.0};
  siac_differential_fields fields = siac_differential_fields_defaults(values.data());
  EXPECT_TRUE(
      Fails(SIAC_ERROR_DATA, "node 1", siac_differential_apply, filter.get(), &fields, nullptr));
  fields.order = -1;
  EXPECT_TRUE(
      Fails(SIAC_ERROR_ARGUMENT, "order", siac_differential_apply, filter.get(), &fields, nullptr));
  EXPECT_TRUE(
      Fails(SIAC_ERROR_ARGUMENT, "null", siac_differential_apply, nullptr, &fields, nullptr));
}

TEST(Differential, ProgressRisesAndAnAbortEndsTheCall) {
  siac_differential_options options = Options(0.2);
  options.solver = SIAC_DIFFERENTIAL_ITERATIVE;
  const std::vector<Edges> axes(2, EvenEdges(8));
  const Values values = Noise(81);
  for (const Filter& filter :
       {OnMesh(BoxMesh(SIAC_FE_TRIANGLE, axes), options), OnGrid(axes, {}, true, options)}) {
    Values seen;
    siac_execution execution = siac_execution_defaults();
    execution.progress_context = &seen;
    execution.progress = [](double fraction, void* context) -> int {
      static_cast<Values*>(context)->push_back(fraction);
      return fraction > 0.6;
    };
    siac_differential_fields fields = siac_differential_fields_defaults(values.data());
    fields.order = 1;
    EXPECT_TRUE(Fails(SIAC_ERROR_ABORTED, "aborted", siac_differential_apply, filter.get(), &fields,
                      &execution));
    EXPECT_TRUE(std::is_sorted(seen.begin(), seen.end()));
    EXPECT_LT(seen.back(), 1.0);
  }
}

} // namespace
} // namespace fem

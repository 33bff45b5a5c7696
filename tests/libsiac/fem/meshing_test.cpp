#include "fem/filtering.h"

#include <siac/fe_meshing.h>

namespace fem {
namespace {

using MadeMesh = std::shared_ptr<siac_fe_mesh>;

MadeMesh Make(siac_fe_layout layout, double length, double height, double size) {
  siac_fe_mesh* mesh = nullptr;
  Must(siac_fe_mesh_create, layout, length, height, size, &mesh);
  return {mesh, siac_fe_mesh_destroy};
}

Values Abscissae(const MadeMesh& mesh) {
  Values x;
  for (int64_t node = 0; node < mesh->node_count; ++node) {
    x.push_back(mesh->coordinates[3 * node]);
  }
  return x;
}

TEST(Meshing, IntervalsEndAtTheirLength) {
  const auto alternating = [](double length) {
    return Abscissae(Make(SIAC_FE_LAYOUT_ALTERNATING_INTERVAL, length, 0.0, 2.0));
  };
  EXPECT_EQ(alternating(0.5), (Values{0, 0.5}));
  EXPECT_EQ(alternating(4.0), (Values{0, 2, 3, 4}));
  EXPECT_EQ(alternating(5.0), (Values{0, 2, 3, 5}));
  EXPECT_EQ(alternating(5.5), (Values{0, 2, 3, 5, 5.5}));
  EXPECT_EQ(Abscissae(Make(SIAC_FE_LAYOUT_INTERVAL, 3.0, 0.0, 1.2)), (Values{0, 1, 2, 3}));
}

// Positive if the point is inside the circle through an anticlockwise triangle.
double InCircle(const siac_fe_mesh& mesh, const int64_t* triangle, int64_t point) {
  double x[3], y[3], sum = 0.0;
  for (int i = 0; i < 3; ++i) {
    x[i] = mesh.coordinates[3 * triangle[i]] - mesh.coordinates[3 * point];
    y[i] = mesh.coordinates[3 * triangle[i] + 1] - mesh.coordinates[3 * point + 1];
  }
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    sum += (x[i] * x[i] + y[i] * y[i]) * (x[j] * y[k] - x[k] * y[j]);
  }
  return sum;
}

TEST(Meshing, TheRectangleIsCoveredByTrianglesWithEmptyCircles) {
  for (double height : {0.3, 1.1, 2.1, 12.0}) {
    const MadeMesh mesh = Make(SIAC_FE_LAYOUT_DELAUNAY_RECTANGLE, 40.0, height, 1.0);
    double area = 0.0, deepest = 0.0;
    for (int64_t cell = 0; cell < mesh->cell_count; ++cell) {
      const int64_t* triangle = mesh->connectivity + 3 * cell;
      for (int i = 0; i < 3; ++i) {
        const double* from = mesh->coordinates + 3 * triangle[i];
        const double* to = mesh->coordinates + 3 * triangle[(i + 1) % 3];
        area += 0.5 * (from[0] * to[1] - from[1] * to[0]);
      }
      for (int64_t point = 0; point < mesh->node_count; ++point) {
        deepest = std::max(deepest, InCircle(*mesh, triangle, point));
      }
    }
    EXPECT_NEAR(area, 40.0 * height, 1e-10);
    EXPECT_LT(deepest, 1e-12) << height;
  }
}

Values CellCoordinates(const siac_fe_mesh& mesh) {
  Values all;
  std::for_each_n(mesh.connectivity, mesh.connectivity_size, [&](int64_t node) {
    all.insert(all.end(), mesh.coordinates + 3 * node, mesh.coordinates + 3 * node + 3);
  });
  return all;
}

TEST(Meshing, SimplicesBecomeQuadraticAndCubesDoNot) {
  for (const CellKind& kind : CellKinds) {
    BoxMesh given = kind.UnitBox(2);
    given.Periodic[0] = 1;
    const siac_fe_mesh view = given.View();
    double diameter = 0.0;
    Must(siac_fe_mesh_diameter, &view, &diameter);
    EXPECT_DOUBLE_EQ(diameter, 0.5 * std::sqrt(kind.Dimension));
    siac_fe_mesh* mesh = nullptr;
    if (kind.Type == SIAC_FE_QUADRILATERAL || kind.Type == SIAC_FE_HEXAHEDRON) {
      EXPECT_TRUE(
          Fails(SIAC_ERROR_UNSUPPORTED, "degree 2", siac_fe_mesh_create_quadratic, &view, &mesh));
      continue;
    }
    Must(siac_fe_mesh_create_quadratic, &view, &mesh);
    const MadeMesh owner(mesh, siac_fe_mesh_destroy);
    const BoxMesh expected =
        CellKind{siac_fe_cell(mesh->cell_types[0]), kind.Dimension, 2}.UnitBox(2);
    EXPECT_EQ(mesh->node_count, std::pow(5, kind.Dimension));
    EXPECT_EQ(mesh->periodic[0], 1);
    EXPECT_EQ(CellCoordinates(*mesh), CellCoordinates(expected.View()));
  }
}

TEST(Meshing, RefusesBadSizes) {
  siac_fe_mesh* mesh = nullptr;
  const siac_fe_layout layout = SIAC_FE_LAYOUT_DELAUNAY_RECTANGLE;
  for (double size : {0.0, -1.0, double(NAN), 1e-4, 1e-300}) {
    EXPECT_TRUE(Fails(SIAC_ERROR_ARGUMENT, "mesh size", siac_fe_mesh_create, layout, 1.0, 1.0, size,
                      &mesh));
  }
}

} // namespace
} // namespace fem

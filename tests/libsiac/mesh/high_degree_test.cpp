// Lines, quadrilaterals and hexahedra of high degree, on uniform, stretched and curved meshes.
#include "mesh/read_cells.h"
#include "support/processes.h"

namespace high_degree {
using namespace written;

Point Stretch(Point x) {
  return {x[0] * (0.5 + 0.5 * x[0]), x[1], x[2]};
}

// It keeps the unit box.
Point Warp(Point x) {
  return {x[0] + 0.3 * x[0] * (1 - x[0]) * x[1] * x[1], x[1] + 0.2 * x[1] * (1 - x[1]) * x[2],
          x[2]};
}

// Its top degree is as large as any other in each of three elements, where that of a smooth field
// would be lost in rounding.
double Ripple(int degree, const Point& xi) {
  return std::legendre(degree, 2 * xi[0] - 1) * (1 + xi[1] * xi[2]);
}

TEST(HighDegree, IsReadOnEveryMesh) {
  for (const auto& [shape, degree] :
       {std::pair{Line, 15}, {Quadrilateral, 13}, {Hexahedron, 7}, {Hexahedron, 15}}) {
    const int dimension = FactsOf(shape).dimension;
    const AnyMesh uniform = AnyMesh::Grid(shape, {3, 1, 1});
    for (const AnyMesh& mesh :
         {uniform, AnyMesh(uniform).Move(Stretch), AnyMesh(uniform).Bend(Warp)}) {
      const AnyCells cells = Write(mesh, degree, true, LobattoSpacing(degree));
      std::vector<double> values;
      values.reserve(cells.reference.size());
      for (const Point& xi : cells.reference) {
        values.push_back(Ripple(degree, xi));
      }
      Reading reading(cells, values);
      EXPECT_EQ(reading.Interpret().Degree(), degree);
      for (const Point& xi : Scattered(dimension, 5)) {
        const Point x = mesh.bend(mesh.elements[1].At(xi));
        EXPECT_NEAR(reading.At({x}, SIAC_METHOD_UNFILTERED)[0], Ripple(degree, xi), 1e-10)
            << shape << " of degree " << degree;
      }
    }
  }
}

TEST(HighDegree, NodesMayHoldALowerOne) {
  const AnyMesh mesh = AnyMesh::Grid(Hexahedron, {3, 2, 1}).Move(Stretch);
  Reading reading(Write(mesh, 10, true), PolynomialOf(4));
  EXPECT_EQ(reading.Interpret().Degree(), 4);
  EXPECT_LT(reading.Error(PolynomialOf(4), Scattered(3)), 1e-12);
}

TEST(HighDegree, IsReadFromCellCentredSamples) {
  const auto shear = [](Point x) { return Point{2 * x[0] - x[1], x[1], x[2]}; };
  const Cells cells = Write(AnyMesh::Grid(Hexahedron, {2, 1, 1}).Move(shear), 12, true);
  const Function u = [](Point x) { return std::legendre(10, 2 * x[1] - 1) * (x[0] + x[1] + x[2]); };
  std::vector<double> values;
  for (size_t cell = 0; cell < cells.types.size(); ++cell) {
    const Point a = PointOf(cells, cells.connectivity[8 * cell]);
    const Point b = PointOf(cells, cells.connectivity[8 * cell + 6]);
    values.push_back(u({(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2}));
  }
  Reading reading(cells, values);
  reading.centring = SIAC_CENTRING_CELLS;
  EXPECT_EQ(reading.Interpret().Degree(), 10);
  EXPECT_LT(reading.Error(u, Scattered(3, 10)), 1e-10);
}

TEST(HighDegree, PastTheLimitsIsRefused) {
  const AnyMesh mesh = AnyMesh::Grid(Hexahedron, {2, 1, 1}).Bend(Warp);
  EXPECT_THAT([&] { Reading(Write(mesh, 16), PolynomialOf(1)).Interpret(); },
              IsRefusedWith("at most 4096"));

  const AnyCells cells =
      Write(AnyMesh::Grid(Quadrilateral, {2, 1, 1}).Bend(Warp), 16, true, LobattoSpacing(16));
  Reading reading(cells, [](Point x) { return std::sin(40 * x[1]); });
  EXPECT_THAT([&] { reading.Interpret(); }, IsRefusedWith("set `degree` to project"));
  reading.options.degree = 15;
  EXPECT_EQ(reading.Interpret().Degree(), 15);
}

// Two processes each have part of a grid of Lobatto nodes, which is cut within an element.
TEST(NodeGrid, IsJoinedAcrossProcesses) {
  std::vector<double> x{0};
  const std::vector<double> nodes = LobattoSpacing(4);
  for (int point = 0; point < 24; ++point) {
    x.push_back((std::floor(point / 4.0) + nodes[point % 4 + 1]) / 6);
  }
  const Function u = [](Point at) { return std::pow(std::abs(at[0] - 0.5), 3); };
  const auto work = [&](int rank, const siac_peers* peers) {
    Reading reading({}, std::vector<double>{});
    siac_block block = siac_block_defaults();
    block.counts[0] = rank == 0 ? 11 : 15;
    block.coordinates[0] = &x[10 * rank];
    for (int point = 0; point < block.counts[0]; ++point) {
      reading.values.push_back(u({x[10 * rank + point]}));
    }
    Must(siac_dataset_set_peers, reading.dataset.get(), peers);
    Must(siac_dataset_add_block, reading.dataset.get(), &block);
    datasets::AddArray(reading.dataset, "u", reading.values, 1, SIAC_CENTRING_POINTS);
    datasets::Interpret(reading.dataset);
    EXPECT_EQ(reading.Elements(), 6);
    EXPECT_EQ(reading.Degree(), 3);
    EXPECT_LT(reading.Error(u, Scattered(1)), 1e-14);
  };
  EXPECT_THAT(Processes().Run(2, work), testing::Each(""));
}

// A straight element's map depends on its corners alone. Here they are exact, so it must be too.
TEST(HighDegree, AStraightElementStaysSoInSinglePrecision) {
  const AnyMesh mesh = AnyMesh::Grid(Hexahedron, {4, 1, 1}).Move(Stretch);
  Reading reading(Write(mesh, 7, true, LobattoSpacing(7)), PolynomialOf(1));
  const std::vector<float> rounded(reading.cells.points.begin(), reading.cells.points.end());
  reading.view.points = rounded.data();
  reading.view.point_type = SIAC_TYPE_FLOAT;
  EXPECT_LT(reading.Interpret().Error(PolynomialOf(1), Scattered(3)), 1e-14);
}

TEST(Stretched, CellsGiveAGridOnlyOnRequest) {
  const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, {5, 3, 1}).Move(Stretch);
  Reading reading(Write(mesh, 2), PolynomialOf(2));
  EXPECT_EQ(reading.Interpret().Kind(), SIAC_MESH_GENERAL);
  reading.options.rectilinear = 1;
  Must(siac_dataset_interpret, reading.dataset.get(), &reading.options, nullptr);
  siac_grid grid = siac_grid_defaults();
  Must(siac_dataset_grid, reading.dataset.get(), &grid, nullptr);
  ASSERT_EQ(grid.elements[0], 5);
  for (int edge = 0; edge <= 5; ++edge) {
    EXPECT_NEAR(siac_grid_edge(&grid, 0, edge), Stretch({edge / 5.0})[0], 1e-15);
  }
  EXPECT_EQ(grid.edges[1], nullptr);

  Reading curved(Write(AnyMesh(mesh).Bend(Sector), 2), PolynomialOf(1));
  curved.options.rectilinear = 1;
  EXPECT_THAT([&] { curved.Interpret(); }, IsRefusedWith("Turn off `rectilinear`"));
  curved.options.rectilinear = 0;
  EXPECT_EQ(curved.Interpret().Kind(), SIAC_MESH_GENERAL);
}

// Modes on elements whose sizes grow, and alternate.
struct StretchedModes {
  std::vector<double> edges{0};
  std::vector<double> modes;
  datasets::Dataset dataset = datasets::Empty();

  StretchedModes(const std::function<double(double)>& u, double growth, int degree = 2) {
    for (int element = 0; element < 16; ++element) {
      edges.push_back(edges.back() + std::pow(growth, element) * (element % 2 ? 1 : 0.2));
    }
    for (double& edge : edges) {
      edge /= edges.back();
    }
    for (int element = 0; element < 16; ++element) {
      for (int n = 0; n <= degree; ++n) {
        double sum = 0;
        for (const auto& [xi, weight] :
             {std::pair{-std::sqrt(0.6), 5.0}, {0.0, 8.0}, {std::sqrt(0.6), 5.0}}) {
          sum += weight * std::legendre(n, xi) *
                 u(edges[element] + (edges[element + 1] - edges[element]) * (xi + 1) / 2);
        }
        modes.push_back(sum * (2 * n + 1) / 18);
      }
    }
    siac_grid grid = siac_grid_defaults();
    grid.elements[0] = 16;
    grid.edges[0] = edges.data();
    Must(siac_dataset_add_grid, dataset.get(), &grid);
    datasets::AddArray(dataset, "u", modes, degree + 1);
    datasets::Interpret(dataset);
  }
};

TEST(Stretched, ModesKeepTheirEdgesAndDrawNoDoubt) {
  for (const double growth : {1.1, 0.6, 1.7}) {
    const StretchedModes wave([](double x) { return std::sin(4 * x + 0.3); }, growth);
    siac_grid grid = siac_grid_defaults();
    Must(siac_dataset_grid, wave.dataset.get(), &grid, nullptr);
    EXPECT_EQ(std::vector<double>(grid.edges[0], grid.edges[0] + 17), wave.edges);
    EXPECT_EQ(datasets::Describe(wave.dataset).degree[0], 2);
    EXPECT_EQ(datasets::Warnings(wave.dataset), "");
    const StretchedModes line([](double x) { return 3 + x; }, growth, 1);
    EXPECT_EQ(datasets::Said(line.dataset, SIAC_MESSAGE_CONTINUOUS), "");
  }
}

TEST(Stretched, ModesInCellsGetAGrid) {
  const Cells cells = Write(AnyMesh::Grid(Quadrilateral, {5, 3, 1}).Move(Stretch), 1);
  Reading reading(cells, std::vector<double>(15 * 9, 1.0));
  reading.centring = SIAC_CENTRING_CELLS;
  EXPECT_EQ(reading.Interpret().Kind(), SIAC_MESH_CARTESIAN);
  EXPECT_EQ(reading.Degree(), 2);
}

TEST(Continuous, DataOfDegreeTwoAreOrdinaryAndThoseOfDegreeOneAreNot) {
  const Function wave = [](Point x) { return std::sin(5 * x[0] + 0.3) * std::cos(4 * x[1]); };
  for (const Shape shape : {Quadrilateral, Triangle}) {
    for (const double jiggle : {0.0, 0.02}) {
      const AnyMesh mesh = AnyMesh::Grid(shape, 8).Jiggle(jiggle);
      for (const Cells& cells : {Cells(Write(mesh, 2)), WithSharedPoints(Write(mesh, 2))}) {
        Reading reading(cells, wave);
        EXPECT_EQ(reading.Interpret().Warnings() + reading.Said(SIAC_MESSAGE_CONTINUOUS), "");
        EXPECT_EQ(reading.Degree(), 2);
      }
      EXPECT_THAT(Reading(Write(mesh, 1), wave).Interpret().Warnings(),
                  testing::HasSubstr("no jumps"));
      EXPECT_THAT(Reading(WithSharedPoints(Write(mesh, 1)), wave).Interpret().Warnings(),
                  testing::HasSubstr("share their points"));
    }
  }
}

} // namespace high_degree

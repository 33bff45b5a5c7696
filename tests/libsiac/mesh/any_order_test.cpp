// Elements whose points come in another order than VTK's, or are joined into other cells.
#include "mesh/read_cells.h"

namespace any_order {
using namespace written;

const std::vector<Shape> kShapes{Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge};

AnyMesh Irregular(Shape shape) {
  return AnyMesh::Grid(shape, {3, 2, 2}).Jiggle(0.06);
}

// It curves the elements that come first, and keeps the unit box.
Point CurveTheFirst(Point x) {
  const double left = std::max(0.0, 0.25 - x[0]);
  return {x[0] + 2 * left * x[0] * (x[1] + 0.5), x[1], x[2]};
}

// One Lagrange cell for each patch, with the same shuffle of the points in each.
Cells AsShuffledCells(const AnyCells& patches, Shape shape, std::mt19937& random) {
  std::vector<int64_t> order(std::count(patches.elementOf.begin(), patches.elementOf.end(), 0));
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  Cells cells;
  cells.points = patches.points;
  for (int64_t first = 0; first < cells.PointCount(); first += static_cast<int64_t>(order.size())) {
    for (const int64_t point : order) {
      cells.connectivity.push_back(first + point);
    }
    cells.EndCell(68 + shape);
  }
  return cells;
}

// A field that the elements do not hold, so that any other map would give other values.
double Wave(Point x) {
  return std::sin(2 * x[0] + 3 * x[1] - x[2]);
}

void ExpectTheSameField(const Cells& cells, const Cells& expected, int dimension) {
  const std::vector<Point> points = Scattered(dimension, 40);
  EXPECT_THAT(
      Reading(cells, Wave).Interpret().At(points, SIAC_METHOD_UNFILTERED),
      testing::Pointwise(testing::DoubleNear(1e-10),
                         Reading(expected, Wave).Interpret().At(points, SIAC_METHOD_UNFILTERED)));
}

TEST(AnyOrder, TheCoordinatesGiveThePolynomial) {
  std::mt19937 random(3);
  for (const Shape shape : kShapes) {
    for (const int order : {2, 3, 4}) {
      SCOPED_TRACE(testing::Message() << "shape " << shape << ", order " << order);
      const bool lobatto = order == 4 && FactsOf(shape).simplexAxes == 1;
      const AnyCells patches = Write(Irregular(shape).Bend(CurveTheFirst), order, true,
                                     lobatto ? LobattoSpacing(order) : std::vector<double>{});
      ExpectTheSameField(AsShuffledCells(patches, shape, random), patches,
                         FactsOf(shape).dimension);
    }
  }
}

TEST(AnyOrder, AnyTwoNodesOfOneCellMayBeExchanged) {
  for (const Shape shape : {Triangle, Quadrilateral, Tetrahedron}) {
    const AnyCells right = Write(Irregular(shape), 2);
    for (int64_t a = right.offsets[2]; a < right.offsets[3]; ++a) {
      for (int64_t b = right.offsets[2]; b < a; ++b) {
        SCOPED_TRACE(testing::Message() << "shape " << shape << ": " << a << ", " << b);
        Cells cells = right;
        std::swap(cells.connectivity[a], cells.connectivity[b]);
        ExpectTheSameField(cells, right, FactsOf(shape).dimension);
      }
    }
  }
}

TEST(AnyOrder, CornersMayComeByRows) {
  const AnyCells right = Write(Irregular(Quadrilateral), 1);
  Cells cells = right;
  for (size_t first = 0; first < cells.connectivity.size(); first += 4) {
    std::swap(cells.connectivity[first + 2], cells.connectivity[first + 3]);
  }
  ExpectTheSameField(cells, right, 2);
}

TEST(AnyOrder, AnElementThatFoldsIsRefused) {
  Cells cells = Write(Irregular(Triangle), 2);
  const Point corner = PointOf(cells, cells.connectivity[2]);
  for (int i = 0; i < 3; ++i) { // the middle of the opposite edge goes beyond that corner
    double& x = cells.points[3 * cells.connectivity[3] + i];
    x += 1.5 * (corner[i] - x);
  }
  EXPECT_THAT([&] { Reading(cells, Wave).Interpret(); }, IsRefusedWith("folds over itself"));

  const auto tangle = [](Point x) { return x == Point{0.5, 0.5, 0} ? Point{0.7, 0.52, 0} : x; };
  const AnyMesh mesh = AnyMesh::Grid(Triangle, 8);
  EXPECT_THAT([&] { Reading(Write(AnyMesh(mesh).Move(tangle), 2), Wave).Interpret(); },
              IsRefusedWith("folds over its neighbour"));
  EXPECT_EQ(Reading(Write(mesh, 2), Wave).Interpret().Elements(), 128);
}

// The straight lines between their nodes cross, but their maps are sound.
TEST(AnyOrder, ThinBentElementsDoNotFold) {
  const auto layer = [](Point x) { return Sector({1e-3 * x[0], x[1], x[2]}); };
  for (const Shape shape : {Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge}) {
    for (const int order : {3, 4}) {
      const AnyMesh mesh = AnyMesh::Grid(shape, {2, 12, 1}).Bend(layer);
      EXPECT_EQ(Reading(Write(mesh, order), Wave).Interpret().Elements(), mesh.elements.size());
    }
  }
}

// Cuts each linear cell into others of one type, by its corners' numbers.
Cells Cut(const Cells& whole, int type, const std::vector<std::vector<int>>& parts, int every = 1) {
  Cells cells;
  cells.points = whole.points;
  for (size_t cell = 0; cell < whole.types.size(); ++cell) {
    const auto first = whole.connectivity.begin() + whole.offsets[cell];
    if (cell % every != 0) {
      cells.connectivity.insert(cells.connectivity.end(), first,
                                whole.connectivity.begin() + whole.offsets[cell + 1]);
      cells.EndCell(whole.types[cell]);
      continue;
    }
    for (const std::vector<int>& part : parts) {
      for (const int corner : part) {
        cells.connectivity.push_back(first[corner]);
      }
      cells.EndCell(type);
    }
  }
  return cells;
}

TEST(AnyCells, MayJoinTheNodes) {
  for (const int every : {1, 2}) {
    const AnyCells squares =
        Write(Irregular(Quadrilateral).Bend(CurveTheFirst), 4, true, LobattoSpacing(4));
    ExpectTheSameField(Cut(squares, 5, {{0, 1, 2}, {0, 2, 3}}, every), squares, 2);
    const AnyCells cubes = Write(Irregular(Hexahedron), 2, true);
    ExpectTheSameField(Cut(cubes, 13, {{0, 1, 2, 4, 5, 6}, {0, 2, 3, 4, 6, 7}}, every), cubes, 3);
    const AnyCells wedges = Write(Irregular(Wedge), 2, true);
    ExpectTheSameField(Cut(wedges, 10, {{0, 1, 2, 3}, {1, 2, 3, 4}, {2, 3, 4, 5}}, every), wedges,
                       3);
  }
}

// As NGSolve subdivides a triangle.
TEST(AnyCells, QuadrilateralsMayMakeATriangle) {
  const AnyCells quadratic = Write(Irregular(Triangle), 2);
  Cells cells = Cut(quadratic, 5, {{0, 3, 4, 5}, {3, 1, 4}, {5, 4, 2}});
  for (size_t cell = 0; cell < cells.types.size(); cell += 3) {
    cells.types[cell] = 9;
  }
  ExpectTheSameField(cells, quadratic, 2);
}

// Hexahedra, of which the middle one is replaced by six pyramids that `write` gives as cells.
Cells WithPyramids(int order, const std::function<Cells(const Mapping&)>& write) {
  const auto shear = [](Point x) { return Point{x[0] + 0.2 * x[1], x[1], x[2]}; };
  const auto middle = [](Point x) { return std::hypot(x[0] - 0.5, x[1] - 0.5, x[2] - 0.5) < 0.1; };
  Cells cells = Write(AnyMesh::Grid(Hexahedron, 3).Remove(middle).Move(shear), order, true);
  for (int face = 0; face < 6; ++face) {
    Append(cells, write([&](Point xi) { // the base is at xi[2] = 0, and shrinks towards the apex
             Point x{};
             x[face % 3] = 0.5 + (face < 3 ? -1 : 1) * (1 - xi[2]) / 6;
             x[(face + 1) % 3] = 0.5 + (xi[0] - 0.5) * (1 - xi[2]) / 3;
             x[(face + 2) % 3] = 0.5 + (xi[1] - 0.5) * (1 - xi[2]) / 3;
             return shear(x);
           }));
  }
  return cells;
}

Cells OneCell(int type, const Mapping& map, const std::vector<Point>& places) {
  Cells cell;
  for (const Point& xi : places) {
    const Point x = map(xi);
    cell.connectivity.push_back(cell.PointCount());
    cell.points.insert(cell.points.end(), x.begin(), x.end());
  }
  cell.EndCell(type);
  return cell;
}

const std::vector<Point> kPyramid{{0, 0, 0},   {1, 0, 0},   {1, 1, 0},   {0, 1, 0},    {0, 0, 1},
                                  {0.5, 0, 0}, {1, 0.5, 0}, {0.5, 1, 0}, {0, 0.5, 0},  {0, 0, 0.5},
                                  {1, 0, 0.5}, {1, 1, 0.5}, {0, 1, 0.5}, {0.5, 0.5, 0}};

std::vector<Point> InPyramids() {
  std::vector<Point> points = Scattered(3);
  for (Point& x : points) {
    x = {(1 + x[0]) / 3 + 0.2 * (1 + x[1]) / 3, (1 + x[1]) / 3, (1 + x[2]) / 3};
  }
  return points;
}

TEST(Pyramids, OfOneCellAreRead) {
  for (const auto& [type, count] : {std::pair{14, 5}, {27, 13}}) {
    const std::vector<Point> places(kPyramid.begin(), kPyramid.begin() + count);
    Reading reading(WithPyramids(1, [&, code = type](
                                        const Mapping& map) { return OneCell(code, map, places); }),
                    PolynomialOf(1));
    EXPECT_EQ(reading.Interpret().Elements(), 32);
    EXPECT_LT(reading.Error(PolynomialOf(1), InPyramids()), 1e-12);
    EXPECT_LT(reading.Error(PolynomialOf(1), InPyramids(), SIAC_METHOD_ADAPTIVE), 1e-10);
  }
}

// As PyFR subdivides them.
TEST(Pyramids, OfSeveralCellsAreRead) {
  const auto patch = [](const Mapping& map) {
    Cells cells = Cut(OneCell(0, map, kPyramid), 14,
                      {{0, 5, 13, 8, 9},
                       {5, 1, 6, 13, 10},
                       {13, 6, 2, 7, 11},
                       {8, 13, 7, 3, 12},
                       {9, 10, 11, 12, 4},
                       {12, 11, 10, 9, 13},
                       {5, 13, 9, 10},
                       {6, 13, 10, 11},
                       {7, 13, 11, 12},
                       {8, 13, 12, 9}});
    std::fill(cells.types.begin() + 6, cells.types.end(), 10);
    return cells;
  };
  Reading reading(WithPyramids(2, patch), PolynomialOf(2));
  EXPECT_EQ(reading.Interpret().Degree(), 2);
  EXPECT_LT(reading.Error(PolynomialOf(2), InPyramids()), 1e-12);
  EXPECT_LT(reading.Error(PolynomialOf(2), InPyramids(), SIAC_METHOD_ADAPTIVE), 1e-10);
}

} // namespace any_order

// Periodic axes of meshes that are not Cartesian.
#include "mesh/read_cells.h"
#include "support/processes.h"

namespace periodic {
using namespace written;

double Wave(Point x) {
  return std::sin(2 * M_PI * x[0] + 0.3) * std::cos(2 * M_PI * x[1] - 0.2) +
         0.3 * std::sin(2 * M_PI * x[2]);
}

// It is periodic, keeps the unit box, and leaves no two elements alike.
Point Warp(Point x) {
  const double bump = std::sin(M_PI * x[0]) * std::sin(M_PI * x[1]);
  return {x[0] + 0.05 * bump + 0.03 * std::sin(2 * M_PI * x[0]), x[1] - 0.07 * bump, x[2]};
}

// The wave with an error that jumps between the elements, and is the same in each copy of one.
Reading Perturbed(const AnyMesh& mesh, size_t distinct) {
  const AnyCells cells = Write(mesh, 2);
  std::vector<double> values = ValuesAt(cells, Wave);
  for (size_t point = 0; point < values.size(); ++point) {
    const auto element = static_cast<double>(cells.elementOf[point] % distinct);
    values[point] += 0.01 * std::sin(7 * element + 5 * cells.reference[point][0]);
  }
  return {cells, values};
}

AnyMesh Tiled(const AnyMesh& mesh, const Place& copies) {
  AnyMesh tiled;
  for (const Place& at : Boxes(3, {2 * copies[0] + 1, 2 * copies[1] + 1, 2 * copies[2] + 1})) {
    tiled.Add(AnyMesh(mesh).Move([&](Point x) {
      return Point{x[0] + at[0] - copies[0], x[1] + at[1] - copies[1], x[2] + at[2] - copies[2]};
    }));
  }
  return tiled;
}

// The reference is the middle of a mesh of many periods, between walls.
TEST(Periodic, IsTheMiddleOfManyPeriods) {
  const auto left = [](Point x) { return x[0] < 0.3 && x[1] > 0.4 && x[1] < 0.8; };
  const auto grid = [](Shape shape, Place counts) {
    return AnyMesh::Grid(shape, counts).Move(Warp);
  };
  const std::vector<std::pair<AnyMesh, Place>> cases{
      {grid(Line, {7, 1, 1}), {1, 0, 0}},
      {grid(Triangle, {7, 6, 1}), {1, 1, 0}},
      {grid(Quadrilateral, {7, 6, 1}), {1, 0, 0}},
      {grid(Quadrilateral, {6, 2, 1}), {0, 4, 0}},
      {grid(Quadrilateral, {8, 8, 1}).Refine(left), {1, 0, 0}},
      {grid(Hexahedron, {4, 3, 1}), {0, 0, 7}}};
  for (const auto& [mesh, copies] : cases) {
    const size_t count = mesh.elements.size();
    Reading one = Perturbed(mesh, count);
    std::copy(copies.begin(), copies.end(), one.options.periodic);
    EXPECT_EQ(one.Interpret().Elements(), count);
    EXPECT_EQ(one.Warnings(), "");
    std::vector<Point> points = Scattered(FactsOf(mesh.elements[0].shape).dimension);
    const std::vector<double> expected =
        Perturbed(Tiled(mesh, copies), count).Interpret().At(points, SIAC_METHOD_ADAPTIVE);
    for (Point& x : points) {
      x = {x[0] + 3 * copies[0], x[1] - copies[1], x[2] + copies[2]};
    }
    EXPECT_THAT(one.At(points, SIAC_METHOD_ADAPTIVE),
                testing::Pointwise(testing::DoubleNear(1e-9), expected))
        << count << " elements";
  }
}

TEST(Periodic, PutsOutNoImageAndCanBeTurnedOff) {
  const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, {5, 4, 1}).Move(Warp);
  Reading reading = Perturbed(mesh, 20);
  const std::vector<double> walls = reading.Interpret().At(Scattered(2), SIAC_METHOD_ADAPTIVE);
  for (const int on : {1, 0}) {
    std::fill_n(reading.options.periodic, 3, on);
    Must(siac_dataset_interpret, reading.dataset.get(), &reading.options, nullptr);
    std::array<int64_t, 3> counts{};
    Must(siac_dataset_count_cells, reading.dataset.get(), 2, counts.data(), nullptr);
    EXPECT_THAT(counts, testing::ElementsAre(11 * 9, 80, 320));
    EXPECT_EQ(reading.At(Scattered(2), SIAC_METHOD_ADAPTIVE) == walls, !on);
  }
}

TEST(Periodic, EndsMeetInSinglePrecision) {
  Reading reading = Perturbed(AnyMesh::Grid(Quadrilateral, {60, 3, 1}).Move(Warp), 180);
  std::vector<float> rounded(reading.cells.points.begin(), reading.cells.points.end());
  for (size_t i = 0; i < rounded.size(); i += 3) {
    rounded[i] = rounded[i] == 1 && rounded[i + 1] > 0.5F ? std::nextafter(1.0F, 2.0F) : rounded[i];
  }
  reading.view.points = rounded.data();
  reading.view.point_type = SIAC_TYPE_FLOAT;
  reading.options.periodic[0] = 1;
  const std::vector<double> ends =
      reading.Interpret().At({{0, 0.2, 0}, {1, 0.2, 0}}, SIAC_METHOD_ADAPTIVE);
  EXPECT_NEAR(ends[0], ends[1], 1e-5);
}

TEST(Periodic, IsTheSameOnAnyRanks) {
  const AnyMesh mesh = AnyMesh::Grid(Quadrilateral, {16, 3, 1}).Move(Warp);
  const auto read = [&](const std::vector<unsigned char>& skipped, const siac_peers* peers) {
    Reading reading = Perturbed(mesh, 48);
    reading.view.skipped = skipped.data();
    reading.options.periodic[0] = reading.options.periodic[1] = 1;
    std::vector<Point> points = Scattered(2);
    points.insert(points.end(), {{0, 0.5, 0}, {1, 0, 0}, {-2.3, 1.7, 0}});
    return reading.Interpret(peers).At(points, SIAC_METHOD_ADAPTIVE);
  };
  const std::vector<double> alone = read(std::vector<unsigned char>(48), nullptr);
  const auto work = [&](int rank, const siac_peers* peers) {
    std::vector<unsigned char> skipped(48);
    for (int cell = 0; cell < 48; ++cell) {
      skipped[cell] = cell % 16 / 6 == rank ? 0 : 32;
    }
    EXPECT_THAT(read(skipped, peers), testing::Pointwise(testing::DoubleNear(1e-13), alone));
  };
  EXPECT_THAT(Processes().Run(4, work), testing::Each(""));
}

TEST(Periodic, EndsThatDoNotMatchAreRefused) {
  const AnyMesh square = AnyMesh::Grid(Quadrilateral, 5).Move(Warp);
  const std::vector<Mapping> bends{Sector,
                                   [](Point x) { return Point{x[0], x[1] * (1 + 0.5 * x[0]), 0}; },
                                   [](Point x) { return Point{x[0] + 0.3 * x[1], x[1], 0}; }};
  for (const Mapping& bend : bends) {
    Reading reading(Write(AnyMesh(square).Bend(bend), 2), PolynomialOf(1));
    reading.options.periodic[0] = 1;
    EXPECT_THAT([&] { reading.Interpret(); }, IsRefusedWith("Turn `periodic[0]` off"));
    reading.options.periodic[0] = 0;
    EXPECT_EQ(reading.Interpret().Elements(), 25);
  }
}

TEST(Periodic, DataThatDoNotMatchGetAWarning) {
  Reading reading(Write(AnyMesh::Grid(Triangle, 8).Move(Warp), 2),
                  [](Point x) { return Wave(x) + x[1]; });
  reading.options.periodic[0] = reading.options.periodic[1] = 1;
  EXPECT_THAT(reading.Interpret().Warnings(), testing::StartsWith("`periodic[1]` is on, but"));
  reading.options.periodic[1] = 0;
  EXPECT_EQ(reading.Interpret().Warnings(), "");
}

TEST(Periodic, WrappedElementsAreNamed) {
  for (const Shape shape : {Line, Quadrilateral, Triangle, Hexahedron}) {
    AnyMesh mesh = AnyMesh::Grid(shape, {6, 4, 2}).Move(Warp);
    const auto wrap = [](Point x) { return Point{x[0] > 0.999 ? 0 : x[0], x[1], x[2]}; };
    EXPECT_THAT([&] { Reading(Write(AnyMesh(mesh).Move(wrap), 2), Wave).Interpret(); },
                IsRefusedWith("stretches back across the mesh along x"));
    Reading unwrapped(Write(mesh, 2), Wave);
    unwrapped.options.periodic[0] = 1;
    EXPECT_EQ(unwrapped.Interpret().Warnings(), "");
  }
}

} // namespace periodic

// The cells of a solver's file that are not elements: boundary cells, and ghosts.
#include "mesh/read_cells.h"
#include "support/processes.h"

namespace left_out {
using namespace written;

TEST(BoundaryCells, AreLeftOutWithAHint) {
  for (const auto& [shape, side] : {std::pair{Quadrilateral, Line}, {Tetrahedron, Triangle}}) {
    const Cells elements = Write(AnyMesh::Grid(shape, 3), 2);
    Cells own = Write(AnyMesh::Grid(side, 3), 2);
    const std::string hint = "Left out " + std::to_string(own.types.size()) + " cells";
    Append(own, elements);
    for (const Cells& cells : {own, WithSharedPoints(own)}) {
      Reading reading(cells, PolynomialOf(2));
      EXPECT_EQ(reading.Interpret().Elements(), elements.types.size());
      EXPECT_THAT(reading.Said(SIAC_MESSAGE_LEFT_OUT), testing::HasSubstr(hint));
      EXPECT_EQ(reading.Warnings(), "");
      EXPECT_LT(reading.Error(PolynomialOf(2), Scattered(FactsOf(shape).dimension)), 1e-13);
    }
  }
}

TEST(BoundaryCells, MayBeAPieceThatLacksTheArray) {
  const Cells boundary = Write(AnyMesh::Grid(Line, 3), 1);
  const siac_cells view = boundary.View();
  Reading reading(Write(AnyMesh::Grid(Quadrilateral, 3), 2), PolynomialOf(2));
  Must(siac_dataset_add_cells, reading.Interpret().dataset.get(), &view);
  datasets::Interpret(reading.dataset);
  EXPECT_EQ(reading.Elements(), 9);
  EXPECT_EQ(reading.Degree(), 2);
}

// The halves of a mesh of 8 by 4, each with the column of elements beyond it.
struct Half {
  AnyCells cells;
  std::array<std::vector<unsigned char>, 2> marks;

  Half(double jiggle, int side, bool markOriginals) {
    const auto beyond = [=](Point x) { return side == 0 ? x[0] - 0.5 : 0.5 - x[0]; };
    const AnyMesh mesh =
        AnyMesh::Grid(Quadrilateral, {8, 4, 1}).Jiggle(jiggle).Remove([&](Point x) {
          return beyond(x) > 0.125;
        });
    cells = Write(mesh, 2);
    for (const Element& element : mesh.elements) {
      marks[SIAC_CENTRING_CELLS].push_back(beyond(element.At({0.5, 0.5, 0})) >
                                           (markOriginals ? -0.125 : 0));
    }
    for (const int element : cells.elementOf) {
      marks[SIAC_CENTRING_POINTS].push_back(marks[SIAC_CENTRING_CELLS][element]);
    }
  }
};

TEST(Ghosts, OneCopyOfEachCellStays) {
  for (const double jiggle : {0.0, 0.02}) {
    for (const siac_centring marked : {SIAC_CENTRING_POINTS, SIAC_CENTRING_CELLS}) {
      for (const bool both : {false, true}) {
        const auto work = [&](int rank, const siac_peers* peers) {
          const Half half(jiggle, rank, both);
          Reading reading(half.cells, PolynomialOf(2));
          for (size_t point = 0; !both && point < reading.values.size(); ++point) {
            reading.values[point] += half.marks[SIAC_CENTRING_POINTS][point]; // a stale copy
          }
          reading.view.ghosts[marked] = half.marks[marked].data();
          EXPECT_EQ(reading.Interpret(peers).Elements(), 32) << marked << both;
          EXPECT_LT(reading.Error(PolynomialOf(2), Scattered(2)), 1e-13);
        };
        EXPECT_THAT(Processes().Run(2, work), testing::Each(""));
      }
    }
  }
}

TEST(Ghosts, ThatHaveNoCopyOrAreHiddenStayOut) {
  const Half half(0.02, 0, false);
  Reading alone(half.cells, PolynomialOf(2));
  alone.view.ghosts[SIAC_CENTRING_CELLS] = half.marks[SIAC_CENTRING_CELLS].data();
  EXPECT_EQ(alone.Interpret().Elements(), 16);

  Cells twice = half.cells;
  Append(twice, half.cells);
  std::vector<unsigned char> marks(40, 1);
  marks[0] = marks[20] = 33;
  Reading reading(twice, PolynomialOf(2));
  EXPECT_THAT([&] { reading.Interpret(); }, IsRefusedWith("mark the copies in `ghosts`"));
  reading.view.ghosts[SIAC_CENTRING_CELLS] = marks.data();
  EXPECT_EQ(reading.Interpret().Elements(), 19);
}

// A process may own a cell of continuous data, and none of its points.
TEST(Ghosts, MarkedPointsDropNoCellThatHasNoCopy) {
  Reading reading(WithSharedPoints(Write(AnyMesh::Grid(Triangle, 3).Jiggle(0.05), 2)),
                  PolynomialOf(2));
  const std::vector<unsigned char> marks(reading.values.size(), 1);
  reading.view.ghosts[SIAC_CENTRING_POINTS] = marks.data();
  EXPECT_EQ(reading.Interpret().Elements(), 18);
}

TEST(Indices, FromOneAreNamed) {
  Reading reading(Write(AnyMesh::Grid(Triangle, 3), 2), PolynomialOf(2));
  const auto shift = [&](int by) {
    for (int64_t& point : reading.cells.connectivity) {
      point += by;
    }
  };
  shift(1);
  EXPECT_THAT([&] { reading.Interpret(); }, IsRefusedWith("Subtract 1 from every index"));
  shift(-1);
  EXPECT_EQ(reading.Interpret().Elements(), 18);
}

} // namespace left_out

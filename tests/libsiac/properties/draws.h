// Meshes and data that are drawn from a seed. Every mesh fills the unit line, square or cube.
#ifndef SIAC_TESTS_DRAWS_H
#define SIAC_TESTS_DRAWS_H

#include "patch/solutions.h"

#include <cstdlib>

namespace draws {

using namespace solutions;

// A grid of simplices or wedges is a mesh of split boxes, or else a general one.
enum class Layout { Grid, Stretched, Irregular, Mixed, Curved, Refined, Collapsed, HalvedFaces };
enum class Data { Smooth, StepOnSides, StepInside, Skin, Noise };

class Random {
public:
  explicit Random(unsigned seed) : engine(seed) {}

  // The standard distributions differ between libraries.
  double Between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine()) / 0x1p32;
  }
  int From(int low, int high) { return low + static_cast<int>(engine() % (high - low + 1)); }
  Point InBox(int dimension) {
    Point x{};
    std::generate_n(x.begin(), dimension, [&] { return Between(0, 1); });
    return x;
  }

private:
  std::mt19937 engine;
};

inline Point CentreOf(const Element& element) {
  return element.At(GaussRule(element.shape, 1).points[0]);
}

// Writes each simplex or wedge as a quadrilateral or hexahedron with repeated corners.
inline AnyMesh Collapsed(AnyMesh mesh) {
  const std::map<Shape, std::vector<int>> repeats{{Triangle, {0, 1, 2, 2}},
                                                  {Tetrahedron, {0, 1, 2, 2, 3, 3, 3, 3}},
                                                  {Wedge, {0, 1, 2, 2, 3, 4, 5, 5}}};
  for (Element& element : mesh.elements) {
    Element collapsed{element.shape == Triangle ? Quadrilateral : Hexahedron, {}};
    for (const int corner : repeats.at(element.shape)) {
      collapsed.corners.push_back(element.corners[corner]);
    }
    element = collapsed;
  }
  return mesh;
}

inline bool Suits(Layout layout, Shape shape) {
  const bool cut = FactsOf(shape).simplexAxes > 1;
  return layout == Layout::HalvedFaces ? shape == Hexahedron || shape == Wedge
         : layout == Layout::Collapsed ? cut
         : layout == Layout::Mixed     ? cut && shape != Tetrahedron
                                       : shape != Line || layout <= Layout::Irregular;
}

// With n boxes along an axis. One or two of them make a tiny mesh.
inline AnyMesh DrawMesh(Layout layout, Shape shape, int n, Random& random) {
  AnyMesh mesh = AnyMesh::Grid(shape, n);
  const double reach = 0.2 / n;
  const int seed = random.From(1, 1000);
  const auto someOf = [&](double part) {
    return [&random, part](Point) { return random.Between(0, 1) < part; };
  };
  switch (layout) {
  case Layout::Grid:
    return mesh;
  case Layout::Stretched:
    return mesh.Move([rate = random.Between(0.5, 2)](Point x) {
      return Point{std::expm1(rate * x[0]) / std::expm1(rate), x[1] * (1 + x[1]) / 2, x[2]};
    });
  case Layout::Irregular:
    return mesh.Jiggle(reach, seed);
  case Layout::Mixed:
    return Mixed(shape, shape == Triangle ? Quadrilateral : Hexahedron, n + n % 2);
  case Layout::Curved: // by a map of degree 2 in all, so that quadratic cells fit together
    return mesh.Bend([](Point x) { return Point{x[0] + 0.3 * x[0] * (1 - x[0]), x[1], x[2]}; });
  case Layout::Refined: // levels may differ by two
    return mesh.Jiggle(seed % 2 * reach, seed).Refine(someOf(0.25)).Refine(someOf(0.03));
  case Layout::HalvedFaces: // tetrahedra meet the quadrilaterals, which stay flat
    return AnyMesh::Grid(Tetrahedron, 2)
        .Remove([](Point x) { return x[0] > 0.5; })
        .Add(AnyMesh::Grid(shape, {2 * n, 2, 2}).Remove([](Point x) { return x[0] < 0.5; }))
        .Move([](Point x) { return Point{x[0], x[1] * (2 + x[1]) / 3, x[2]}; });
  default:
    return Collapsed(mesh.Jiggle(reach, seed));
  }
}

struct Draw {
  Draw(unsigned seed, Layout meshLayout, Shape shape, Data kind)
      : random(seed), layout(meshLayout), data(kind), dimension(FactsOf(shape).dimension) {
    const int most[] = {24, 9, shape == Hexahedron && layout != Layout::Refined ? 5 : 3};
    boxes = random.From(0, 4) == 0 ? random.From(1, 2) : random.From(3, most[dimension - 1]);
    degree = random.From(layout == Layout::Curved ? 2 : 0, dimension == 3 ? 2 : 4);
    boxes += boxes == 1 && degree > 2; // one patch of linear cells would pass for several elements
    mesh = DrawMesh(layout, shape, boxes, random);
    cells = Write(mesh, std::max(degree, 1));
    DrawValues();
    name = (testing::Message() << "seed " << seed << ": layout " << static_cast<int>(layout)
                               << ", shape " << shape << ", " << boxes << " boxes, degree "
                               << degree << ", data " << static_cast<int>(data))
               .GetString();
  }

  Solution Load(const siac_peers* peers = nullptr) const {
    siac_input_options input = siac_input_options_defaults();
    input.degree = degree;
    return {cells, values, peers,
            peers ? SkippedBy(peers->rank, peers->count, cells, false)
                  : std::vector<unsigned char>{},
            &input};
  }

  Random random;
  Layout layout;
  Data data;
  int dimension;
  int boxes = 0;
  int degree = 0;
  AnyMesh mesh;
  AnyCells cells;
  Function exact; // of smooth data
  Values values;
  std::string name;

private:
  // Gives each element one value.
  void Fill(const std::function<double(const Element&)>& valueOf) {
    Values means(mesh.elements.size());
    std::transform(mesh.elements.begin(), mesh.elements.end(), means.begin(), valueOf);
    for (const int element : cells.elementOf) {
      values.push_back(means[element]);
    }
  }

  void DrawValues() {
    const Point slope{1, random.Between(-0.6, 0.6), random.Between(-0.4, 0.4)};
    const double shift = random.Between(-0.25, 0.25);
    const Function height = [=](Point x) {
      return (x[0] - 0.5) * slope[0] + (x[1] - 0.5) * slope[1] + x[2] * slope[2] + shift;
    };
    const int walls = random.From(1, dimension);
    const auto isOnWalls = [=](const Point& x) {
      return std::count(x.begin(), x.begin() + walls, 0.0) == walls;
    };
    if (data == Data::Smooth) {
      exact = [=, rate = 0.4 * boxes](Point x) { return std::sin(rate * height(x) + 8 * shift); };
      values = Projected(mesh, cells, degree, exact);
    } else if (data == Data::Skin) { // along a wall, an edge or a corner
      Fill([&](const Element& e) {
        return std::none_of(e.corners.begin(), e.corners.end(), isOnWalls);
      });
    } else if (data == Data::StepOnSides) {
      Fill([&](const Element& element) { return height(CentreOf(element)) > 0; });
    } else if (data == Data::StepInside) {
      values = Projected(mesh, cells, degree, [=](Point x) { return height(x) > 0; });
    } else {
      values = Projected(mesh, cells, degree, [&](Point) { return random.Between(-1, 1); });
    }
  }
};

// Checks a draw of each shape in each layout, for each kind of data. SIAC_TEST_ROUNDS asks for
// more.
inline void ForEachDraw(unsigned seed, const std::vector<Data>& kinds,
                        const std::function<void(Draw&)>& check) {
  const char* asked = std::getenv("SIAC_TEST_ROUNDS"); // NOLINT(concurrency-mt-unsafe)
  seed *= 1000000;
  for (long round = asked ? std::strtol(asked, nullptr, 10) : 1; round > 0; --round) {
    for (int index = 0; index <= static_cast<int>(Layout::HalvedFaces); ++index) {
      for (const Shape shape : {Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge}) {
        for (size_t i = 0; i < kinds.size() && Suits(Layout(index), shape); ++i) {
          Draw draw(++seed, Layout(index), shape, kinds[i]);
          SCOPED_TRACE(draw.name);
          EXPECT_NO_THROW(check(draw));
        }
      }
    }
  }
}

} // namespace draws

#endif

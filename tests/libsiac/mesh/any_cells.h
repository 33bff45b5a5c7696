// Meshes of any shape, and the points and cells that a solver would write for them.
#ifndef SIAC_TESTS_ANY_CELLS_H
#define SIAC_TESTS_ANY_CELLS_H

#include "mesh/written_cells.h"

#include <cmath>
#include <functional>
#include <map>

namespace written {

using Point = std::array<double, 3>;
using Place = std::array<int, 3>;
using Mapping = std::function<Point(Point)>;

enum Shape { Line, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge };

struct ShapeFacts {
  int dimension;
  int simplexAxes;
  int linearType;
  int quadraticType;
  std::vector<Place> nodes; // of the quadratic cell, in VTK's order, in halves
  int corners;
};

inline const ShapeFacts& FactsOf(Shape shape) {
  // clang-format off
  static const std::vector<ShapeFacts> facts{
      {1, 1, 3, 21, {{0}, {2}, {1}}, 2},
      {2, 2, 5, 22, {{0, 0}, {2, 0}, {0, 2}, {1, 0}, {1, 1}, {0, 1}}, 3},
      {2, 1, 9, 28, {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}, {1, 1}}, 4},
      {3, 3, 10, 24, {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                      {0, 0, 1}, {1, 0, 1}, {0, 1, 1}}, 4},
      {3, 1, 12, 29, {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2},
                      {0, 2, 2}, {1, 0, 0}, {2, 1, 0}, {1, 2, 0}, {0, 1, 0}, {1, 0, 2}, {2, 1, 2},
                      {1, 2, 2}, {0, 1, 2}, {0, 0, 1}, {2, 0, 1}, {2, 2, 1}, {0, 2, 1}, {0, 1, 1},
                      {2, 1, 1}, {1, 0, 1}, {1, 2, 1}, {1, 1, 0}, {1, 1, 2}, {1, 1, 1}}, 8},
      {3, 2, 13, 32, {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {0, 2, 2}, {1, 0, 0},
                      {1, 1, 0}, {0, 1, 0}, {1, 0, 2}, {1, 1, 2}, {0, 1, 2}, {0, 0, 1}, {2, 0, 1},
                      {0, 2, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}, 6}};
  // clang-format on
  return facts[shape];
}

struct Element {
  Shape shape;
  std::vector<Point> corners;
  int order = 0; // 0: the mesh's

  Point At(const Point& xi) const {
    const ShapeFacts& facts = FactsOf(shape);
    Point x{};
    for (int c = 0; c < facts.corners; ++c) {
      double hat = 1;
      for (int axis = 0; axis < facts.simplexAxes; ++axis) {
        hat -= xi[axis];
      }
      for (int axis = 0; axis < facts.dimension; ++axis) {
        const bool far = facts.nodes[c][axis] > 0;
        hat = axis < facts.simplexAxes ? (far ? xi[axis] : hat)
                                       : hat * (far ? xi[axis] : 1 - xi[axis]);
      }
      for (int i = 0; i < 3; ++i) {
        x[i] += hat * corners[c][i];
      }
    }
    return x;
  }
};

// The cells of the shape that fill the unit box at a place: a simplex for each order of its axes.
inline std::vector<std::vector<Place>> CutBox(Shape shape, const Place& box) {
  const ShapeFacts& facts = FactsOf(shape);
  std::vector<std::vector<Place>> cells;
  Place axes{0, 1, 2};
  do {
    std::vector<Place>& cell = cells.emplace_back(facts.corners, box);
    for (int c = 0; c < facts.corners; ++c) {
      for (int axis = 0; axis < facts.dimension; ++axis) {
        const int first = axis < facts.simplexAxes ? 0 : axis;
        for (int step = first; step <= axis && facts.nodes[c][axis] > 0; ++step) {
          ++cell[c][axes[step]];
        }
      }
    }
  } while (std::next_permutation(axes.begin(), axes.begin() + facts.simplexAxes));
  return cells;
}

inline std::vector<Place> Boxes(int dimension, const Place& counts) {
  std::vector<Place> boxes;
  for (int k = 0; k < (dimension > 2 ? counts[2] : 1); ++k) {
    for (int j = 0; j < (dimension > 1 ? counts[1] : 1); ++j) {
      for (int i = 0; i < counts[0]; ++i) {
        boxes.push_back({i, j, k});
      }
    }
  }
  return boxes;
}

// The linear cells that divide a reference cell `order` times, by their places in its lattice.
inline std::vector<std::vector<Place>> Subcells(Shape shape, int order) {
  const ShapeFacts& facts = FactsOf(shape);
  std::vector<std::vector<Place>> cells;
  for (const Place& box : Boxes(facts.dimension, {order, order, order})) {
    for (std::vector<Place>& cell : CutBox(shape, box)) {
      bool inside = true;
      for (Place& place : cell) {
        for (int axis = 0; axis + 1 < facts.simplexAxes; ++axis) {
          place[axis] -= place[axis + 1];
          inside = inside && place[axis] >= 0;
        }
      }
      if (inside) {
        cells.push_back(cell);
      }
    }
  }
  return cells;
}

struct AnyMesh {
  std::vector<Element> elements;
  Mapping bend = [](Point x) { return x; }; // applied to every node

  // The unit square or cube, with counts[a] boxes along each axis.
  static AnyMesh Grid(Shape shape, const Place& counts) {
    AnyMesh mesh;
    for (const Place& box : Boxes(FactsOf(shape).dimension, counts)) {
      for (const std::vector<Place>& cell : CutBox(shape, box)) {
        Element& element = mesh.elements.emplace_back(Element{shape, {}});
        for (const Place& at : cell) {
          element.corners.push_back(
              {1.0 * at[0] / counts[0], 1.0 * at[1] / counts[1], 1.0 * at[2] / counts[2]});
        }
      }
    }
    return mesh;
  }
  static AnyMesh Grid(Shape shape, int n) { return Grid(shape, {n, n, n}); }

  // Moves the corners, so that the sides stay straight.
  AnyMesh& Move(const Mapping& move) {
    for (Element& element : elements) {
      std::transform(element.corners.begin(), element.corners.end(), element.corners.begin(), move);
    }
    return *this;
  }

  // Moves each corner by up to `reach`, but never off a side of the unit box.
  AnyMesh& Jiggle(double reach, int seed = 1) {
    std::mt19937 random(seed);
    std::map<Point, Point> moved;
    return Move([&](Point x) {
      Point to = x;
      for (double& t : to) {
        t += t > 0 && t < 1 ? reach * (static_cast<double>(random()) / 0x1p31 - 1) : 0;
      }
      return moved.emplace(x, to).first->second;
    });
  }

  AnyMesh& Bend(const Mapping& mapping) {
    bend = mapping;
    return *this;
  }

  // Each of these takes the elements whose corners' mean passes a test.
  AnyMesh& Remove(const std::function<bool(Point)>& chosen) { return Divide(chosen, 0); }
  AnyMesh& Refine(const std::function<bool(Point)>& chosen) { return Divide(chosen, 2); }

  AnyMesh& Add(const AnyMesh& other) {
    elements.insert(elements.end(), other.elements.begin(), other.elements.end());
    return *this;
  }

private:
  AnyMesh& Divide(const std::function<bool(Point)>& chosen, int parts) {
    std::vector<Element> kept;
    for (const Element& element : elements) {
      const int axes = FactsOf(element.shape).simplexAxes;
      const double third = 1.0 / (axes + 1);
      if (!chosen(element.At({third, axes > 1 ? third : 0.5, axes > 2 ? third : 0.5}))) {
        kept.push_back(element);
        continue;
      }
      for (const std::vector<Place>& cell : Subcells(element.shape, parts)) {
        Element& child = kept.emplace_back(Element{element.shape, {}, element.order});
        for (const Place& at : cell) {
          child.corners.push_back(element.At({at[0] / 2.0, at[1] / 2.0, at[2] / 2.0}));
        }
      }
    }
    elements = kept;
    return *this;
  }
};

struct AnyCells : Cells {
  std::vector<int> elementOf; // of each point
  std::vector<Point> reference;

  Point PointAt(int64_t point) const {
    return {points[3 * point], points[3 * point + 1], points[3 * point + 2]};
  }
};

// Each element as a patch of linear cells or, at order 2 and unless `patches`, as a quadratic cell.
// `spacing` moves the nodes of lines, quadrilaterals and hexahedra from equal steps in [0, 1].
inline AnyCells Write(const AnyMesh& mesh, int meshOrder, bool patches = false,
                      const std::vector<double>& spacing = {}) {
  AnyCells cells;
  for (size_t number = 0; number < mesh.elements.size(); ++number) {
    const Element& element = mesh.elements[number];
    const ShapeFacts& facts = FactsOf(element.shape);
    const int order = element.order > 0 ? element.order : meshOrder;
    const bool whole = order == 2 && !patches;
    std::map<Place, int64_t> pointAt;
    for (const std::vector<Place>& cell :
         whole ? std::vector<std::vector<Place>>{facts.nodes} : Subcells(element.shape, order)) {
      for (const Place& place : cell) {
        const auto [found, isNew] = pointAt.emplace(place, cells.PointCount());
        cells.connectivity.push_back(found->second);
        if (isNew) {
          Point xi{};
          for (int axis = 0; axis < facts.dimension; ++axis) {
            xi[axis] = spacing.empty() ? 1.0 * place[axis] / order : spacing[place[axis]];
          }
          const Point x = mesh.bend(element.At(xi));
          cells.points.insert(cells.points.end(), x.begin(), x.end());
          cells.elementOf.push_back(static_cast<int>(number));
          cells.reference.push_back(xi);
        }
      }
      cells.EndCell(whole ? facts.quadraticType : facts.linearType);
    }
  }
  return cells;
}

// Bends the unit square or cube into a sector of a ring.
inline Point Sector(Point x) {
  return {(0.4 + 0.6 * x[0]) * std::cos(1.5 * x[1]), (0.4 + 0.6 * x[0]) * std::sin(1.5 * x[1]),
          x[2]};
}

inline Point Rotated(Point x) {
  return {(2 * x[0] - x[1] + 2 * x[2]) / 3, (2 * x[0] + 2 * x[1] - x[2]) / 3,
          (-x[0] + 2 * x[1] + 2 * x[2]) / 3};
}

} // namespace written

#endif

// Steady DG solves on straight or curved meshes of simplices or boxes, with or without hanging
// nodes. Nothing here uses the library.
#ifndef SIAC_TESTS_ANY_DG_H
#define SIAC_TESTS_ANY_DG_H

#include "patch/solutions.h"

#include <lapacke.h>

#include <optional>

namespace solutions {

inline double Inner(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Point Moved(Point x, double step, const Point& along) {
  return {x[0] + step * along[0], x[1] + step * along[1], x[2] + step * along[2]};
}

inline Point Unit(int axis) {
  return {1.0 * (axis == 0), 1.0 * (axis == 1), 1.0 * (axis == 2)};
}

// The first or second derivative along an axis, by differences of fourth order.
inline double Derivative(const Function& u, const Point& x, int axis, int order = 1) {
  constexpr double kStep = 5e-4;
  const auto at = [&](int steps) { return u(Moved(x, steps * kStep, Unit(axis))); };
  return order == 1 ? (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * kStep)
                    : (16 * (at(1) + at(-1)) - at(2) - at(-2) - 30 * at(0)) / (12 * kStep * kStep);
}

// An element's map at a reference point. The map must be quadratic along each reference axis.
struct LocalMap {
  LocalMap(const AnyMesh& mesh, const Element& element, const Point& xi)
      : x(mesh.bend(element.At(xi))) {
    std::array<Point, 3> tangents{Unit(0), Unit(1), Unit(2)};
    for (int a = 0; a < FactsOf(element.shape).dimension; ++a) {
      tangents[a] = Moved(mesh.bend(element.At(Moved(xi, 0.5, Unit(a)))), -1,
                          mesh.bend(element.At(Moved(xi, -0.5, Unit(a)))));
    }
    for (int a = 0; a < 3; ++a) {
      const Point& p = tangents[(a + 1) % 3];
      const Point& q = tangents[(a + 2) % 3];
      inverse[a] = {p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2],
                    p[0] * q[1] - p[1] * q[0]};
      const double determinant = Inner(inverse[a], tangents[a]);
      inverse[a] = Moved({}, 1 / determinant, inverse[a]);
      measure = std::abs(determinant);
    }
  }

  Point InSpace(const Point& gradient) const {
    return Moved(Moved(Moved({}, gradient[0], inverse[0]), gradient[1], inverse[1]), gradient[2],
                 inverse[2]);
  }

  Point x;
  std::array<Point, 3> inverse{}; // the gradients of the reference coordinates
  double measure = 0;
};

// Solves u + (1, 1/2, 1/4) . grad u = f by upwinding, or Poisson's equation by the symmetric
// interior penalty, with the source and the boundary values of a given solution.
class AnyDg {
public:
  AnyDg(const AnyMesh& mesh, int degree, bool poisson, const Function& exact)
      : Mesh(mesh), Kind(mesh.elements[0].shape), Dimension(FactsOf(Kind).dimension),
        Simplex(FactsOf(Kind).simplexAxes > 1), Degree(degree), Poisson(poisson), Exact(exact),
        Modes(Powers(Kind, degree)), Blocks(mesh.elements.size()),
        Right(Blocks.size(), Values(Modes.size())), Coefficients(Right) {
    const Rule rule = GaussRule(Kind, degree + 3);
    for (size_t e = 0; e < Blocks.size(); ++e) {
      AddVolume(e, rule);
    }
    for (size_t e = 0; e < Blocks.size(); ++e) {
      for (int face = 0; face < (Simplex ? Dimension + 1 : 2 * Dimension); ++face) {
        AddFace(e, face);
      }
    }
    Relax();
  }

  Values AtPointsOf(const AnyCells& cells) const {
    Values values;
    for (size_t i = 0; i < cells.reference.size(); ++i) {
      const size_t e = cells.elementOf[i];
      values.push_back(Dot(Basis(e, cells.reference[i]).values, Coefficients[e]));
    }
    return values;
  }

private:
  static constexpr Point kWind{1, 0.5, 0.25};

  struct Functions {
    Values values;
    std::vector<Point> gradients;
  };

  Point Centre() const { return Moved({}, Simplex ? 1.0 / (Dimension + 1) : 0.5, Diagonal()); }
  Point Diagonal() const { return {1, 1, Dimension - 2.0}; }

  Functions Basis(size_t e, const Point& xi) const {
    const LocalMap map(Mesh, Mesh.elements[e], xi);
    const Point y = Moved(xi, -1, Centre());
    Functions basis;
    for (const Place& p : Modes) {
      Point factors{};
      Point slopes{};
      for (int a = 0; a < 3; ++a) {
        const double lower = p[a] > 1 ? std::pow(y[a], p[a] - 1) : 1;
        factors[a] = p[a] > 0 ? lower * y[a] : 1;
        slopes[a] = p[a] * lower;
      }
      basis.values.push_back(factors[0] * factors[1] * factors[2]);
      basis.gradients.push_back(
          map.InSpace({slopes[0] * factors[1] * factors[2], factors[0] * slopes[1] * factors[2],
                       factors[0] * factors[1] * slopes[2]}));
    }
    return basis;
  }

  Matrix& Block(size_t row, size_t column) {
    return Blocks[row].try_emplace(column, Modes.size(), Values(Modes.size())).first->second;
  }

  void AddVolume(size_t e, const Rule& rule) {
    Matrix& block = Block(e, e);
    Volumes.push_back(0);
    Centres.push_back(Mesh.bend(Mesh.elements[e].At(Centre())));
    for (size_t q = 0; q < rule.points.size(); ++q) {
      const LocalMap map(Mesh, Mesh.elements[e], rule.points[q]);
      const double weight =
          rule.weights[q] * map.measure / (Simplex ? Dimension * (Dimension - 1) : 1);
      const Functions f = Basis(e, rule.points[q]);
      double source = Poisson ? 0 : Exact(map.x);
      for (int a = 0; a < Dimension; ++a) {
        source += (Poisson ? -1 : kWind[a]) * Derivative(Exact, map.x, a, Poisson ? 2 : 1);
      }
      Volumes[e] += weight;
      for (size_t i = 0; i < Modes.size(); ++i) {
        Right[e][i] += weight * source * f.values[i];
        for (size_t j = 0; j < Modes.size(); ++j) {
          block[i][j] +=
              weight * (Poisson ? Inner(f.gradients[i], f.gradients[j])
                                : f.values[i] * (f.values[j] + Inner(kWind, f.gradients[j])));
        }
      }
    }
  }

  // The reference point of x in an element, by Newton's method, if the element holds x.
  std::optional<Point> Locate(size_t e, const Point& x) const {
    Point xi = Centre();
    for (int step = 0; step < 8; ++step) {
      const LocalMap map(Mesh, Mesh.elements[e], xi);
      const Point miss = Moved(x, -1, map.x);
      for (int a = 0; a < Dimension; ++a) {
        xi[a] += Inner(map.inverse[a], miss);
      }
      if (Inner(miss, miss) < 1e-24) {
        const auto [least, most] = std::minmax({xi[0], xi[1], xi[2]});
        const double reach = Simplex ? xi[0] + xi[1] + xi[2] : most;
        return least > -1e-9 && reach < 1 + 1e-9 ? std::optional(xi) : std::nullopt;
      }
    }
    return std::nullopt;
  }

  // The element that holds x, or the number of elements if none does.
  size_t Holder(const Point& x) const {
    size_t e = 0;
    for (; e < Blocks.size(); ++e) {
      const Point away = Moved(x, -1, Centres[e]);
      if (std::pow(Inner(away, away), Dimension / 2.0) < 100 * Volumes[e] && Locate(e, x)) {
        break;
      }
    }
    return e;
  }

  // The smaller of two elements integrates their face, which is then whole even if it hangs.
  void AddFace(size_t e, int face) {
    const int axis = face % Dimension;
    const bool far = face >= Dimension;
    const Point outward = !far ? Moved({}, -1, Unit(axis)) : Simplex ? Diagonal() : Unit(axis);
    const auto onFace = [&](const Point& t) {
      Point xi{};
      xi[(axis + 1) % Dimension] = t[0];
      xi[(axis + 2) % Dimension] = t[1];
      xi[axis] = !far ? 0 : Simplex ? 1 - t[0] - t[1] : 1;
      return xi;
    };
    const Rule rule = GaussRule(Dimension == 2 ? Line
                                : Simplex      ? Triangle
                                               : Quadrilateral, //
                                Degree + 3);
    const Element& element = Mesh.elements[e];
    const Point middle = onFace({0.31, Dimension == 3 ? 0.32 : 0, 0});
    const size_t other = Holder(Mesh.bend(element.At(Moved(middle, 1e-4, outward))));
    const bool wall = other == Blocks.size();
    if (!wall && std::pair(Volumes[other], other) < std::pair(Volumes[e], e)) {
      return;
    }
    for (size_t q = 0; q < rule.points.size(); ++q) {
      const LocalMap map(Mesh, element, onFace(rule.points[q]));
      const Point normal = map.InSpace(outward);
      const double length = std::sqrt(Inner(normal, normal));
      const double area = map.measure * length / (Simplex ? Dimension - 1 : 1);
      const Functions beyond =
          // NOLINTNEXTLINE(bugprone-unchecked-optional-access): value() throws, and fails the test
          wall ? Functions{{Exact(map.x)}, {Point{}}} : Basis(other, Locate(other, map.x).value());
      AddFlux({e, other}, {Basis(e, onFace(rule.points[q])), beyond}, Moved({}, 1 / length, normal),
              rule.weights[q] * area, 2 * (Degree + 1) * (Degree + 1) * area / Volumes[e]);
    }
  }

  // The normal points from side 0 to side 1. Beyond a wall, the one function is the exact value.
  void AddFlux(const std::array<size_t, 2>& elements, const std::array<Functions, 2>& sides,
               const Point& normal, double weight, double penalty) {
    const bool wall = elements[1] == Blocks.size();
    const double mean = !Poisson ? 0 : wall ? 1 : 0.5;
    for (int s = 0; s < (wall ? 1 : 2); ++s) {
      const double rate = Poisson ? penalty : std::max((2 * s - 1) * Inner(kWind, normal), 0.0);
      for (int t = 0; t < 2 && rate > 0; ++t) {
        Matrix* block = wall && t == 1 ? nullptr : &Block(elements[s], elements[t]);
        for (size_t i = 0; i < Modes.size(); ++i) {
          const double v = (1 - 2 * s) * sides[s].values[i];
          const double slope = mean * Inner(sides[s].gradients[i], normal);
          for (size_t j = 0; j < sides[t].values.size(); ++j) {
            const double u = (1 - 2 * t) * sides[t].values[j];
            const double term =
                rate * u * v - u * slope - v * mean * Inner(sides[t].gradients[j], normal);
            (block ? (*block)[i][j] : Right[elements[s]][i]) += (block ? weight : -weight) * term;
          }
        }
      }
    }
  }

  // Block Gauss-Seidel, over-relaxed for Poisson's equation.
  void Relax() {
    const int n = static_cast<int>(Modes.size());
    Matrix factors(Blocks.size());
    std::vector<std::vector<lapack_int>> pivots(Blocks.size(), std::vector<lapack_int>(n));
    for (size_t e = 0; e < Blocks.size(); ++e) {
      for (const Values& row : Block(e, e)) {
        factors[e].insert(factors[e].end(), row.begin(), row.end());
      }
      LAPACKE_dgetrf(LAPACK_COL_MAJOR, n, n, factors[e].data(), n, pivots[e].data());
    }
    for (int sweep = 0; sweep < 20000; ++sweep) {
      Values changes;
      for (size_t e = 0; e < Blocks.size(); ++e) {
        Values step = Right[e];
        for (const auto& [column, block] : Blocks[e]) {
          for (int i = 0; i < n; ++i) {
            step[i] -= Dot(block[i], Coefficients[column]);
          }
        }
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'T', n, 1, factors[e].data(), n, pivots[e].data(),
                            step.data(), n);
        for (int i = 0; i < n; ++i) {
          Coefficients[e][i] += (Poisson ? 1.9 : 1) * step[i];
        }
        changes.push_back(step[0]);
      }
      if (Largest(changes) < 1e-12) {
        return;
      }
    }
    throw std::runtime_error("The DG solve did not converge.");
  }

  const AnyMesh& Mesh;
  Shape Kind;
  int Dimension;
  bool Simplex;
  int Degree;
  bool Poisson;
  Function Exact;
  std::vector<Place> Modes;
  std::vector<std::map<size_t, Matrix>> Blocks; // [row element][column element]
  Matrix Right, Coefficients;
  Values Volumes;
  std::vector<Point> Centres;
};

} // namespace solutions

#endif

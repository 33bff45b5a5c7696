#include "support/tensor_dg.h"

#include "support/reference_filter.h"

#include <cmath>
#include <complex>
#include <stdexcept>

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

namespace filtering {
namespace {

using Complex = std::complex<double>;
using Complexes = std::vector<Complex>;

int64_t Stride(int size, int axis) {
  return axis == 0 ? 1 : size * Stride(size, axis - 1);
}

// Multiplies every axis of a cube by a unitary matrix, or by its inverse.
void Rotate(const Complexes& q, int size, int dimension, bool inverse, Complexes& cube) {
  const size_t lines = cube.size() / size;
  for (int axis = 0; axis < dimension; ++axis) {
    Complexes rotated(cube.size()); // with the fastest axis moved to the end
    for (size_t line = 0; line < lines; ++line) {
      for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) {
          rotated[i * lines + line] +=
              (inverse ? std::conj(q[j * size + i]) : q[i * size + j]) * cube[line * size + j];
        }
      }
    }
    cube = std::move(rotated);
  }
}

} // namespace

TensorDg::TensorDg(int dimension, int elements, int degree, bool periodic, bool collocated)
    : Dimension(dimension), N(elements), Modes(degree + 1), Size(N * Modes), Periodic(periodic),
      Collocated(collocated) {
  const auto rule = collocated ? reference::Lobatto(Modes)
                               : reference::Gauss(Modes + (dimension < 3 ? 3 : 1), 0, 1);
  ToModes.assign(Size, Values(N * rule.size()));
  for (int element = 0; element < N; ++element) {
    for (const auto& node : rule) {
      for (int n = 0; n < Modes; ++n) {
        ToModes[element * Modes + n][Nodes.size()] =
            static_cast<double>((collocated && n == degree ? n : 2 * n + 1) * node.weight *
                                reference::Legendre(n, 2 * node.x - 1));
      }
      Nodes.push_back(static_cast<double>(element + node.x));
    }
  }
}

// The value or the slope on the lower (0) or upper (1) side of a face.
TensorDg::Terms TensorDg::Trace(int face, int side, bool slope) const {
  const int element = face - 1 + side;
  if (!Periodic && (element < 0 || element >= N)) {
    return slope ? Trace(face, 1 - side, true) : Terms{{Size + side, 1.0}};
  }
  Terms terms;
  for (int n = 0; n < Modes; ++n) {
    terms.emplace_back((element + N) % N * Modes + n,
                       (slope ? n * (n + 1) : 1) * (side && (n + slope) % 2 ? -1 : 1));
  }
  return terms;
}

// The flux on a face is a weighted mean of its two sides.
TensorDg::Matrix TensorDg::WeakDerivative(const std::function<double(int)>& lowerWeight) const {
  Matrix matrix(Size, Values(Size + 2));
  for (int row = 0; row < Size; ++row) {
    const int n = row % Modes;
    const double inverse_mass = Collocated && n == Modes - 1 ? n : 2 * n + 1;
    for (int m = n - 1; m >= 0; m -= 2) {
      matrix[row][row - n + m] = -2 * inverse_mass;
    }
    for (int corner = 0; corner < 4; ++corner) {
      const int face = row / Modes + corner / 2;
      const double weight = corner % 2 ? 1 - lowerWeight(face) : lowerWeight(face);
      for (const auto& [column, value] : Trace(face, corner % 2, false)) {
        matrix[row][column] += (corner / 2 || n % 2 ? 1 : -1) * inverse_mass * weight * value;
      }
    }
  }
  return matrix;
}

TensorDg::Matrix TensorDg::Derivative(double dissipation) const {
  return WeakDerivative([=](int face) {
    return !Periodic && face % N == 0 ? 1 : (1 + dissipation) / 2; // walls are upwinded
  });
}

TensorDg::Matrix TensorDg::InteriorPenalty() const {
  Matrix matrix(Size + 2, Values(Size + 2));
  for (int row = 0; row < Size; ++row) {
    for (int m = row % Modes % 2; m < Modes; m += 2) {
      const int lower = std::min(m, row % Modes);
      matrix[row][row - row % Modes + m] = 2 * lower * (lower + 1);
    }
  }
  for (int face = 0; face < N + !Periodic; ++face) {
    Values jump(Size + 2);
    Values slope(Size + 2);
    for (int side = 0; side < 2; ++side) {
      for (const auto& [column, value] : Trace(face, side, false)) {
        jump[column] += side ? -value : value;
      }
      for (const auto& [column, value] : Trace(face, side, true)) {
        slope[column] += value / 2;
      }
    }
    for (int i = 0; i < Size; ++i) {
      for (int j = 0; jump[i] != 0 && j < Size + 2; ++j) {
        matrix[i][j] += (4 * Modes * Modes * jump[j] - slope[j]) * jump[i] - slope[i] * jump[j];
      }
    }
  }
  matrix.resize(Size);
  for (int row = 0; row < Size; ++row) {
    for (double& entry : matrix[row]) {
      entry *= 2 * (row % Modes) + 1;
    }
  }
  return matrix;
}

// u comes from below or from the wall, and its gradient from above or from inside.
TensorDg::Matrix TensorDg::Ldg() const {
  const auto last = [=](int face) { return !Periodic && face == N; };
  const Matrix gradient = WeakDerivative([=](int face) { return !last(face); });
  const Matrix divergence = WeakDerivative(last);
  Matrix matrix(Size, Values(Size + 2));
  for (int row = 0; row < Size; ++row) {
    for (int inner = 0; inner < Size; ++inner) {
      for (int column = 0; divergence[row][inner] != 0 && column < Size + 2; ++column) {
        matrix[row][column] -= divergence[row][inner] * gradient[inner][column];
      }
    }
  }
  for (int row = Size - Modes; !Periodic && row < Size; ++row) { // a penalty on the upper wall
    for (int side = 0; side < 2; ++side) {
      for (const auto& [column, value] : Trace(N, side, false)) {
        matrix[row][column] += (side ? -value : value) * Modes * (2 * (row % Modes) + 1);
      }
    }
  }
  return matrix;
}

Values TensorDg::Transform(const Function& u, int wallAxis) const {
  std::array<Values, 3> nodes{Values{0}, Values{0}, Values{0}};
  std::vector<int64_t> shape(3, 1);
  for (int axis = 0; axis < Dimension; ++axis) {
    nodes[axis] = axis == wallAxis ? Values{0, double(N)} : Nodes;
    shape[axis] = static_cast<int64_t>(nodes[axis].size());
  }
  Values array;
  for (const double z : nodes[2]) {
    for (const double y : nodes[1]) {
      for (const double x : nodes[0]) {
        array.push_back(u({x, y, z}));
      }
    }
  }
  for (int axis = 0; axis < Dimension; ++axis) {
    array = axis == wallAxis ? array : ApplyAlong(ToModes, axis, array, shape);
  }
  return array;
}

void TensorDg::AddAlong(const Matrix& matrix, int firstColumn, int columns, int axis, double factor,
                        const Values& in, Values& out) const {
  const int64_t inner = Stride(Size, axis);
  const int64_t outer = Stride(Size, Dimension - 1 - axis);
  const int band = columns == Size && N > 3 ? 3 * Modes : columns; // an element and its neighbours
  for (int row = 0; row < Size; ++row) {
    for (int j = 0; j < band; ++j) {
      const int column = band < columns ? (row - row % Modes - Modes + j + Size) % Size : j;
      const double weight = factor * matrix[row][firstColumn + column];
      for (int64_t o = 0; weight != 0 && o < outer; ++o) {
        for (int64_t i = 0; i < inner; ++i) {
          out[(o * Size + row) * inner + i] += weight * in[(o * columns + column) * inner + i];
        }
      }
    }
  }
}

Values TensorDg::ByElement(const Values& array) const {
  Values data(array.size());
  for (int64_t i = 0; i < Stride(Size, Dimension); ++i) {
    int64_t element = 0;
    int64_t mode = 0;
    for (int axis = Dimension - 1; axis >= 0; --axis) {
      const int64_t index = i / Stride(Size, axis) % Size;
      element = element * N + index / Modes;
      mode = mode * Modes + index % Modes;
    }
    data[element * Stride(Modes, Dimension) + mode] = array[i];
  }
  return data;
}

Values TensorDg::Approximate(const Function& u) const {
  return ByElement(Transform(u, -1));
}

Values TensorDg::Advance(const Matrix& matrix, const Point& speeds,
                         const std::function<double(const Point&, double)>& u, double time) const {
  const auto at = [&](double t) { return [&u, t](const Point& p) { return u(p, t); }; };
  const int steps = static_cast<int>(std::ceil(time * Modes * Modes * (Dimension == 1 ? 6 : 2.5)));
  const double dt = time / steps;
  Values state = Transform(at(0), -1);
  for (int step = 0; step < steps; ++step) {
    const Values start = state;
    Values rate(state.size());
    for (int stage = 0; stage < 4; ++stage) {
      const double ahead = dt * (stage == 0 ? 0 : stage == 3 ? 1 : 0.5);
      Values trial = start;
      for (size_t i = 0; i < state.size(); ++i) {
        trial[i] += ahead * rate[i];
        rate[i] = 0;
      }
      for (int axis = 0; axis < Dimension; ++axis) {
        AddAlong(matrix, 0, Size, axis, -speeds[axis], trial, rate);
        if (!Periodic) {
          AddAlong(matrix, Size, 2, axis, -speeds[axis], Transform(at(step * dt + ahead), axis),
                   rate);
        }
      }
      for (size_t i = 0; i < state.size(); ++i) {
        state[i] += dt / (stage % 3 ? 3 : 6) * rate[i];
      }
    }
  }
  return ByElement(state);
}

// Bartels and Stewart's method: in the matrix's Schur basis, the whole system is triangular.
Values TensorDg::SolveSteady(const Matrix& matrix, const Point& speeds, double reaction,
                             const Function& source, const Function& u) const {
  Values right = Transform(source, -1);
  for (int axis = 0; !Periodic && axis < Dimension; ++axis) {
    AddAlong(matrix, Size, 2, axis, -speeds[axis], Transform(u, axis), right);
  }
  Complexes triangle;
  for (const Values& row : matrix) {
    triangle.insert(triangle.end(), row.begin(), row.end() - 2);
  }
  Complexes basis(triangle.size());
  Complexes diagonal(Size);
  lapack_int sorted = 0;
  if (LAPACKE_zgees(LAPACK_ROW_MAJOR, 'V', 'N', nullptr, Size, triangle.data(), Size, &sorted,
                    diagonal.data(), basis.data(), Size) != 0) {
    throw std::runtime_error("The Schur factorization failed.");
  }
  Complexes cube(right.begin(), right.end());
  Rotate(basis, Size, Dimension, true, cube);
  for (int64_t i = Stride(Size, Dimension) - 1; i >= 0; --i) {
    Complex pivot = reaction;
    for (int axis = 0; axis < Dimension; ++axis) {
      const int64_t stride = Stride(Size, axis);
      const int64_t row = i / stride % Size;
      pivot += speeds[axis] * diagonal[row];
      for (int64_t column = row + 1; column < Size; ++column) {
        cube[i] -= speeds[axis] * triangle[row * Size + column] * cube[i + (column - row) * stride];
      }
    }
    cube[i] /= pivot;
  }
  Rotate(basis, Size, Dimension, false, cube);
  for (size_t i = 0; i < cube.size(); ++i) {
    right[i] = cube[i].real();
  }
  return ByElement(right);
}

} // namespace filtering

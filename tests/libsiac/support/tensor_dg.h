// Linear DG schemes that libsiac's solver lacks, on cubes of unit elements. Each is a sum over the
// axes of one small dense matrix.
#ifndef SIAC_TESTS_TENSOR_DG_H
#define SIAC_TESTS_TENSOR_DG_H

#include "support/filter_problem.h"

namespace filtering {

class TensorDg {
public:
  using Function = std::function<double(const Point&)>;
  // Acts on a line's Legendre coefficients, and then on the values beyond its two walls.
  using Matrix = std::vector<Values>;

  // With `collocated`, functions are interpolated at Lobatto nodes, and the mass matrix is lumped.
  TensorDg(int dimension, int elements, int degree, bool periodic, bool collocated);

  // d/dx, with a flux that is central at `dissipation` 0 and upwind at 1.
  Matrix Derivative(double dissipation) const;
  // -d2/dx2.
  Matrix InteriorPenalty() const;
  Matrix Ldg() const;

  // These give coefficients as libsiac lays them out.
  Values Approximate(const Function& u) const;
  // u_t + sum of speeds[a] A_a u = 0, from time 0, by the classical Runge-Kutta method.
  Values Advance(const Matrix& matrix, const Point& speeds,
                 const std::function<double(const Point&, double)>& u, double time) const;
  // reaction u + sum of speeds[a] A_a u = source, with u on the walls.
  Values SolveSteady(const Matrix& matrix, const Point& speeds, double reaction,
                     const Function& source, const Function& u) const;

private:
  using Terms = std::vector<std::pair<int, double>>; // a combination of a matrix's columns

  Terms Trace(int face, int side, bool slope) const;
  Matrix WeakDerivative(const std::function<double(int face)>& lowerWeight) const;
  // An array [z][y][x] of lines' coefficients, with the two walls in place of `wallAxis`.
  Values Transform(const Function& u, int wallAxis) const;
  void AddAlong(const Matrix& matrix, int firstColumn, int columns, int axis, double factor,
                const Values& in, Values& out) const;
  Values ByElement(const Values& array) const;

  int Dimension, N, Modes, Size;
  bool Periodic, Collocated;
  Values Nodes;
  Matrix ToModes;
};

} // namespace filtering

#endif

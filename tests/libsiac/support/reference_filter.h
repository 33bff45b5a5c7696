// The filters from their definitions, by quadrature and dense solves in long double. Slow, and
// independent of libsiac's numerics. Lengths are in elements.
#ifndef SIAC_TESTS_REFERENCE_FILTER_H
#define SIAC_TESTS_REFERENCE_FILTER_H

#include <siac/plan.h>

#include <vector>

namespace reference {

using Real = long double;

struct Node {
  Real x;
  Real weight;
};

// A linear functional of the data: the sum of weight * u(x).
using Functional = std::vector<Node>;

// The Gauss-Legendre rule on [from, to].
Functional Gauss(int count, Real from, Real to);
// The Gauss-Lobatto rule on [0, 1].
Functional Lobatto(int count);

Real Legendre(int degree, Real xi, int derivative = 0);
Real BasisFunction(siac_basis basis, int degree, int index, Real xi);
Real BSpline(int order, Real x, int derivative = 0);

// The filtered value at x. A periodic axis has no walls, and its nodes are not wrapped.
Functional Filter(const siac_plan_options& options, int degree, int elements, bool periodic,
                  Real x);

} // namespace reference

#endif

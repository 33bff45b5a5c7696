// Euler's equations in a tube, by DG with a limiter: data with real shocks.
#ifndef SIAC_TESTS_GAS_TUBE_H
#define SIAC_TESTS_GAS_TUBE_H

#include "support/filter_problem.h"

namespace filtering {

struct GasState {
  double density;
  double pressure;
};

// Density, momentum and energy, from two states at rest that meet in the middle. `time` is for a
// tube of length 1.
Problem SolveGasTube(int elements, int degree, GasState left, GasState right, double time);

} // namespace filtering

#endif

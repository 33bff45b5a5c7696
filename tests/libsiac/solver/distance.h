// Errors of DG data, measured on their coefficients.
#ifndef SIAC_TESTS_SOLVER_DISTANCE_H
#define SIAC_TESTS_SOLVER_DISTANCE_H

#include "support/dg_run.h"

#include <algorithm>
#include <cmath>

// The largest difference between coefficients; NaN if there is one.
inline double Distance(const dg::Data& a, const dg::Data& b) {
  double largest = 0.0;
  for (size_t i = 0; i < a.coefficients.size(); ++i) {
    const double difference = std::abs(a.coefficients[i] - b.coefficients.at(i));
    largest = std::isnan(difference) ? difference : std::max(largest, difference);
  }
  return largest;
}

inline double DistanceFrom(const dg::Functions& exact, const dg::Run& run, double time) {
  return Distance(run.Solve(time), dg::Project(run.grid, run.element, exact, time));
}

// The order of convergence to the exact solution, from n to 2n elements an axis.
inline double ObservedOrder(const dg::Functions& exact, dg::Run run, double time) {
  const double coarse = DistanceFrom(exact, run, time);
  for (int axis = 0; axis < run.grid.dimension; ++axis) {
    run.grid.elements[axis] *= 2;
  }
  return std::log2(coarse / DistanceFrom(exact, run, time));
}

inline double TravellingSine(const double* p, double t) {
  return std::sin(p[0] - t);
}

inline dg::Run SineRun(int elements, int degree) {
  return {
      dg::Cube(1, elements, 0, 2 * dg::Pi, true), siac_element_defaults(degree), {TravellingSine}};
}

#endif

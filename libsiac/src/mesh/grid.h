/* Checking a Cartesian grid, and finding coordinates on it. */
#ifndef SIAC_MESH_GRID_H
#define SIAC_MESH_GRID_H

#include "siac/coefficients.h"
#include "siac/grid.h"
#include "siac/status.h"

#include <float.h>
#include <math.h>

/* Adopts and checks a grid. Missing axes become one element on [0, 1], and lower and upper are
 * set from any edges. */
siac_status siac_grid_adopt(siac_grid* adopted, const siac_grid* given, siac_error* error);

/* Adopts and checks data that must cover an adopted grid with `modes` numbers a component. */
siac_status siac_whole_data_adopt(siac_coefficients* adopted, const siac_coefficients* given,
                                  const siac_grid* grid, int modes, siac_error* error);

/* How far rounding can move a coordinate on an axis with these ends. */
static inline double siac_coordinate_rounding(double lower, double upper) {
  return 4 * DBL_EPSILON * (fabs(lower) + fabs(upper));
}

/* The element of an axis that holds a coordinate, or the nearest. An edge belongs to the higher
 * one. */
static inline int64_t siac_box_along(const siac_grid* grid, int axis, double x) {
  int64_t low = 0;
  for (int64_t high = grid->elements[axis]; high - low > 1;) {
    const int64_t middle = (low + high) / 2;
    if (siac_grid_edge(grid, axis, middle) <= x) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

/* Whether a coordinate is on an axis, to within rounding or periodicity; if so, moves it in. */
static inline int siac_coordinate_into(double lower, double upper, int periodic,
                                       double* coordinate) {
  const double rounding = siac_coordinate_rounding(lower, upper);
  double x = *coordinate;
  if (!(x >= lower - rounding && x <= upper + rounding)) {
    if (!periodic || !isfinite(x)) {
      return 0;
    }
    const double offset = fmod(x - lower, upper - lower);
    x = offset + (offset < 0 ? upper : lower);
  }
  *coordinate = x < lower ? lower : x < upper ? x : upper;
  return 1;
}

/* The same for a point, along every axis of an adopted grid. */
static inline int siac_point_into_grid(const siac_grid* grid, double point[3]) {
  for (int axis = 0; axis < 3 && axis < grid->dimension; ++axis) {
    if (!siac_coordinate_into(grid->lower[axis], grid->upper[axis], grid->periodic[axis],
                              &point[axis])) {
      return 0;
    }
  }
  return 1;
}

/* Moves a point into the grid as `x`, and finds its element. Within rounding of an edge, that is
 * the higher one. Returns 0 if the point is outside. */
static inline int siac_box_at_point(const siac_grid* grid, const double point[3], double x[3],
                                    int64_t index[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    x[axis] = point[axis];
    index[axis] = 0;
  }
  const int inside = siac_point_into_grid(grid, x);
  for (int axis = 0; inside && axis < 3 && axis < grid->dimension; ++axis) {
    const double rounding = siac_coordinate_rounding(grid->lower[axis], grid->upper[axis]);
    index[axis] = siac_box_along(grid, axis, x[axis] + rounding);
  }
  return inside;
}

#endif

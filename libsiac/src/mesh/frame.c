/* Recognising a Cartesian grid, in any orientation, in a block of points. */
#include "base/error.h"
#include "base/memory.h"
#include "base/values.h"
#include "mesh/tolerance.h"
#include "mesh/vectors.h"
#include "siac/lattice.h"

#include <math.h>

typedef struct block {
  const void* points;
  siac_type type;
  const int64_t* counts;
  int64_t strides[3];
  double axes[3][3];
} block;

static double along(const block* grid, int64_t point, const double axis[3]) {
  double position[3];
  for (int i = 0; i < 3; ++i) {
    position[i] = siac_value_at(grid->points, grid->type, 3 * point + i);
  }
  return siac_dot(position, axis);
}

/* Makes `vector` the given axis, less its parts along those already set, unless little is left. */
static int try_axis(block* grid, int axis, double vector[3]) {
  const double full = sqrt(siac_dot(vector, vector));
  for (int other = 0; other < 3; ++other) {
    const double part = siac_dot(vector, grid->axes[other]);
    for (int i = 0; i < 3; ++i) {
      vector[i] -= part * grid->axes[other][i];
    }
  }
  const double length = sqrt(siac_dot(vector, vector));
  if (!(length > full / 2)) {
    return 0;
  }
  for (int i = 0; i < 3; ++i) {
    grid->axes[axis][i] = vector[i] / length;
  }
  return 1;
}

/* From the first point to the last along an index; parts no larger than noise are dropped, so
 * that a grid along x, y and z gets exactly those axes. */
static int set_long_axis(block* grid, int axis, double rounding) {
  const int64_t last = (grid->counts[axis] - 1) * grid->strides[axis];
  double vector[3];
  double noise[3];
  for (int i = 0; i < 3; ++i) {
    const double first = siac_value_at(grid->points, grid->type, i);
    vector[i] = siac_value_at(grid->points, grid->type, 3 * last + i) - first;
    noise[i] = siac_coordinate_noise(rounding, fabs(first));
  }
  const double size = sqrt(siac_dot(vector, vector)) / (double)(grid->counts[axis] - 1);
  for (int i = 0; i < 3; ++i) {
    if (fabs(vector[i]) <= siac_tolerance(size, noise[i], SIAC_LOOSEST_TOLERANCE)) {
      vector[i] = 0;
    }
  }
  return try_axis(grid, axis, vector);
}

static int set_axes(block* grid, double rounding) {
  for (int axis = 0; axis < 3; ++axis) {
    if (grid->counts[axis] > 1 && !set_long_axis(grid, axis, rounding)) {
      return 0;
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    for (int attempt = 0; attempt < 3 && grid->counts[axis] == 1; ++attempt) {
      double unit[3] = {0, 0, 0};
      unit[(axis + attempt) % 3] = 1;
      if (try_axis(grid, axis, unit)) {
        break;
      }
    }
  }
  return 1;
}

/* Reads the coordinates along the block's first edges, and returns how far others may be off. */
static double read_coordinates(const block* grid, double rounding, double* const coordinates[3]) {
  double magnitude = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (int64_t i = 0; i < grid->counts[axis]; ++i) {
      coordinates[axis][i] = along(grid, i * grid->strides[axis], grid->axes[axis]);
      magnitude = fmax(magnitude, fabs(coordinates[axis][i]));
    }
  }
  const double noise = siac_coordinate_noise(rounding, magnitude);
  double smallest = magnitude;
  for (int axis = 0; axis < 3; ++axis) {
    for (int64_t i = 1; i < grid->counts[axis]; ++i) {
      /* Where two elements each have a node, a point comes twice. */
      const double step = fabs(coordinates[axis][i] - coordinates[axis][i - 1]);
      smallest = step > noise ? fmin(smallest, step) : smallest;
    }
  }
  return 2 * siac_tolerance(smallest, noise, SIAC_LOOSEST_TOLERANCE);
}

static int is_cartesian(const block* grid, double* const coordinates[3], double limit) {
  int64_t point = 0;
  int64_t index[3];
  for (index[2] = 0; index[2] < grid->counts[2]; ++index[2]) {
    for (index[1] = 0; index[1] < grid->counts[1]; ++index[1]) {
      for (index[0] = 0; index[0] < grid->counts[0]; ++index[0], ++point) {
        for (int axis = 0; axis < 3; ++axis) {
          const double x = along(grid, point, grid->axes[axis]);
          if (!(fabs(x - coordinates[axis][index[axis]]) <= limit)) {
            return 0;
          }
        }
      }
    }
  }
  return 1;
}

siac_status siac_lattice_separate(const void* points, siac_type type, const int64_t counts[3],
                                  double rounding, double direction[9],
                                  double* const coordinates[3], siac_error* error) {
  if (!points || !siac_type_is_known(type) || !counts ||
      siac_product(siac_product3(counts), 3) < 1 || !direction || !coordinates || !coordinates[0] ||
      !coordinates[1] || !coordinates[2]) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An argument is null, or the block has no points. Give one point or more.");
  }
  block grid = {points, type, counts, {1, counts[0], counts[0] * counts[1]}, {{0}}};
  if (!set_axes(&grid, rounding) ||
      !is_cartesian(&grid, coordinates, read_coordinates(&grid, rounding, coordinates))) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The structured grid is curved or skewed, not a uniform Cartesian one. Put "
                     "the data on the solver's computational coordinates.");
  }
  for (int i = 0; i < 9; ++i) {
    direction[i] = grid.axes[i % 3][i / 3];
  }
  return SIAC_OK;
}

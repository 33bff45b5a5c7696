#include "import/input/block.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "mesh/placement.h"
#include "siac/inspect.h"
#include "siac/lattice.h"

#include <float.h>
#include <math.h>

/* Files often hold a rotation to six digits. */
static const double DIRECTION_TOLERANCE = 1e-5;

static int is_orthonormal(const double m[9]) {
  int fits = 1;
  for (int a = 0; a < 3; ++a) {
    for (int b = 0; b < 3; ++b) {
      const double product = m[a] * m[b] + m[3 + a] * m[3 + b] + m[6 + a] * m[6 + b];
      fits &= fabs(product - (a == b)) <= DIRECTION_TOLERANCE;
    }
  }
  return fits;
}

/* By Cramer's rule, since a rounded rotation's transpose is not quite its inverse. */
static double solve_for(const double m[9], const double right[3], int column) {
  const int b = (column + 1) % 3;
  const int c = (column + 2) % 3;
  double determinant = 0.0;
  double numerator = 0.0;
  for (int row = 0; row < 3; ++row) {
    const double* next = m + 3 * ((row + 1) % 3);
    const double* last = m + 3 * ((row + 2) % 3);
    const double cofactor = next[b] * last[c] - next[c] * last[b];
    determinant += cofactor * m[3 * row + column];
    numerator += cofactor * right[row];
  }
  return numerator / determinant;
}

static siac_status from_image(const siac_block* block, siac_block_axes* axes, siac_error* error) {
  if (!is_orthonormal(block->direction)) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The image's direction matrix skews or scales it. Give an orthonormal one, "
                     "and put any scale in the spacing.");
  }
  memcpy(axes->direction, block->direction, sizeof axes->direction);
  for (int axis = 0; axis < 3; ++axis) {
    const double origin = solve_for(block->direction, block->origin, axis);
    for (int64_t i = 0; i < block->counts[axis]; ++i) {
      axes->coordinates[axis][i] =
          origin + ((double)block->first[axis] + (double)i) * block->spacing[axis];
    }
  }
  /* Origins and spacings are often rounded to floats, and then blocks do not quite line up. */
  axes->rounding = FLT_EPSILON;
  return SIAC_OK;
}

static void from_coordinates(const siac_block* block, siac_block_axes* axes) {
  for (int axis = 0; axis < 3; ++axis) {
    const void* given = block->coordinates[axis];
    for (int64_t i = 0; given && i < block->counts[axis]; ++i) {
      axes->coordinates[axis][i] = siac_value_at(given, block->type, i);
    }
    if (block->counts[axis] > 1) {
      axes->rounding =
          fmax(axes->rounding, siac_values_rounding(given, block->type, block->counts[axis]));
    }
  }
}

/* A line or a plane along x, y and z gets those axes, whichever of its indices are the long ones.
 */
static void align_flat_block(siac_block_axes* axes) {
  siac_block_axes aligned = *axes;
  memcpy(aligned.direction, siac_standard_frame().direction, sizeof aligned.direction);
  for (int axis = 0, previous = -1; axis < 3; ++axis) {
    int row = 0;
    while (row < 3 && axes->direction[3 * row + axis] != 1.0) {
      ++row;
    }
    if (row == 3 || (axes->counts[axis] > 1 && row < previous)) {
      return;
    }
    previous = axes->counts[axis] > 1 ? row : previous;
    aligned.counts[row] = axes->counts[axis];
    aligned.coordinates[row] = axes->coordinates[axis];
  }
  *axes = aligned;
}

static void flip_if_decreasing(siac_block_axes* axes, int axis) {
  double* x = axes->coordinates[axis];
  if (x[axes->counts[axis] - 1] < x[0]) {
    for (int64_t i = 0; i < axes->counts[axis]; ++i) {
      x[i] = -x[i];
    }
    for (int row = 0; row < 3; ++row) {
      axes->direction[3 * row + axis] = 0.0 - axes->direction[3 * row + axis];
    }
  }
}

siac_status siac_block_find_axes(siac_call* call, const siac_block* block, siac_block_axes* axes) {
  *axes = (siac_block_axes){0};
  memcpy(axes->direction, siac_standard_frame().direction, sizeof axes->direction);
  for (int axis = 0; axis < 3; ++axis) {
    axes->counts[axis] = block->counts[axis];
    SIAC_SCRATCH(call, axes->coordinates[axis], block->counts[axis]);
  }
  if (block->points) {
    axes->rounding =
        siac_values_rounding(block->points, block->type, 3 * siac_product3(block->counts));
    SIAC_TRY(siac_lattice_separate(block->points, block->type, block->counts, axes->rounding,
                                   axes->direction, axes->coordinates, call->error));
    align_flat_block(axes);
  } else if (block->coordinates[0] || block->coordinates[1] || block->coordinates[2]) {
    from_coordinates(block, axes);
  } else {
    SIAC_TRY(from_image(block, axes, call->error));
  }
  for (int axis = 0; axis < 3; ++axis) {
    flip_if_decreasing(axes, axis);
  }
  return SIAC_OK;
}

/* The loop that finds the extremes of one node's polynomial; see loop_bodies.h. Vectors span the
 * points along x. */
#ifndef SIAC_SEPARABLE_SIMD_EXTREMES_H
#define SIAC_SEPARABLE_SIMD_EXTREMES_H

#include "filter/separable/simd/loops.h"
#include "filter/simd/vectors.h"

#include <math.h>

/* So many points along y go together, since each sum must wait for its last term. */
enum { Y_POINTS = 4 };

typedef struct vector_bounds {
  vector lowest;
  vector highest;
} vector_bounds;

/* Combines the terms by the functions' values at one point. */
BLOCK vector combine(const siac_point_matrix* matrix, int functions, int point,
                     const vector* terms) {
  vector sum = splat(matrix->entries[0][point]) * terms[0];
  UNROLLED_SLOTS for (int f = 1; f < functions; ++f) {
    sum = multiply_add(splat(matrix->entries[f][point]), terms[f], sum);
  }
  return sum;
}

BLOCK vector evaluate_line(const siac_point_matrix* matrix, int functions, int first_point,
                           const double* coefficients, int64_t stride) {
  vector sum = splat(0.0);
  UNROLLED_SLOTS for (int f = 0; f < functions; ++f) {
    sum =
        multiply_add(splat(coefficients[f * stride]), load(matrix->entries[f] + first_point), sum);
  }
  return sum;
}

BLOCK void widen_by_plane(const siac_point_matrix* const along[3], const int dofs[3],
                          vector lines[][SIAC_MAX_MODES], vector_bounds found[Y_POINTS]) {
  for (int first = 0; first < along[1]->points; first += Y_POINTS) {
    vector layers[Y_POINTS][SIAC_MAX_MODES];
    UNROLLED_SLOTS for (int k = 0; k < dofs[2]; ++k) {
      UNROLLED for (int y = 0; y < Y_POINTS; ++y) {
        layers[y][k] = combine(along[1], dofs[1], first + y, lines[k]);
      }
    }
    for (int z = 0; z < along[2]->points; ++z) {
      UNROLLED for (int y = 0; y < Y_POINTS; ++y) {
        const vector values = combine(along[2], dofs[2], z, layers[y]);
        found[y].lowest = lesser(values, found[y].lowest);
        found[y].highest = greater(values, found[y].highest);
      }
    }
  }
}

BLOCK siac_bounds extremes_with(const siac_point_matrix* const along[3], const double* tensor,
                                const int64_t strides[3], const int dofs[3]) {
  vector_bounds found[Y_POINTS];
  UNROLLED for (int y = 0; y < Y_POINTS; ++y) {
    found[y] = (vector_bounds){splat(INFINITY), splat(-INFINITY)};
  }
  for (int x = 0; x < along[0]->points; x += LANES) {
    vector lines[SIAC_MAX_MODES][SIAC_MAX_MODES];
    UNROLLED_SLOTS for (int k = 0; k < dofs[2]; ++k) {
      UNROLLED_SLOTS for (int j = 0; j < dofs[1]; ++j) {
        lines[k][j] = evaluate_line(along[0], dofs[0], x, tensor + j * strides[1] + k * strides[2],
                                    strides[0]);
      }
    }
    widen_by_plane(along, dofs, lines, found);
  }
  UNROLLED for (int y = 1; y < Y_POINTS; ++y) {
    found->lowest = lesser(found[y].lowest, found->lowest);
    found->highest = greater(found[y].highest, found->highest);
  }
  siac_bounds bounds = siac_no_bounds();
  UNROLLED for (int lane = 0; lane < LANES; ++lane) {
    bounds = siac_bounds_union(bounds, (siac_bounds){found->lowest[lane], found->highest[lane]});
  }
  return bounds;
}

static siac_bounds extremes(const siac_point_matrix* const along[3], const double* tensor,
                            const int64_t strides[3]) {
  const int dofs[3] = {along[0]->functions, along[1]->functions, along[2]->functions};
  switch (dofs[0] == dofs[1] && dofs[1] == dofs[2] ? dofs[0] : 0) {
  case 2:
    return extremes_with(along, tensor, strides, (const int[]){2, 2, 2});
  case 3:
    return extremes_with(along, tensor, strides, (const int[]){3, 3, 3});
  case 4:
    return extremes_with(along, tensor, strides, (const int[]){4, 4, 4});
  default:
    return extremes_with(along, tensor, strides, dofs);
  }
}

#endif

/* The loop that finds the extremes of one node's polynomial; see loop_bodies.h. Vectors span the
 * points along x. */
#ifndef SIAC_SEPARABLE_SIMD_EXTREMES_H
#define SIAC_SEPARABLE_SIMD_EXTREMES_H

#include "filter/separable/simd/vectors.h"

#include <math.h>

enum { POINT_VECTORS = SIAC_WIDEST_VECTOR / LANES };
typedef struct point_vectors {
  vector at[POINT_VECTORS];
} point_vectors;

/* Combines the terms by the functions' values at one point. */
BLOCK point_vectors combine(const siac_point_matrix* matrix, int functions, int point,
                            const point_vectors* terms) {
  point_vectors sum = {{{0}}};
  UNROLLED_SLOTS for (int f = 0; f < functions; ++f) {
    const vector weight = splat(matrix->entries[f][point]);
    UNROLLED for (int v = 0; v < POINT_VECTORS; ++v) {
      sum.at[v] = multiply_add(weight, terms[f].at[v], sum.at[v]);
    }
  }
  return sum;
}

BLOCK point_vectors evaluate_line(const siac_point_matrix* matrix, int functions, int first_point,
                                  const double* coefficients, int64_t stride) {
  point_vectors sum = {{{0}}};
  UNROLLED_SLOTS for (int f = 0; f < functions; ++f) {
    UNROLLED for (int v = 0; v < POINT_VECTORS; ++v) {
      sum.at[v] = multiply_add(splat(coefficients[f * stride]),
                               load(matrix->entries[f] + first_point + v * LANES), sum.at[v]);
    }
  }
  return sum;
}

BLOCK siac_bounds extremes_with(const siac_point_matrix* const along[3], const double* tensor,
                                const int64_t strides[3], int x_dofs, int y_dofs, int z_dofs) {
  point_vectors lowest;
  point_vectors highest;
  UNROLLED for (int v = 0; v < POINT_VECTORS; ++v) {
    highest.at[v] = -(lowest.at[v] = splat(INFINITY));
  }
  for (int x = 0; x < along[0]->points; x += SIAC_WIDEST_VECTOR) {
    point_vectors lines[SIAC_MAX_MODES][SIAC_MAX_MODES];
    for (int k = 0; k < z_dofs; ++k) {
      for (int j = 0; j < y_dofs; ++j) {
        lines[k][j] = evaluate_line(along[0], x_dofs, x, tensor + j * strides[1] + k * strides[2],
                                    strides[0]);
      }
    }
    for (int y = 0; y < along[1]->points; ++y) {
      point_vectors layers[SIAC_MAX_MODES];
      UNROLLED_SLOTS for (int k = 0; k < z_dofs; ++k) {
        layers[k] = combine(along[1], y_dofs, y, lines[k]);
      }
      for (int z = 0; z < along[2]->points; ++z) {
        const point_vectors values = combine(along[2], z_dofs, z, layers);
        UNROLLED for (int v = 0; v < POINT_VECTORS; ++v) {
          lowest.at[v] = lesser(values.at[v], lowest.at[v]);
          highest.at[v] = greater(values.at[v], highest.at[v]);
        }
      }
    }
  }
  UNROLLED for (int v = 1; v < POINT_VECTORS; ++v) {
    lowest.at[0] = lesser(lowest.at[v], lowest.at[0]);
    highest.at[0] = greater(highest.at[v], highest.at[0]);
  }
  siac_bounds bounds = siac_no_bounds();
  UNROLLED for (int lane = 0; lane < LANES; ++lane) {
    bounds = siac_bounds_union(bounds, (siac_bounds){lowest.at[0][lane], highest.at[0][lane]});
  }
  return bounds;
}

static siac_bounds extremes(const siac_point_matrix* const along[3], const double* tensor,
                            const int64_t strides[3]) {
  const int dofs[3] = {along[0]->functions, along[1]->functions, along[2]->functions};
  switch (dofs[0] == dofs[1] && dofs[1] == dofs[2] ? dofs[0] : 0) {
  case 2:
    return extremes_with(along, tensor, strides, 2, 2, 2);
  case 3:
    return extremes_with(along, tensor, strides, 3, 3, 3);
  case 4:
    return extremes_with(along, tensor, strides, 4, 4, 4);
  default:
    return extremes_with(along, tensor, strides, dofs[0], dofs[1], dofs[2]);
  }
}

#endif

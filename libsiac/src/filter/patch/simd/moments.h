/* The moments of straight simplices; see bodies.h. */
#ifndef SIAC_PATCH_SIMD_MOMENTS_H
#define SIAC_PATCH_SIMD_MOMENTS_H

#include "filter/patch/simd/products.h"

/* Divides a power series in t by 1 - t.corner. A quotient's terms of one degree need only those of
 * the degree before, which stay in registers. With `scales`, it stores multiples of them. */
BLOCK void divide_series(const siac_lanes* corner, const siac_lanes* series, int degree,
                         siac_lanes* quotient, const double* scales, int dimension) {
  enum { POWERS = SIAC_MAX_MOMENT_DEGREE + 1 };
  FOR_PARTS(part) {
    const vector y[3] = {load(corner[0].at + part), load(corner[1].at + part),
                         load(corner[dimension - 1].at + part)};
    vector last[POWERS][POWERS]; /* by the powers along the third and second axes */
    int first = 0;
    UNROLLED for (int n = 0; n < POWERS; ++n) {
      if (n > degree) {
        break;
      }
      UNROLLED for (int k = dimension > 2 ? n : 0; k >= 0; --k) {
        UNROLLED for (int j = n - k; j >= 0; --j) {
          const int term = first + siac_place_in_degree(n, j, k);
          vector sum = load(series[term].at + part);
          sum = j + k < n ? multiply_add(y[0], last[k][j], sum) : sum;
          sum = j > 0 ? multiply_add(y[1], last[k][j - 1], sum) : sum;
          last[k][j] = k > 0 ? multiply_add(y[2], last[k - 1][j], sum) : sum;
          store(quotient[term].at + part, last[k][j] * splat(scales ? scales[term] : 1));
        }
      }
      first += dimension > 2 ? siac_packed_row(n + 1) : n + 1;
    }
  }
}

BLOCK void follow_recipe(const siac_moment_recipe* recipe, int degree, siac_lane_matrix corners,
                         siac_lanes* scratch, siac_lane_matrix rows, int dimension) {
  for (const siac_moment_step* step = recipe->steps; step < recipe->steps + recipe->count; ++step) {
    const siac_lanes* corner = corners.data + step->corner * corners.stride;
    const siac_lanes* series = scratch + step->from * rows.stride;
    if (step->row < 0) {
      divide_series(corner, series, degree, scratch + step->to * rows.stride, NULL, dimension);
    } else {
      divide_series(corner, series, degree, rows.data + step->row * rows.stride, recipe->scales,
                    dimension);
    }
  }
}

static void moments(const siac_moment_recipe* recipe, int degree, siac_lane_matrix corners,
                    siac_lanes* scratch, siac_lane_matrix rows) {
  FOR_PARTS(part) {
    store(scratch[0].at + part, splat(1));
    for (int term = 1; term < rows.columns; ++term) {
      store(scratch[term].at + part, splat(0));
    }
  }
  if (corners.columns == 2) {
    follow_recipe(recipe, degree, corners, scratch, rows, 2);
  } else {
    follow_recipe(recipe, degree, corners, scratch, rows, 3);
  }
}

#endif

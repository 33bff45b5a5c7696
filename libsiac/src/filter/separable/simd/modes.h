/* The loop that takes values at nodes to Legendre modes; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_MODES_H
#define SIAC_SEPARABLE_SIMD_MODES_H

#include "filter/separable/simd/loops.h"
#include "filter/simd/vectors.h"

/* The nodes lie symmetrically, so even modes need only the sums of opposite values, and odd modes
 * their differences. */
BLOCK void to_modes_with(const siac_nodal_basis* basis, double* lines, int64_t stride,
                         int64_t lanes, int dofs) {
  enum { MOST_PAIRS = (SIAC_MAX_MODES + 1) / 2 };
  for (double* end = lines + lanes; lines < end; lines += LANES) {
    vector both[2][MOST_PAIRS];
    UNROLLED for (int node = 0; node < dofs / 2; ++node) {
      const vector first = load(lines + node * stride);
      const vector second = load(lines + (dofs - 1 - node) * stride);
      both[0][node] = first + second;
      both[1][node] = first - second;
    }
    both[0][dofs / 2] = load(lines + dofs / 2 * stride);
    UNROLLED for (int mode = 0; mode < dofs; ++mode) {
      vector sum = splat(0.0);
      UNROLLED for (int node = 0; node < (dofs + 1 - mode % 2) / 2; ++node) {
        sum = multiply_add(splat(basis->entry[mode][node]), both[mode % 2][node], sum);
      }
      store(lines + mode * stride, sum);
    }
  }
}

static void to_modes(const siac_nodal_basis* restrict basis, double* restrict lines, int64_t stride,
                     int64_t lanes) {
  switch (basis->dofs) {
  case 2:
    to_modes_with(basis, lines, stride, lanes, 2);
    break;
  case 3:
    to_modes_with(basis, lines, stride, lanes, 3);
    break;
  case 4:
    to_modes_with(basis, lines, stride, lanes, 4);
    break;
  case 5:
    to_modes_with(basis, lines, stride, lanes, 5);
    break;
  case 6:
    to_modes_with(basis, lines, stride, lanes, 6);
    break;
  case 7:
    to_modes_with(basis, lines, stride, lanes, 7);
    break;
  case 8:
    to_modes_with(basis, lines, stride, lanes, 8);
    break;
  default:
    to_modes_with(basis, lines, stride, lanes, basis->dofs);
  }
}

#endif

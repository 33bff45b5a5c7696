/* The values of some functions at points along one axis. */
#ifndef SIAC_SEPARABLE_SIMD_POINTS_H
#define SIAC_SEPARABLE_SIMD_POINTS_H

#include "filter/terms.h"

enum { SIAC_MOST_GRID_POINTS = 4 * SIAC_MAX_MODES + 1 };

/* The last point repeats, to fill a vector. */
typedef struct siac_point_matrix {
  int points;
  int functions;
  double entries[SIAC_MAX_MODES][SIAC_MOST_GRID_POINTS + SIAC_WIDEST_VECTOR - 1];
} siac_point_matrix;

static inline void siac_point_matrix_add(siac_point_matrix* matrix, const double* values) {
  for (int f = 0; f < matrix->functions; ++f) {
    for (int lane = 0; lane < SIAC_WIDEST_VECTOR; ++lane) {
      matrix->entries[f][matrix->points + lane] = values[f];
    }
  }
  ++matrix->points;
}

#endif

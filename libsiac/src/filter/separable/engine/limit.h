/* Scaling jets back, one by one, so that the spline stays within bounds.
 *
 * Let H_j be the Hermite function that a jet's entry j multiplies. The H_0 of the breaks around a
 * point are positive and sum to 1. So the spline is a weighted mean of the functions
 *     G = sum over j of jet[j] H_j / H_0,
 * one for each break, and it is within any bounds that each G keeps on the pieces beside its break.
 * Other jets give a spline that is just as smooth. */
#ifndef SIAC_SEPARABLE_ENGINE_LIMIT_H
#define SIAC_SEPARABLE_ENGINE_LIMIT_H

#include "filter/separable/simd/loops.h"

typedef struct siac_jet_bounds {
  siac_bounds tolerated;
  /* A jet that must give way is scaled towards a constant: its value, moved into this range. */
  siac_bounds anchors;
  /* How far G may go beyond the tolerated bounds, since other breaks pull the mean back. */
  double spare_below;
  double spare_above;
} siac_jet_bounds;

/* `ratios` holds H_j / H_0 along each axis, at points around the break. */
void siac_limit_jet(const siac_loops* loops, const siac_point_matrix* const ratios[3],
                    const siac_jet_bounds* bounds, double* jet, const int64_t strides[3]);

#endif

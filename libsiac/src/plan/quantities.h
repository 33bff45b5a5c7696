/* From partial derivatives along the grid's axes to what the caller asked for. */
#ifndef SIAC_PLAN_QUANTITIES_H
#define SIAC_PLAN_QUANTITIES_H

#include "core/numbers.h"
#include "engine/maps.h"
#include "siac/outputs.h"
#include "simd/loops.h"

typedef struct siac_quantities {
  siac_outputs outputs;
  int components;
  int padded_components;
  /* The partial derivatives that the outputs need, as orders along each axis. */
  int partial_count;
  int partials[SIAC_MAX_MAPS][3];
  int highest_order;
  /* Their places in that list: the value, and the first and second derivatives by axis. */
  int value;
  int first[3];
  int second[3][3];
  int dimension;
} siac_quantities;

/* Checks the caller's outputs for `points` points. */
siac_status siac_quantities_adopt(siac_quantities* quantities, const siac_outputs* outputs,
                                  int dimension, int components, int64_t points, siac_error* error);

/* writing.c */

/* Writes all but the weight for `count` points from `first_point` on. Partial p of component c at
 * the i-th of them is partials[p][c * component_stride + i]. Given loops, it streams, and
 * reads whole vectors. */
void siac_quantities_write(const siac_quantities* quantities, const double* const* partials,
                           int64_t component_stride, int64_t first_point, int64_t count,
                           const siac_loops* loops);

#endif

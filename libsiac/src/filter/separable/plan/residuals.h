/* Measuring each element for the Adaptive method, by indicator.h's rows. */
#ifndef SIAC_SEPARABLE_PLAN_RESIDUALS_H
#define SIAC_SEPARABLE_PLAN_RESIDUALS_H

#include "filter/separable/plan/job.h"

/* Norms over an element. The last is the change that the wall treatment on trial makes, with the
 * doubt about it; away from walls it equals the first. */
enum { SIAC_CHANGE, SIAC_ALLOWED, SIAC_WALL_CHANGE };

typedef struct siac_element_residuals {
  siac_range elements[3];
  int components;
  int judged;     /* each component, and then their whole if they may be a vector */
  int kinds;      /* of the norms above: 2, or 3 with the walls' */
  double* values; /* [z][y][x][judged][kinds] */
} siac_element_residuals;

/* Allocates and fills the values. The caller frees them, even after a failure. An element that a
 * NaN reaches gets zeros and so has no say, so that the NaN changes nothing further off. */
siac_status siac_measure_elements(const siac_job* job, const siac_range elements[3], int with_walls,
                                  const siac_execution* execution,
                                  siac_element_residuals* residuals, siac_error* error);

#endif

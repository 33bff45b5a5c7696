/* Measuring each element for the Adaptive method, by indicator.h's rows. */
#ifndef SIAC_SEPARABLE_PLAN_RESIDUALS_H
#define SIAC_SEPARABLE_PLAN_RESIDUALS_H

#include "filter/separable/plan/job.h"

/* Allocates and fills the values. The caller frees them, even after a failure. An element that a
 * NaN reaches gets zeros and so has no say, so that the NaN changes nothing further off. */
siac_status siac_measure_elements(const siac_job* job, const siac_range elements[3], int with_walls,
                                  const siac_execution* execution,
                                  siac_element_residuals* residuals, siac_error* error);

#endif

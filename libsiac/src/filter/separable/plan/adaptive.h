/* The Adaptive method's weights: each break is judged by the elements around it. */
#ifndef SIAC_SEPARABLE_PLAN_ADAPTIVE_H
#define SIAC_SEPARABLE_PLAN_ADAPTIVE_H

#include "filter/separable/plan/job.h"

/* Allocates and fills the job's `residuals` and `weights`, and its blend but for the limiter's
 * part. */
siac_status siac_adaptive_weights(siac_job* job, const siac_execution* execution,
                                  siac_error* error);

/* The job's residuals, continued along periodic axes. */
siac_input_array siac_residuals_array(const siac_job* job);

#endif

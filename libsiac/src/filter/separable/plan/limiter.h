/* Keeps the Adaptive method from overshooting the data at a discontinuity.
 *
 * This finds the bounds for each jet that lacks some of the kernel. The engine scales the jets back
 * as it computes them: see engine/limit.h. */
#ifndef SIAC_SEPARABLE_PLAN_LIMITER_H
#define SIAC_SEPARABLE_PLAN_LIMITER_H

#include "filter/separable/plan/job.h"

/* Adds the bounds to the job's blend, if any jet has some. */
siac_status siac_find_limits(siac_job* job, const siac_execution* execution, siac_error* error);

#endif

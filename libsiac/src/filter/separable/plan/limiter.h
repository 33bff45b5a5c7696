/* Keeps the Adaptive method from overshooting the data at a discontinuity.
 *
 * Before the jets are computed, the relief says which are bounded: those that lack some of the
 * kernel and lie by a plateau or a jump. As the engine makes each of those, it is cut back
 * until its reach (see reach.h) is within the range of the data nearby. The spline stays
 * as smooth, since any jets give one. */
#ifndef SIAC_SEPARABLE_PLAN_LIMITER_H
#define SIAC_SEPARABLE_PLAN_LIMITER_H

#include "filter/separable/plan/job.h"

/* Gives the job a limiter, and its blend the bounded jets, if it needs them. The job must then stay
 * where it is. */
siac_status siac_add_limiter(siac_job* job, const siac_execution* execution, siac_error* error);

void siac_limiter_destroy(siac_limiter* limiter);

#endif

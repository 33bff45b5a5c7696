/* Keeps the Adaptive method from overshooting the data at a discontinuity.
 *
 * Each break's anchor (see piece.h) is its value, moved into the range of the data around it. A
 * piece that leaves the range around its corners has its corrections scaled back, and each jet
 * takes the lowest scales of the pieces that it touches. Pieces that get the whole kernel are
 * skipped. */
#ifndef SIAC_SEPARABLE_PLAN_LIMITER_H
#define SIAC_SEPARABLE_PLAN_LIMITER_H

#include "filter/separable/plan/job.h"

/* Adds `shrink` and `offset` to the job's blend, if any jet needs them. */
siac_status siac_limit_overshoot(siac_job* job, const siac_execution* execution, siac_error* error);

#endif

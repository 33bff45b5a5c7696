/* Everything about the filtered field that depends on the data other than linearly. */
#ifndef SIAC_SEPARABLE_PLAN_DECIDE_H
#define SIAC_SEPARABLE_PLAN_DECIDE_H

#include "filter/separable/plan/job.h"

/* Finds Adaptive's blend, and the range to keep the field in. Release the job even after a
 * failure. */
siac_status siac_job_decide(siac_job* job, const siac_execution* execution, siac_error* error);

void siac_job_release(siac_job* job);

/* The fraction of a call's progress that goes into that. */
static inline double siac_deciding_progress(const siac_plan* plan) {
  return plan->method == SIAC_METHOD_ADAPTIVE ? 0.5 : 0.0;
}

#endif

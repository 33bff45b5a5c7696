#include "filter/separable/plan/decide.h"

#include "base/error.h"
#include "base/parallel.h"
#include "filter/separable/plan/adaptive.h"
#include "filter/separable/plan/extremes.h"
#include "filter/separable/plan/limiter.h"

static siac_status find_bounds(siac_job* job, siac_error* error) {
  job->bounds = siac_allocate_zeroed(job->input.components, sizeof *job->bounds);
  if (!job->bounds) {
    return SIAC_FAIL_MEMORY(error, "the data's range");
  }
  if (job->range) {
    return siac_range_bounds(job->range, job->input.components, job->bounds, error);
  }
  siac_range whole[3];
  SIAC_TRY(siac_plan_element_ranges(job->plan, NULL, whole, error));
  for (int axis = 0; axis < job->plan->dimension; ++axis) {
    if (!siac_input_holds(&job->input, axis, whole[axis])) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "`keep_in_range` needs the range of all the data, and these cover part of "
                       "axis %d. Give it as the coefficients' `range`.",
                       axis);
    }
  }
  siac_nodal_extremes(job, whole, job->bounds);
  return SIAC_OK;
}

siac_status siac_job_decide(siac_job* job, const siac_execution* execution, siac_error* error) {
  if (job->plan->keep_in_range) {
    SIAC_TRY(find_bounds(job, error));
  }
  if (job->plan->method != SIAC_METHOD_ADAPTIVE) {
    return SIAC_OK;
  }
  const double end = siac_deciding_progress(job->plan);
  siac_progress_part part = {execution, 0.0, 0.8 * end};
  const siac_execution in_part = siac_execution_for_part(&part);
  SIAC_TRY(siac_adaptive_weights(job, &in_part, error));
  part = (siac_progress_part){execution, part.to, end};
  SIAC_TRY(siac_add_limiter(job, &in_part, error));
  if (!job->limiter) {
    free(job->residuals.values);
    job->residuals.values = NULL;
  }
  return SIAC_OK;
}

void siac_job_release(siac_job* job) {
  if (job->weights != job->blend.weight) {
    free(job->weights);
  }
  free(job->trusts);
  free(job->residuals.values);
  free(job->blend.weight);
  free(job->blend.wall_share);
  free(job->blend.is_bounded);
  siac_limiter_destroy(job->limiter);
  free(job->bounds);
}

/* Figures over a region: what the filter does to it, and what Adaptive decides by. */
#include "base/error.h"
#include "base/parallel.h"
#include "filter/fading.h"
#include "filter/separable/plan/decide.h"
#include "filter/separable/plan/estimate.h"
#include "filter/separable/plan/indicator.h"
#include "filter/separable/plan/residuals.h"
#include "filter/verdict.h"
#include "math/squares.h"

/* The change over a whole region, as a multiple of the allowed one, that shows it unresolved. */
static const double UNRESOLVED = 2.2;

static siac_status adopt_region(const siac_plan* plan, const siac_coefficients* data,
                                const siac_box* region, siac_range elements[3], siac_job* job,
                                siac_error* error) {
  SIAC_TRY(siac_plan_element_ranges(plan, region, elements, error));
  return siac_job_adopt(job, plan, siac_plan_region_extents(plan, elements), data, error);
}

static double residual_rms(const siac_element_residuals* r, int judged, int kind) {
  const int64_t count = siac_ranges_volume(r->elements);
  siac_squares sum = {0};
  for (int64_t i = 0; i < count; ++i) {
    siac_squares_add(&sum, 1, r->values[(i * r->judged + judged) * r->kinds + kind]);
  }
  return siac_root_mean_square(sum, (double)count);
}

/* The figures are those of the component that is furthest from resolved, or else of all. */
static siac_residuals summarize_residuals(const siac_element_residuals* r) {
  const double whole = r->judged > r->components ? residual_rms(r, r->components, SIAC_ALLOWED) : 0;
  siac_residuals all = {0};
  siac_residuals worst = {0};
  double worst_ratio = UNRESOLVED;
  for (int c = 0; c < r->components; ++c) {
    const double change = residual_rms(r, c, SIAC_CHANGE);
    const double allowed = residual_rms(r, c, SIAC_ALLOWED);
    all.kernel_change = hypot(all.kernel_change, change);
    all.data_error = hypot(all.data_error, allowed / SIAC_ALLOWED_FRACTION);
    if (change > worst_ratio * allowed && !siac_component_is_negligible(allowed, whole)) {
      worst = (siac_residuals){change, allowed / SIAC_ALLOWED_FRACTION, 1};
      worst_ratio = change / allowed;
    }
  }
  return worst.unresolved ? worst : all;
}

siac_status siac_plan_residuals(const siac_plan* plan, const siac_coefficients* data,
                                const siac_box* region, const siac_execution* execution,
                                siac_residuals* residuals, siac_error* error) {
  siac_range elements[3];
  siac_job job;
  siac_execution adopted;
  if (plan && (plan->method != SIAC_METHOD_ADAPTIVE || !residuals)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The plan is not Adaptive, or the residuals are null. Give a plan made with "
                     "SIAC_METHOD_ADAPTIVE, and room for them.");
  }
  SIAC_TRY(adopt_region(plan, data, region, elements, &job, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  siac_element_residuals measured;
  const siac_status status = siac_measure_elements(&job, elements, 0, &adopted, &measured, error);
  if (status == SIAC_OK && residuals) {
    *residuals = summarize_residuals(&measured);
  }
  free(measured.values);
  return status;
}

static siac_assessment summarize_estimates(const siac_job* job, const siac_estimates* estimates) {
  const siac_plan* plan = job->plan;
  const int components = job->input.components;
  siac_tally tally = {0};
  for (int64_t index = 0; index < siac_ranges_volume(estimates->elements); ++index) {
    siac_position centre[3];
    double volume = 1.0;
    int64_t rest = index;
    for (int axis = 0; axis < plan->dimension; ++axis) {
      const int64_t length = siac_range_length(estimates->elements[axis]);
      centre[axis] = siac_element_position(&plan->axes[axis],
                                           estimates->elements[axis].first + rest % length, 0.5);
      volume *= centre[axis].segment->element_size;
      rest /= length;
    }
    siac_tally_add(&tally, volume, siac_job_weight(job, centre),
                   estimates->errors + index * components, components, estimates->varies[index]);
  }
  return siac_tally_assessment(&tally);
}

siac_status siac_plan_assess(const siac_plan* plan, const siac_coefficients* data,
                             const siac_box* region, const siac_execution* execution,
                             siac_assessment* assessment, siac_error* error) {
  if (!assessment) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The assessment is null. Give room for it.");
  }
  siac_range elements[3];
  siac_job job;
  siac_execution adopted;
  SIAC_TRY(adopt_region(plan, data, region, elements, &job, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  siac_estimates estimates = {0};
  siac_progress_part part = {&adopted, siac_deciding_progress(plan), 1.0};
  const siac_execution in_part = siac_execution_for_part(&part);
  siac_status status = siac_job_decide(&job, &adopted, error);
  if (status == SIAC_OK) {
    status = siac_estimate_errors(&job, elements, &in_part, &estimates, error);
  }
  if (status == SIAC_OK) {
    *assessment = summarize_estimates(&job, &estimates);
  }
  siac_estimates_release(&estimates);
  siac_job_release(&job);
  return status;
}

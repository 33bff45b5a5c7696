#include "filter/separable/backend/harm.h"

#include "base/collectives.h"
#include "filter/separable/backend/plans.h"
#include "siac/assess.h"

/* Amplified rounding, relative to the data. Below the first it never matters, and above the second
 * always. In between it matters if it dwarfs the data's own error; it is a worst case, reached in
 * corners alone, hence the factor. */
static const double NEGLIGIBLE_NOISE = 1e-9;
static const double INTOLERABLE_NOISE = 1e-2;
static const double NOISE_OVER_ERROR = 30;

siac_plan_options siac_judging_options(const siac_request* request) {
  siac_plan_options options = request->options;
  if (options.method == SIAC_METHOD_SIAC) {
    options.method = SIAC_METHOD_ADAPTIVE;
    options.boundary =
        SIAC_BOUNDARY_STABLE; /* so that noise at walls does not pass for coarseness */
  }
  return options;
}

/* All the regions together are unresolved if most of the change is in regions that are. */
static siac_status combine(siac_call* call, int64_t elements, siac_residuals* residuals) {
  double total = (double)elements;
  SIAC_TRY(siac_reduce_sum(call, &total));
  const double weight = sqrt((double)elements / fmax(total, 1.0));
  const double change = weight * residuals->kernel_change;
  struct {
    double change;
    double error;
    double unresolved;
  } all = {change, weight * residuals->data_error, residuals->unresolved ? change : 0.0};
  SIAC_TRY(siac_reduce(call, &all, sizeof all, siac_add_squares));
  *residuals = (siac_residuals){.kernel_change = all.change,
                                .data_error = all.error,
                                .unresolved = all.unresolved > sqrt(0.5) * all.change};
  return SIAC_OK;
}

static siac_status measure(const siac_request* request, const siac_range region[3],
                           const siac_execution* execution, siac_residuals* residuals) {
  siac_error* error = request->call->error;
  *residuals = (siac_residuals){0};
  if (!siac_ranges_are_empty(region)) {
    const siac_coefficients data = siac_dg_coefficients(request->array);
    const siac_box box = siac_ranges_box(region);
    siac_box roughest;
    siac_kept_plan* judge = NULL;
    SIAC_TRY(siac_plan_for(request, siac_judging_options(request), &judge));
    SIAC_TRY(siac_plan_roughest_part(judge->plan, &data, &box, &roughest, error));
    SIAC_TRY(siac_plan_residuals(judge->plan, &data, &roughest, execution, residuals, error));
  }
  return combine(request->call, siac_ranges_volume(region), residuals);
}

static siac_status warn_if_noisy(const siac_request* request, double data_error) {
  siac_call* call = request->call;
  const siac_dg_array* array = request->array;
  siac_kept_plan* kept = NULL;
  double gain = 0.0;
  double largest = 0.0;
  SIAC_TRY(siac_plan_for(request, request->options, &kept));
  SIAC_TRY(siac_plan_gain(kept->plan, &gain, call->error));
  const double noise = gain * array->rounding;
  const int stable = request->options.boundary == SIAC_BOUNDARY_STABLE ||
                     request->options.boundary == SIAC_BOUNDARY_AUTO;
  if (!stable && noise > NEGLIGIBLE_NOISE) {
    SIAC_TRY(siac_dg_largest(call, array, &largest));
  }
  if (noise > INTOLERABLE_NOISE || noise * largest > NOISE_OVER_ERROR * data_error) {
    SIAC_WARN(call, SIAC_MESSAGE_NOISY_WALLS,
              "At the walls, the `boundary` treatment has a gain of %.2g, which turns the rounding "
              "of '%s' (%.2g) into relative errors of up to %.2g and would swamp the result. Set "
              "%s`method` to 'Adaptive'.",
              gain, array->name, array->rounding, noise,
              stable ? "" : "`boundary` to 'Stable', or ");
  }
  return SIAC_OK;
}

siac_status siac_warn_if_harmful(const siac_request* request, const siac_range region[3],
                                 const siac_execution* execution) {
  if (request->options.method != SIAC_METHOD_SIAC) {
    return SIAC_OK;
  }
  const siac_dg_array* array = request->array;
  siac_residuals residuals;
  double largest = INFINITY;
  SIAC_TRY(measure(request, region, execution, &residuals));
  if (residuals.unresolved) {
    SIAC_TRY(siac_dg_largest(request->call, array, &largest));
  }
  /* Rounding is as rough as data get, but smoothing it harms nothing. */
  if (residuals.kernel_change > 10 * array->rounding * largest) {
    SIAC_WARN(request->call, SIAC_MESSAGE_UNRESOLVED,
              "'%s' is unresolved for the SIAC kernel: smoothing changes it by %.2g times its "
              "estimated error, so the result may be worse than the input. Set `method` to "
              "'Adaptive'.",
              array->name, residuals.kernel_change / residuals.data_error);
  }
  return warn_if_noisy(request, residuals.data_error);
}

/* Where the Adaptive method trusts the kernel.
 *
 * A DG solution's moments below degree k are far more accurate than its values, so on resolved
 * data the kernel barely moves them; where it smears a feature, it does. That change is compared
 * with the distance from the data to the Compact result, which estimates the data's own error.
 * Both are blind to a constant and scale with the data, so their ratio ignores units. */
#include "filter/separable/plan/adaptive.h"

#include "base/error.h"
#include "base/parallel.h"
#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/operators.h"
#include "siac/assess.h"

#include <float.h>
#include <math.h>

/* As multiples of the trusted ratio: where the kernel's weight has fallen to 0, and where the
 * ratio over the whole mesh shows the data to be unresolved. */
static const double REJECTED = 1.55;
static const double UNRESOLVED = 2.2;
/* Residuals below this fraction of the data are rounding, where the kernel does no harm. */
static const double ROUNDING = 64 * DBL_EPSILON;

enum { DATA_MAP, COMPACT_MAP, KERNEL_MAP };
enum { KERNEL_RESIDUAL, ERROR_ESTIMATE, RESIDUALS };

typedef struct residual_job {
  const siac_maps* maps;
  /* Up to three components are a vector, and are judged as one. More are likely to differ in
   * units, so each is judged alone and the worst decides. */
  int judged_together;
  int verdicts;
  double trusted_ratio;
  const siac_range* box;
  double* output;
} residual_job;

/* The ratio up to which the kernel gets the whole weight, tuned on advected features. At degree 1
 * only the mean is watched, and even the worst data move it less. */
static double trusted_ratio(const siac_plan* plan) {
  int highest = 0;
  for (int axis = 0; axis < plan->dimension; ++axis) {
    highest = (int)siac_max(highest, plan->axes[axis].kernel.degree);
  }
  return highest == 1 ? 0.42 : 0.7;
}

enum { ELEMENTS_AT_ONCE = 32 };

/* For a few elements, the sums of squares of a map's moments less the data's. */
static void squared_distances(const residual_job* job, const siac_row_view* view, int map,
                              siac_range elements, int first_component, double scale,
                              double* sums) {
  const siac_operator* const* along = job->maps->along[map];
  const siac_line_counts lines = {
      job->judged_together, {along[0]->output_dofs, along[1]->output_dofs, along[2]->output_dofs}};
  siac_lines moments = view->maps[map];
  siac_lines data = view->maps[DATA_MAP];
  moments.data += first_component * moments.component_stride + elements.first;
  data.data += first_component * data.component_stride + elements.first;
  view->loops->squared_distances(&moments, &data, &lines, scale, siac_range_length(elements), sums);
}

/* Squares that underflowed or overflowed are taken again at another scale. */
static void distances(const residual_job* job, const siac_row_view* view, int map,
                      siac_range elements, int first_component, double* results) {
  double plain[ELEMENTS_AT_ONCE];
  double rescaled[ELEMENTS_AT_ONCE] = {0};
  double scale = 1.0;
  squared_distances(job, view, map, elements, first_component, scale, plain);
  for (int e = 0; e < siac_range_length(elements); ++e) {
    const double needed = plain[e] < 0x1p-900 ? 0x1p600 : isinf(plain[e]) ? 0x1p-600 : 1.0;
    if (needed != 1.0 && needed != scale) {
      scale = needed;
      squared_distances(job, view, map, elements, first_component, scale, rescaled);
    }
    results[e] = needed == 1.0 ? sqrt(plain[e]) : sqrt(rescaled[e]) / scale;
  }
}

static double largest_mean(const residual_job* job, const siac_lines* data, int64_t element) {
  double largest = 0.0;
  for (int c = 0; c < job->verdicts * job->judged_together; ++c) {
    const double mean = fabs(siac_line_at(data, c, 0, 0, 0)[element]);
    largest = mean > largest ? mean : largest;
  }
  return largest;
}

static void write_residuals(const void* context, const siac_row_view* view) {
  const residual_job* job = context;
  const int64_t start = siac_ranges_offset(job->box, view->x.first, view->y, view->z);
  const int64_t length = siac_range_length(view->x);
  for (int64_t first = 0; first < length; first += ELEMENTS_AT_ONCE) {
    const siac_range elements = {first, siac_min(first + ELEMENTS_AT_ONCE, length)};
    for (int verdict = 0; verdict < job->verdicts; ++verdict) {
      double moved[ELEMENTS_AT_ONCE];
      double estimates[ELEMENTS_AT_ONCE];
      distances(job, view, KERNEL_MAP, elements, verdict * job->judged_together, moved);
      distances(job, view, COMPACT_MAP, elements, verdict * job->judged_together, estimates);
      for (int e = 0; e < siac_range_length(elements); ++e) {
        const double estimate =
            estimates[e] + ROUNDING * largest_mean(job, &view->maps[DATA_MAP], first + e);
        double* output = job->output + RESIDUALS * ((start + first + e) * job->verdicts + verdict);
        /* An element that a NaN reaches has no say, so that the NaN changes nothing further off. */
        const int finite = isfinite(moved[e] + estimate);
        output[KERNEL_RESIDUAL] = finite ? moved[e] : 0.0;
        output[ERROR_ESTIMATE] = finite ? estimate : 0.0;
      }
    }
  }
}

/* Allocates and fills job->output; the caller frees it even after a failure. */
static siac_status find_residuals(const siac_plan* plan, const siac_input_array* input,
                                  const siac_range elements[3], const siac_execution* execution,
                                  residual_job* job, siac_error* error) {
  siac_pass pass = {.input = input,
                    .outputs = {elements[0], elements[1], elements[2]},
                    .nodes_per_element = 1,
                    .consume = write_residuals,
                    .context = job};
  siac_plan_add_map(plan, SIAC_DATA_MOMENTS, &pass.maps);
  siac_plan_add_map(plan, SIAC_COMPACT_MOMENTS, &pass.maps);
  siac_plan_add_map(plan, SIAC_KERNEL_MOMENTS, &pass.maps);
  job->judged_together = input->components <= 3 ? input->components : 1;
  job->verdicts = input->components / job->judged_together;
  job->box = elements;
  job->output = siac_allocate_aligned(
      siac_product(siac_ranges_volume(elements), RESIDUALS * job->verdicts), sizeof(double));
  if (!job->output) {
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's indicator");
  }
  job->maps = &pass.maps;
  const siac_status status = siac_engine_run(&pass, execution, error);
  job->maps = NULL;
  return status;
}

static double weight_for(double moved, double trusted) {
  if (moved <= trusted) {
    return 1.0;
  }
  if (moved >= REJECTED * trusted) {
    return 0.0;
  }
  const double t = (REJECTED - moved / trusted) / (REJECTED - 1);
  return t * t * (3 - 2 * t);
}

static void store_weights(const void* context, const siac_row_view* view) {
  const residual_job* job = context;
  const siac_lines* sums = &view->maps[0];
  double* output = job->output + siac_ranges_offset(job->box, view->x.first, view->y, view->z);
  for (int64_t i = 0; i < siac_range_length(view->x); ++i) {
    output[i] = 1.0;
    for (int verdict = 0; verdict < job->verdicts; ++verdict) {
      const double* pair = sums->data + RESIDUALS * verdict * sums->component_stride + i;
      const double weight =
          weight_for(pair[KERNEL_RESIDUAL * sums->component_stride],
                     job->trusted_ratio * pair[ERROR_ESTIMATE * sums->component_stride]);
      output[i] = weight < output[i] ? weight : output[i];
    }
  }
}

/* Without walls, a margin's residuals are those of the elements that it continues, to the bit. */
static int64_t period_of(const siac_axis* axis) {
  return axis->has_walls ? 0 : axis->elements;
}

static siac_status weights_from_residuals(const siac_plan* plan, const residual_job* residuals,
                                          const siac_range breaks[3], siac_execution execution,
                                          double** weights, siac_error* error) {
  *weights = siac_allocate_aligned(siac_ranges_volume(breaks), sizeof(double));
  if (!*weights) {
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's indicator");
  }
  const residual_job job = {.verdicts = residuals->verdicts,
                            .trusted_ratio = trusted_ratio(plan),
                            .box = breaks,
                            .output = *weights};
  siac_input_array input =
      siac_input_of_scalars(residuals->output, RESIDUALS * job.verdicts, residuals->box);
  for (int axis = 0; axis < plan->dimension; ++axis) {
    input.period[axis] = period_of(&plan->axes[axis]);
  }
  siac_pass pass = {.input = &input,
                    .outputs = {breaks[0], breaks[1], breaks[2]},
                    .nodes_per_element = 1,
                    .consume = store_weights,
                    .context = &job};
  siac_plan_add_map(plan, SIAC_NEIGHBOURHOODS, &pass.maps);
  execution.progress = NULL;
  return siac_engine_run(&pass, &execution, error);
}

siac_status siac_adaptive_weights(const siac_plan* plan, const siac_input_array* input,
                                  const siac_extents* extents, const siac_execution* execution,
                                  double** weights, siac_error* error) {
  residual_job residuals = {0};
  siac_range elements[3];
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t period = axis < plan->dimension ? period_of(&plan->axes[axis]) : 0;
    elements[axis] = period > 0 && siac_range_length(extents->residuals[axis]) > period
                         ? (siac_range){0, period}
                         : extents->residuals[axis];
  }
  siac_status status = find_residuals(plan, input, elements, execution, &residuals, error);
  if (status == SIAC_OK) {
    status = weights_from_residuals(plan, &residuals, extents->breaks, *execution, weights, error);
  }
  free(residuals.output);
  return status;
}

/* Long double has the range for the squares. */
static double residual_rms(const double* values, int64_t count) {
  siac_wide sum = 0;
  for (int64_t i = 0; i < count; ++i) {
    sum += (siac_wide)values[i * RESIDUALS] * values[i * RESIDUALS];
  }
  return (double)sqrtl(sum / count);
}

siac_status siac_plan_residuals(const siac_plan* plan, const siac_coefficients* data,
                                const siac_box* region, const siac_execution* execution,
                                siac_residuals* residuals, siac_error* error) {
  siac_range elements[3];
  SIAC_TRY(siac_plan_element_ranges(plan, region, elements, error));
  if (plan->method != SIAC_METHOD_ADAPTIVE || !residuals) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The plan is not Adaptive, or the residuals are null. Give a plan made with "
                     "SIAC_METHOD_ADAPTIVE, and room for them.");
  }
  const siac_extents extents = siac_plan_region_extents(plan, elements);
  siac_input_array input;
  siac_execution adopted;
  SIAC_TRY(siac_plan_adopt_data(plan, data, &extents, &input, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  residual_job job = {0};
  const siac_status status = find_residuals(plan, &input, elements, &adopted, &job, error);
  if (status == SIAC_OK) {
    const int64_t count = siac_ranges_volume(elements) * job.verdicts;
    residuals->kernel_change = residual_rms(job.output + KERNEL_RESIDUAL, count);
    residuals->data_error = residual_rms(job.output + ERROR_ESTIMATE, count);
    residuals->unresolved =
        residuals->kernel_change > UNRESOLVED * trusted_ratio(plan) * residuals->data_error;
  }
  free(job.output);
  return status;
}

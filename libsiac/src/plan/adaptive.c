/* Where the Adaptive method trusts the kernel.
 *
 * A DG solution's moments below degree k are far more accurate than its values, so on resolved
 * data the kernel barely moves them; where it smears a feature, it does. That change is compared
 * with the distance from the data to the Compact result, which estimates the data's own error.
 * Both are blind to a constant and scale with the data, so their ratio ignores units. */
#include "core/error.h"
#include "core/parallel.h"
#include "plan/plan.h"
#include "siac/assess.h"

#include <float.h>
#include <math.h>

/* As multiples of the trusted ratio: where the kernel's share has fallen to 0, and where the
 * ratio over the whole mesh shows the data to be unresolved. */
static const double REJECTED = 1.55;
static const double UNRESOLVED = 2.2;
/* Residuals below this share of the data are rounding, where the kernel does no harm. */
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

/* The ratio up to which the kernel gets the whole share, tuned on advected features. At degree 1
 * only the mean is watched, and even the worst data move it less. */
static double trusted_ratio(const siac_plan* plan) {
  int highest = 0;
  for (int axis = 0; axis < plan->dimension; ++axis) {
    highest = (int)siac_max(highest, plan->axes[axis].filter.degree);
  }
  return highest == 1 ? 0.42 : 0.7;
}

/* The sum of squares of a map's moments less the data's, in one element. */
static inline double squared_distance(const residual_job* job, const siac_strips* strips, int map,
                                      int64_t element, int first_component, double scale) {
  const siac_operator* const* along = job->maps->along[map];
  const siac_rows* moments = &strips->maps[map];
  const siac_rows* data = &strips->maps[DATA_MAP];
  double sum = 0.0;
  for (int c = first_component; c < first_component + job->judged_together; ++c) {
    const double* a =
        moments->data + element * moments->site_stride + c * moments->component_stride;
    const double* b = data->data + element * data->site_stride + c * data->component_stride;
    for (int z = 0; z < along[2]->output_slots; ++z) {
      for (int y = 0; y < along[1]->output_slots; ++y) {
        double line_sum = 0.0;
        for (int x = 0; x < along[0]->output_slots; ++x) {
          const double difference =
              scale * (a[z * moments->z_slot_stride + y * moments->y_slot_stride + x] -
                       b[z * data->z_slot_stride + y * data->y_slot_stride + x]);
          line_sum += difference * difference;
        }
        sum += line_sum;
      }
    }
  }
  return sum;
}

static double distance(const residual_job* job, const siac_strips* strips, int map, int64_t element,
                       int first_component) {
  const double plain = squared_distance(job, strips, map, element, first_component, 1.0);
  if (plain > 0x1p-900 && plain < INFINITY) {
    return sqrt(plain);
  }
  const double scale = plain < 1.0 ? 0x1p600 : 0x1p-600;
  return sqrt(squared_distance(job, strips, map, element, first_component, scale)) / scale;
}

static void write_residuals(const void* context, const siac_strips* strips) {
  const residual_job* job = context;
  const siac_rows* data = &strips->maps[DATA_MAP];
  double* output =
      job->output + RESIDUALS * job->verdicts *
                        siac_ranges_offset(job->box, strips->x.first, strips->y, strips->z);
  for (int64_t element = 0; element < siac_range_length(strips->x); ++element) {
    double size = 0.0;
    for (int c = 0; c < job->verdicts * job->judged_together; ++c) {
      const double mean =
          fabs(data->data[element * data->site_stride + c * data->component_stride]);
      size = mean > size ? mean : size;
    }
    for (int verdict = 0; verdict < job->verdicts; ++verdict, output += RESIDUALS) {
      const int first = verdict * job->judged_together;
      const double moved = distance(job, strips, KERNEL_MAP, element, first);
      const double estimate = distance(job, strips, COMPACT_MAP, element, first) + ROUNDING * size;
      /* An element that a NaN reaches has no say, so that the NaN changes nothing further off. */
      const int finite = isfinite(moved + estimate);
      output[KERNEL_RESIDUAL] = finite ? moved : 0.0;
      output[ERROR_ESTIMATE] = finite ? estimate : 0.0;
    }
  }
}

/* Allocates and fills job->output; the caller frees it even after a failure. */
static siac_status find_residuals(const siac_plan* plan, const siac_source* source,
                                  const siac_range elements[3], const siac_execution* execution,
                                  residual_job* job, siac_error* error) {
  siac_pass pass = {.source = source,
                    .outputs = {elements[0], elements[1], elements[2]},
                    .sites_per_element = 1,
                    .consume = write_residuals,
                    .context = job};
  siac_plan_add_map(plan, SIAC_DATA_MOMENTS, &pass.maps);
  siac_plan_add_map(plan, SIAC_COMPACT_MOMENTS, &pass.maps);
  siac_plan_add_map(plan, SIAC_KERNEL_MOMENTS, &pass.maps);
  job->judged_together = source->components <= 3 ? source->components : 1;
  job->verdicts = source->components / job->judged_together;
  job->box = elements;
  job->output = siac_allocate_aligned(
      siac_product(siac_ranges_volume(elements), RESIDUALS * job->verdicts), sizeof(double));
  if (!job->output) {
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's indicator");
  }
  job->maps = &pass.maps;
  const siac_status status = siac_pass_run(&pass, execution, error);
  job->maps = NULL;
  return status;
}

static double share_for(double moved, double trusted) {
  if (moved <= trusted) {
    return 1.0;
  }
  if (moved >= REJECTED * trusted) {
    return 0.0;
  }
  const double t = (REJECTED - moved / trusted) / (REJECTED - 1);
  return t * t * (3 - 2 * t);
}

static void write_shares(const void* context, const siac_strips* strips) {
  const residual_job* job = context;
  const siac_rows* sums = &strips->maps[0];
  double* output =
      job->output + siac_ranges_offset(job->box, strips->x.first, strips->y, strips->z);
  for (int64_t i = 0; i < siac_range_length(strips->x); ++i) {
    output[i] = 1.0;
    for (int verdict = 0; verdict < job->verdicts; ++verdict) {
      const double* pair = sums->data + RESIDUALS * verdict * sums->component_stride + i;
      const double share =
          share_for(pair[KERNEL_RESIDUAL * sums->component_stride],
                    job->trusted_ratio * pair[ERROR_ESTIMATE * sums->component_stride]);
      output[i] = share < output[i] ? share : output[i];
    }
  }
}

static siac_status shares_from_residuals(const siac_plan* plan, const residual_job* residuals,
                                         const siac_range breaks[3], siac_execution execution,
                                         double** shares, siac_error* error) {
  *shares = siac_allocate_aligned(siac_ranges_volume(breaks), sizeof(double));
  if (!*shares) {
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's indicator");
  }
  const residual_job job = {.verdicts = residuals->verdicts,
                            .trusted_ratio = trusted_ratio(plan),
                            .box = breaks,
                            .output = *shares};
  const siac_source source =
      siac_source_of_scalars(residuals->output, RESIDUALS * job.verdicts, residuals->box);
  siac_pass pass = {.source = &source,
                    .outputs = {breaks[0], breaks[1], breaks[2]},
                    .sites_per_element = 1,
                    .consume = write_shares,
                    .context = &job};
  siac_plan_add_map(plan, SIAC_NEIGHBOURHOODS, &pass.maps);
  execution.progress = NULL;
  return siac_pass_run(&pass, &execution, error);
}

siac_status siac_adaptive_shares(const siac_plan* plan, const siac_source* source,
                                 const siac_extents* extents, const siac_execution* execution,
                                 double** shares, siac_error* error) {
  residual_job residuals = {0};
  siac_status status =
      find_residuals(plan, source, extents->residuals, execution, &residuals, error);
  if (status == SIAC_OK) {
    status = shares_from_residuals(plan, &residuals, extents->breaks, *execution, shares, error);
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
  siac_source source;
  siac_execution adopted;
  SIAC_TRY(siac_plan_adopt_data(plan, data, &extents, &source, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  residual_job job = {0};
  const siac_status status = find_residuals(plan, &source, elements, &adopted, &job, error);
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

#include "filter/separable/plan/execute.h"

#include "base/error.h"
#include "base/parallel.h"
#include "filter/quantities.h"
#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/adaptive.h"
#include "filter/separable/plan/operators.h"

/* The part of Adaptive's time that goes into finding the weights. */
static const double SHARES_PROGRESS = 0.5;

typedef struct sampling {
  siac_quantities quantities;
  siac_range samples[3];
} sampling;

static int64_t first_point(const sampling* job, const siac_row_view* view) {
  return siac_ranges_offset(job->samples, view->x.first, view->y, view->z);
}

static void write_quantities(const void* context, const siac_row_view* view) {
  const sampling* job = context;
  const double* partials[SIAC_MAX_MAPS];
  for (int p = 0; p < job->quantities.partial_count; ++p) {
    partials[p] = view->maps[p].data;
  }
  siac_quantities_write(&job->quantities, partials, view->maps[0].component_stride,
                        first_point(job, view), siac_range_length(view->x), view->loops->stream);
}

static void write_weights(const void* context, const siac_row_view* view) {
  const sampling* job = context;
  const siac_outputs* outputs = &job->quantities.outputs;
  for (int64_t i = 0; i < siac_range_length(view->x); ++i) {
    const double weight = view->maps[0].data[i];
    siac_value_put(outputs->weight, outputs->type, first_point(job, view) + i,
                   weight > SIAC_WHOLE_WEIGHT ? 1.0 : weight);
  }
}

static siac_pass sampling_pass(const siac_plan* plan, const siac_input_array* input,
                               const sampling* job) {
  return (siac_pass){.input = input,
                     .outputs = {job->samples[0], job->samples[1], job->samples[2]},
                     .nodes_per_element = plan->samples_per_element,
                     .context = job};
}

static siac_status sample_weights(const siac_plan* plan, const sampling* job,
                                  const siac_extents* extents, const double* weights,
                                  siac_execution execution, siac_error* error) {
  const siac_outputs* outputs = &job->quantities.outputs;
  if (!weights) {
    for (int64_t i = 0; i < siac_ranges_volume(job->samples); ++i) {
      siac_value_put(outputs->weight, outputs->type, i, plan->method == SIAC_METHOD_SIAC);
    }
    return SIAC_OK;
  }
  const siac_input_array input = siac_input_of_scalars(weights, 1, extents->breaks);
  siac_pass pass = sampling_pass(plan, &input, job);
  pass.consume = write_weights;
  siac_plan_add_map(plan, SIAC_WEIGHT_SAMPLES, &pass.maps);
  execution.progress = NULL;
  return siac_engine_run(&pass, &execution, error);
}

siac_status siac_plan_run(const siac_plan* plan, const siac_extents* extents, siac_pass pass,
                          const siac_execution* execution, double** weights, siac_error* error) {
  *weights = NULL;
  siac_progress_part part = {execution, 0.0, 1.0};
  const siac_execution in_part = siac_execution_for_part(&part);
  siac_input_array weight_input;
  if (plan->has_jets) {
    pass.interpolation = pass.maps;
    pass.maps.count = 0;
    siac_plan_add_map(plan, siac_plan_jets_role(plan), &pass.maps);
  }
  if (plan->method == SIAC_METHOD_ADAPTIVE) {
    part.to = SHARES_PROGRESS;
    SIAC_TRY(siac_adaptive_weights(plan, pass.input, extents, &in_part, weights, error));
    part = (siac_progress_part){execution, SHARES_PROGRESS, 1.0};
    weight_input = siac_input_of_scalars(*weights, 1, extents->breaks);
    pass.weights = &weight_input;
    siac_plan_add_map(plan, SIAC_COMPACT_JETS, &pass.maps);
  }
  return pass.consume ? siac_engine_run(&pass, &in_part, error) : SIAC_OK;
}

static void touch_page(void* array, int64_t page, int worker) {
  (void)worker;
  ((char*)array)[page * SIAC_HUGE_PAGE] = 0;
}

/* The engine's threads reach each page of an output at about the same time. Were it new, each would
 * clear a huge page for it, and all but one in vain. */
static siac_status touch_outputs(const sampling* job, const siac_execution* execution,
                                 siac_error* error) {
  siac_outputs outputs = job->quantities.outputs;
  siac_quantity_array arrays[SIAC_QUANTITY_ARRAYS];
  siac_quantity_arrays(&outputs, job->quantities.components, arrays);
  const int64_t bytes = siac_ranges_volume(job->samples) * siac_type_size(outputs.type);
  siac_progress_part none = {execution, 0.0, 0.0};
  const siac_execution in_part = siac_execution_for_part(&none);
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; ++i) {
    if (*arrays[i].data) {
      SIAC_TRY(siac_parallel_for(&in_part, bytes * arrays[i].width / SIAC_HUGE_PAGE, touch_page,
                                 *arrays[i].data, error));
    }
  }
  return SIAC_OK;
}

siac_status siac_plan_execute(const siac_plan* plan, const siac_coefficients* data,
                              const siac_box* samples, const siac_outputs* outputs,
                              const siac_execution* execution, siac_error* error) {
  sampling job;
  siac_input_array input;
  siac_execution adopted;
  SIAC_TRY(siac_plan_sample_ranges(plan, samples, job.samples, error));
  const siac_extents extents = siac_plan_extents(plan, job.samples);
  SIAC_TRY(siac_plan_adopt_data(plan, data, &extents, &input, error));
  SIAC_TRY(siac_quantities_adopt(&job.quantities, outputs, plan->dimension, input.components,
                                 siac_ranges_volume(job.samples), error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));

  SIAC_TRY(touch_outputs(&job, &adopted, error));
  siac_pass pass = sampling_pass(plan, &input, &job);
  pass.consume = job.quantities.partial_count > 0 ? write_quantities : NULL;
  pass.maps.count = job.quantities.partial_count;
  if (pass.maps.count == 1 && job.quantities.highest_order == 0 &&
      job.quantities.padded_components == 1) {
    pass.values = job.quantities.outputs.value;
    pass.value_type = job.quantities.outputs.type;
  }
  for (int p = 0; p < pass.maps.count; ++p) {
    for (int axis = 0; axis < 3; ++axis) {
      pass.maps.along[p][axis] =
          &plan->operators[axis][SIAC_SAMPLES + job.quantities.partials[p][axis]];
    }
  }
  double* weights = NULL;
  siac_status status = siac_plan_run(plan, &extents, pass, &adopted, &weights, error);
  if (status == SIAC_OK && job.quantities.outputs.weight) {
    status = sample_weights(plan, &job, &extents, weights, adopted, error);
  }
  free(weights);
  return status;
}

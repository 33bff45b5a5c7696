/* Sampling the filtered field. */
#include "base/error.h"
#include "base/parallel.h"
#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/decide.h"
#include "filter/separable/plan/estimate.h"
#include "filter/separable/plan/operators.h"
#include "filter/separable/plan/sampling.h"

static int64_t first_point(const siac_sampling* s, const siac_row_view* view) {
  return siac_ranges_offset(s->samples, view->x.first, view->y, view->z);
}

static void write_quantities(const void* context, const siac_row_view* view) {
  const siac_sampling* s = context;
  const int64_t stride = view->maps[0].component_stride;
  const int64_t count = siac_range_length(view->x);
  double* partials[SIAC_MAX_MAPS];
  for (int p = 0; p < s->quantities.partial_count; ++p) {
    partials[p] = view->maps[p].data;
  }
  if (s->job.bounds) {
    siac_keep_in_bounds(&s->quantities, s->job.bounds, partials, stride, count);
  }
  siac_quantities_write(&s->quantities, (const double* const*)partials, stride,
                        first_point(s, view), count, view->loops->stream);
}

static void write_weights(const void* context, const siac_row_view* view) {
  const siac_sampling* s = context;
  const siac_outputs* outputs = &s->quantities.outputs;
  for (int64_t i = 0; i < siac_range_length(view->x); ++i) {
    const double weight = view->maps[0].data[i];
    siac_value_put(outputs->weight, outputs->type, first_point(s, view) + i,
                   weight > SIAC_WHOLE_WEIGHT ? 1.0 : weight);
  }
}

static siac_pass sampling_pass(const siac_sampling* s) {
  return (siac_pass){.outputs = {s->written[0], s->written[1], s->written[2]},
                     .nodes_per_element = s->job.plan->samples_per_element,
                     .context = s};
}

/* Has the pass give each of the partials that the outputs need. */
static siac_status run_for_partials(const siac_sampling* s, siac_pass pass,
                                    const siac_execution* execution, siac_error* error) {
  const siac_quantities* q = &s->quantities;
  pass.maps.count = q->partial_count;
  for (int p = 0; p < pass.maps.count; ++p) {
    for (int axis = 0; axis < 3; ++axis) {
      pass.maps.along[p][axis] = &s->job.plan->operators[axis][SIAC_SAMPLES + q->partials[p][axis]];
    }
  }
  return siac_job_run(&s->job, pass, execution, error);
}

static siac_status sample_field(const siac_sampling* s, const siac_execution* execution,
                                siac_error* error) {
  const siac_quantities* q = &s->quantities;
  siac_pass pass = sampling_pass(s);
  pass.consume = write_quantities;
  if (q->partial_count == 1 && q->highest_order == 0 && q->padded_components == 1 &&
      !s->job.bounds) {
    pass.values = (siac_output_array){
        q->outputs.value, q->outputs.type, {s->samples[0], s->samples[1], s->samples[2]}};
  }
  return run_for_partials(s, pass, execution, error);
}

typedef struct partial_store {
  const siac_quantities* quantities;
  const siac_range* box;
  double* partials;
} partial_store;

static void store_partials(const void* context, const siac_row_view* view) {
  const partial_store* store = context;
  double* to = store->partials + siac_ranges_offset(store->box, view->x.first, view->y, view->z);
  for (int p = 0; p < store->quantities->partial_count; ++p) {
    for (int c = 0; c < store->quantities->components; ++c, to += siac_ranges_volume(store->box)) {
      memcpy(to, view->maps[p].data + c * view->maps[0].component_stride,
             (size_t)siac_range_length(view->x) * sizeof *to);
    }
  }
}

siac_status siac_sampling_store(const siac_sampling* s, const siac_range box[3], double* partials,
                                const siac_execution* execution, siac_error* error) {
  partial_store store = {&s->quantities, box, NULL};
  store.partials = partials;
  siac_pass pass = sampling_pass(s);
  siac_ranges_copy(pass.outputs, box);
  pass.consume = store_partials;
  pass.context = &store;
  return run_for_partials(s, pass, execution, error);
}

static siac_status sample_weights(const siac_sampling* s, siac_execution execution,
                                  siac_error* error) {
  const siac_outputs* outputs = &s->quantities.outputs;
  if (!s->job.weights) {
    for (int64_t i = 0; i < siac_ranges_volume(s->samples); ++i) {
      siac_value_put(outputs->weight, outputs->type, i, s->job.plan->method == SIAC_METHOD_SIAC);
    }
    return SIAC_OK;
  }
  const siac_input_array input = siac_input_of_scalars(s->job.weights, 1, s->job.extents.breaks);
  siac_pass pass = sampling_pass(s);
  pass.input = &input;
  pass.consume = write_weights;
  siac_plan_add_map(s->job.plan, SIAC_WEIGHT_SAMPLES, &pass.maps);
  execution.progress = NULL;
  return siac_engine_run(&pass, &execution, error);
}

/* A sample on an edge belongs to the higher element. */
static int64_t element_of(const siac_plan* plan, int axis, int64_t sample) {
  return siac_clamp(plan->axes[axis].elements - 1, 0, sample / plan->samples_per_element);
}

static void write_errors(const siac_sampling* s, const siac_estimates* estimates) {
  const siac_plan* plan = s->job.plan;
  for (int64_t z = s->written[2].first; z < s->written[2].end; ++z) {
    for (int64_t y = s->written[1].first; y < s->written[1].end; ++y) {
      int64_t point = siac_ranges_offset(s->samples, s->written[0].first, y, z);
      const int64_t row = siac_ranges_offset(estimates->elements, 0, element_of(plan, 1, y),
                                             element_of(plan, 2, z));
      for (int64_t x = s->written[0].first; x < s->written[0].end; ++x) {
        siac_quantities_put_error(&s->quantities, point++,
                                  estimates->errors +
                                      (row + element_of(plan, 0, x)) * s->quantities.components);
      }
    }
  }
}

static siac_status sample_errors(const siac_sampling* s, const siac_execution* execution,
                                 siac_error* error) {
  siac_range elements[3];
  for (int axis = 0; axis < 3; ++axis) {
    elements[axis] = (siac_range){element_of(s->job.plan, axis, s->written[axis].first),
                                  element_of(s->job.plan, axis, s->written[axis].end - 1) + 1};
  }
  siac_estimates estimates;
  const siac_status status = siac_estimate_errors(&s->job, elements, execution, &estimates, error);
  if (status == SIAC_OK) {
    write_errors(s, &estimates);
  }
  siac_estimates_release(&estimates);
  return status;
}

static void touch_page(void* array, int64_t page, int worker) {
  (void)worker;
  ((char*)array)[page * SIAC_HUGE_PAGE] = 0;
}

/* The engine's threads reach each page of an output at about the same time. Were it new, each would
 * clear a huge page for it, and all but one in vain. */
static siac_status touch_outputs(const siac_sampling* s, const siac_execution* execution,
                                 siac_error* error) {
  siac_outputs outputs = s->quantities.outputs;
  siac_quantity_array arrays[SIAC_QUANTITY_ARRAYS];
  siac_quantity_arrays(&outputs, s->quantities.components, arrays);
  const int64_t bytes = siac_ranges_volume(s->samples) * siac_type_size(outputs.type);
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

siac_status siac_sampling_begin(siac_sampling* s, const siac_plan* plan,
                                const siac_coefficients* data, const siac_box* samples,
                                const siac_outputs* outputs, const siac_execution* execution,
                                siac_error* error) {
  *s = (siac_sampling){0};
  SIAC_TRY(siac_plan_sample_ranges(plan, samples, s->samples, error));
  siac_ranges_copy(s->written, s->samples);
  SIAC_TRY(siac_job_adopt(&s->job, plan, siac_plan_extents(plan, s->samples), data, error));
  SIAC_TRY(siac_quantities_adopt(&s->quantities, outputs, plan->dimension, s->job.input.components,
                                 siac_ranges_volume(s->samples), error));
  SIAC_TRY(touch_outputs(s, execution, error));
  SIAC_TRY(siac_job_decide(&s->job, execution, error));
  if (s->job.bounds) {
    siac_quantities_need_value(&s->quantities);
  }
  return SIAC_OK;
}

siac_status siac_sampling_write(const siac_sampling* s, const siac_execution* execution,
                                siac_error* error) {
  const siac_outputs* outputs = &s->quantities.outputs;
  siac_progress_part part = {execution, siac_deciding_progress(s->job.plan),
                             outputs->error ? 0.7 : 1.0};
  const siac_execution in_part = siac_execution_for_part(&part);
  if (s->quantities.partial_count > 0) {
    SIAC_TRY(sample_field(s, &in_part, error));
  }
  if (outputs->weight) {
    SIAC_TRY(sample_weights(s, *execution, error));
  }
  part = (siac_progress_part){execution, part.to, 1.0};
  return outputs->error ? sample_errors(s, &in_part, error) : SIAC_OK;
}

siac_status siac_plan_execute(const siac_plan* plan, const siac_coefficients* data,
                              const siac_box* samples, const siac_outputs* outputs,
                              const siac_execution* execution, siac_error* error) {
  siac_sampling s;
  siac_execution adopted;
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  siac_status status = siac_sampling_begin(&s, plan, data, samples, outputs, &adopted, error);
  status = status == SIAC_OK ? siac_sampling_write(&s, &adopted, error) : status;
  siac_job_release(&s.job);
  return status;
}

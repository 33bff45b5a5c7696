#include "filter/split/backend.h"

#include "base/collectives.h"
#include "filter/evaluate.h"
#include "filter/patch/backend.h"
#include "filter/patch/estimate.h"
#include "filter/patch/methods.h"
#include "filter/separable/backend/backend.h"
#include "filter/split/compared.h"
#include "filter/split/limited.h"
#include "mesh/grid.h"

static void destroy_cache(void* cache) {
  siac_separable_backend()->destroy_cache(cache);
}

static void release_field(siac_local_field* field) {
  siac_separable_backend()->release_field(field);
}

static siac_status find_owners(siac_call* call, const siac_dg_data* data, int64_t count,
                               const double* points, int* owners) {
  return siac_separable_backend()->find_owners(call, data, count, points, owners);
}

static siac_status make_unfiltered(const siac_request* request, siac_patch_field** field) {
  siac_error* error = request->call->error;
  SIAC_TRY(siac_location_prepare(request->data->mesh, error));
  return siac_patch_field_create(request->data->mesh, &request->array->polynomials,
                                 &request->data->grid, 0, field, error);
}

static siac_status update_field(const siac_request* request, siac_local_field* field) {
  siac_error* error = request->call->error;
  siac_patch_field* data = NULL;
  if (request->options.method == SIAC_METHOD_UNFILTERED) {
    if (field->count == 0 && !siac_ranges_are_empty(request->data->own)) {
      SIAC_TRY(make_unfiltered(request, &data));
      *field = (siac_local_field){.regions = {&data->base}, .count = 1};
    }
    return field->count > 0 && request->options.keep_error_estimate
               ? siac_estimate_prepare((siac_patch_field*)field->regions[0], error)
               : SIAC_OK;
  }
  siac_request projected;
  SIAC_TRY(siac_request_on_boxes(request, &projected));
  projected.options.keep_error_estimate = 0;
  SIAC_TRY(siac_separable_backend()->update_field(&projected, field));
  if (!request->options.keep_error_estimate || field->count == 0 ||
      siac_compared_data(field->regions[0])) {
    return SIAC_OK;
  }
  SIAC_TRY(make_unfiltered(request, &data));
  return siac_compare_with(data, field->regions, error);
}

typedef struct sample_box {
  const siac_grid* grid;
  int parts;
  siac_range samples[3];
} sample_box;

static int locate_sample(siac_evaluator* evaluator, const void* context, int64_t index) {
  const sample_box* box = context;
  double point[3] = {0, 0, 0};
  for (int axis = 0; axis < box->grid->dimension;
       index /= siac_range_length(box->samples[axis++])) {
    const int64_t sample = box->samples[axis].first + index % siac_range_length(box->samples[axis]);
    const int64_t element = siac_min(sample / box->parts, box->grid->elements[axis] - 1);
    const double within = (double)(sample - element * box->parts) / box->parts;
    point[axis] = (1 - within) * siac_grid_edge(box->grid, axis, element) +
                  within * siac_grid_edge(box->grid, axis, element + 1);
  }
  return evaluator->field->methods->locate(evaluator, point);
}

/* Samples a field point by point. Release it after a failure too. */
static siac_status sample_field(const siac_request* request, const siac_box* samples,
                                const siac_outputs* outputs, siac_local_field* field) {
  siac_call* call = request->call;
  const siac_grid* grid = &request->data->grid;
  sample_box box = {grid, request->options.samples_per_element, {{0, 0}}};
  int64_t counts[3] = {1, 1, 1};
  for (int axis = 0; axis < grid->dimension; ++axis) {
    counts[axis] = siac_product(grid->elements[axis], box.parts) + 1;
  }
  SIAC_TRY(update_field(request, field));
  if (!outputs) {
    return SIAC_OK;
  }
  if (box.parts < 1 || field->count == 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "`samples_per_element` is below 1, or this process has no part of the mesh to "
                     "sample. Raise it, or give null outputs.");
  }
  SIAC_TRY(
      siac_ranges_adopt(box.samples, samples, grid->dimension, counts, "samples", call->error));
  return siac_field_evaluate_at(field->regions[0], siac_ranges_volume(box.samples), locate_sample,
                                &box, outputs, NULL, siac_call_phase(call, 1, 1), call->error);
}

static siac_status sample(const siac_request* request, const siac_box* samples,
                          const siac_outputs* outputs) {
  siac_request pointwise = *request;
  siac_outputs rest = outputs ? *outputs : siac_outputs_defaults();
  pointwise.options.keep_error_estimate = rest.error != NULL;
  SIAC_TRY(siac_reduce_any(request->call, &pointwise.options.keep_error_estimate));
  if (request->options.method != SIAC_METHOD_UNFILTERED) {
    siac_outputs filtered = rest;
    filtered.error = NULL;
    siac_request projected;
    SIAC_TRY(siac_request_on_boxes(request, &projected));
    SIAC_TRY(siac_separable_backend()->sample(&projected, samples, outputs ? &filtered : NULL));
    if (!pointwise.options.keep_error_estimate) {
      return SIAC_OK;
    }
    rest.value = rest.gradient = rest.hessian = rest.weight = NULL;
    rest.divergence = rest.vorticity = rest.q_criterion = rest.lambda2 = NULL;
  }
  siac_local_field field = {0};
  const siac_status status = sample_field(&pointwise, samples, outputs ? &rest : NULL, &field);
  release_field(&field);
  return status;
}

static siac_status assess(const siac_request* request, siac_verdict* verdict) {
  siac_local_field field = {0};
  siac_assessment assessment = {0};
  siac_status status = update_field(request, &field);
  if (status == SIAC_OK && field.count > 0) {
    status = siac_estimate_overall(siac_compared_data(field.regions[0]), field.regions[0],
                                   &assessment, request->call->error);
  }
  release_field(&field);
  SIAC_TRY(status);
  siac_measure_jumps(request, verdict);
  siac_verdict_conclude(SIAC_BY_KERNEL, request->array, &assessment, verdict);
  return SIAC_OK;
}

const siac_backend* siac_split_backend(void) {
  static const siac_backend backend = {destroy_cache, sample,      update_field,
                                       release_field, find_owners, assess};
  return &backend;
}

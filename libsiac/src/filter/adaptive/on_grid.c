#include "filter/adaptive/on_grid.h"

#include "filter/adaptive/grid_regions.h"
#include "filter/adaptive/grid_route.h"
#include "filter/adaptive/grid_samples.h"
#include "filter/separable/backend/backend.h"
#include "filter/verdict.h"
#include "siac/jumps.h"

/* The share of the progress that it takes to decide where the kernel is trusted. */
static const double DECIDING_PROGRESS = 0.1;

static siac_status adopt_samples(const siac_box* samples, const siac_outputs* outputs,
                                 siac_grid_sampling* sampling) {
  const siac_request* request = sampling->request;
  const siac_grid* grid = &request->data->grid;
  siac_call* call = request->call;
  int64_t counts[3] = {1, 1, 1};
  for (int axis = 0; axis < grid->dimension; ++axis) {
    counts[axis] = siac_product(grid->elements[axis], request->options.samples_per_element) + 1;
  }
  SIAC_TRY(siac_ranges_adopt(sampling->samples, samples, grid->dimension, counts, "samples",
                             call->error));
  siac_range elements[3];
  siac_range served[3] = {request->data->own[0], request->data->own[1], request->data->own[2]};
  siac_elements_of_samples(sampling, elements);
  siac_widen_box(grid, SIAC_SAMPLE_OVERLAP + 1, 0, served);
  siac_ranges_intersect(served, elements);
  if (siac_ranges_volume(served) != siac_ranges_volume(elements)) {
    return SIAC_FAIL(
        call->error, SIAC_ERROR_ARGUMENT,
        "The samples lie beyond this process's part of the mesh. Give a box within one "
        "element of it, or null outputs.");
  }
  SIAC_TRY(siac_quantities_adopt(&sampling->quantities, outputs, grid->dimension,
                                 request->array->components, siac_ranges_volume(sampling->samples),
                                 call->error));
  if (request->options.keep_in_range) {
    siac_bounds* bounds = NULL;
    SIAC_SCRATCH(call, bounds, request->array->components);
    SIAC_TRY(
        siac_range_bounds(request->array->range, request->array->components, bounds, call->error));
    sampling->bounds = bounds;
    siac_quantities_need_value(&sampling->quantities);
  }
  return SIAC_OK;
}

static siac_status write_samples(const siac_grid_route* route, siac_grid_sampling* sampling) {
  siac_call* call = sampling->request->call;
  siac_range elements[3];
  siac_elements_of_samples(sampling, elements);
  SIAC_TRY(siac_grid_trust_find(call, &route->axes,
                                sampling->kernel ? &sampling->kernel->job : NULL, elements,
                                &sampling->trust));
  return siac_write_both(sampling, siac_call_phase(call, DECIDING_PROGRESS, 1));
}

static siac_status sample(const siac_request* request, const siac_box* samples,
                          const siac_outputs* outputs) {
  siac_call* call = request->call;
  siac_grid_route route;
  SIAC_TRY(siac_choose_grid_route(request, &route));
  if (!route.by_faces) {
    return siac_separable_backend()->sample(&route.for_kernel, samples, outputs);
  }
  const siac_plan* plan = NULL;
  SIAC_TRY(route.by_kernel ? siac_separable_prepare(&route.for_kernel, &plan) : SIAC_OK);
  SIAC_TRY(siac_prepare_faces(request, SIAC_SAMPLE_OVERLAP + 1));
  if (!outputs) {
    return SIAC_OK;
  }
  siac_sampling kernel = {0};
  siac_grid_sampling sampling = {
      .request = request, .tables = route.cache->tables, .kernel = plan ? &kernel : NULL};
  SIAC_TRY(adopt_samples(samples, outputs, &sampling));
  const siac_coefficients data = siac_dg_coefficients(request->array);
  siac_status status =
      plan ? siac_sampling_begin(&kernel, plan, &data, samples, outputs,
                                 siac_call_phase(call, 0, DECIDING_PROGRESS), call->error)
           : SIAC_OK;
  status = status == SIAC_OK ? write_samples(&route, &sampling) : status;
  siac_job_release(&kernel.job);
  return status;
}

static siac_status find_owners(siac_call* call, const siac_dg_data* data, int64_t count,
                               const double* points, int* owners) {
  return siac_separable_backend()->find_owners(call, data, count, points, owners);
}

/* The outputs hold the value, the weight and the error at every vertex. A vertex has the error of
 * the element above it. */
static void tally_element(const siac_request* request, const siac_outputs* outputs,
                          const siac_range vertices[3], const int64_t index[3], siac_tally* tally) {
  const siac_grid* grid = &request->data->grid;
  const int64_t components = request->array->components;
  const int64_t first = siac_ranges_offset(vertices, index[0], index[1], index[2]);
  const double* values = outputs->value;
  const double* errors = (double*)outputs->error + first * components;
  double volume = 1;
  for (int axis = 0; axis < grid->dimension; ++axis) {
    volume *= siac_grid_edge(grid, axis, index[axis] + 1) - siac_grid_edge(grid, axis, index[axis]);
  }
  double weight = 0;
  int varies = 0;
  for (int corner = 0; corner < 1 << grid->dimension; ++corner) {
    const int64_t vertex = siac_ranges_offset(
        vertices, index[0] + (corner & 1), index[1] + (corner >> 1 & 1), index[2] + (corner >> 2));
    weight += ((double*)outputs->weight)[vertex] / (1 << grid->dimension);
    for (int64_t c = 0; c < components; ++c) {
      const double least =
          SIAC_LEAST_VARIATION * (request->array->range[2 * c + 1] - request->array->range[2 * c]);
      varies |= fabs(values[vertex * components + c] - values[first * components + c]) + errors[c] >
                least;
    }
  }
  siac_tally_add(tally, volume, weight, errors, (int)components, varies);
}

static siac_status assess(const siac_request* request, siac_verdict* verdict) {
  siac_call* call = request->call;
  const siac_grid* grid = &request->data->grid;
  siac_grid_route route;
  SIAC_TRY(siac_choose_grid_route(request, &route));
  if (!route.by_faces) {
    return siac_separable_backend()->assess(&route.for_kernel, verdict);
  }
  siac_range vertices[3];
  for (int axis = 0; axis < 3; ++axis) {
    vertices[axis] = (siac_range){0, grid->elements[axis] + (axis < grid->dimension)};
  }
  const int64_t count = siac_ranges_volume(vertices);
  const int64_t numbers = siac_product(count, request->array->components);
  double* results = NULL;
  SIAC_SCRATCH(call, results, siac_product(numbers, 3));
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = results;
  outputs.error = results + numbers;
  outputs.weight = results + 2 * numbers;
  siac_request at_vertices = *request;
  at_vertices.options.samples_per_element = 1;
  SIAC_TRY(sample(&at_vertices, NULL, &outputs));
  SIAC_TRY(siac_settle_range(request));
  siac_tally tally = {0};
  for (int64_t element = 0; element < siac_product3(grid->elements); ++element) {
    int64_t index[3];
    siac_ranges_index(request->data->own, element, index);
    tally_element(request, &outputs, vertices, index, &tally);
  }
  const siac_assessment assessment = siac_tally_assessment(&tally);
  const siac_coefficients data = siac_dg_coefficients(request->array);
  siac_verdict_conclude(SIAC_BY_FACES | (route.by_kernel ? SIAC_BY_KERNEL : 0), request->array,
                        &assessment, verdict);
  return siac_jumps_measure(grid, &request->array->element, &data, &verdict->jump, &verdict->size,
                            call->error);
}

const siac_backend* siac_grid_backend(void) {
  static const siac_backend backend = {
      siac_adaptive_cache_destroy, sample,      siac_grid_regions_update,
      siac_grid_regions_release,   find_owners, assess};
  return &backend;
}

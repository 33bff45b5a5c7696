#include "filter/separable/backend/backend.h"

#include "base/collectives.h"
#include "filter/separable/backend/harm.h"
#include "filter/separable/backend/plans.h"
#include "filter/separable/plan/extremes.h"
#include "filter/verdict.h"
#include "siac/jumps.h"

/* Grows `halo` by the elements that filtering a part reads, and judging it. */
static siac_status add_required(const siac_request* request, const siac_box_part* part,
                                siac_range halo[3]) {
  const siac_grid* grid = &request->data->grid;
  const int m = request->options.samples_per_element;
  const siac_plan_options both[] = {request->options, siac_judging_options(request)};
  siac_box samples = siac_ranges_box(part->elements);
  for (int i = 0; i < 2; ++i) {
    siac_kept_plan* kept = NULL;
    siac_box read;
    siac_range shifted[3];
    SIAC_TRY(siac_plan_for(request, both[i], &kept));
    for (int axis = 0; axis < grid->dimension; ++axis) {
      samples.first[axis] = part->elements[axis].first * m;
      samples.count[axis] = siac_range_length(part->elements[axis]) * m + 1;
    }
    SIAC_TRY(siac_plan_required_elements(kept->plan, &samples, &read, request->call->error));
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t first = read.first[axis] + part->shift[axis];
      shifted[axis] = (siac_range){first, first + read.count[axis]};
    }
    siac_unite_boxes(grid->elements, shifted, halo);
  }
  return SIAC_OK;
}

/* Has the array hold all that it takes to filter the rank's own elements and some layers around
 * them. `parts` gets those elements. */
static siac_status hold_halo(const siac_request* request, int layers, int wrap,
                             siac_box_part parts[SIAC_MOST_BOX_PARTS], int* count) {
  siac_dg_data* data = request->data;
  siac_range halo[3];
  siac_ranges_copy(halo, data->own);
  siac_widen_box(&data->grid, layers, wrap, halo);
  *count = siac_unwrap_box(data->grid.elements, halo, parts);
  for (int i = 0; i < *count && data->ranks > 1; ++i) {
    SIAC_TRY(add_required(request, &parts[i], halo));
  }
  return siac_dg_hold(request->call, data, request->array, halo);
}

/* The extremes at the nodes of the rank's own elements. They do not depend on where the edges are,
 * so a plan for equal elements serves on any grid. */
static siac_status find_own_range(const siac_request* request, double* range) {
  siac_call* call = request->call;
  const siac_range* own = request->data->own;
  const int64_t components = request->array->components;
  siac_bounds* bounds = NULL;
  SIAC_SCRATCH(call, bounds, components);
  if (!siac_ranges_are_empty(own)) {
    const siac_coefficients data = siac_dg_coefficients(request->array);
    const siac_extents extents = {.elements = {own[0], own[1], own[2]}};
    siac_grid grid = request->data->grid;
    siac_plan_options options = siac_plan_options_defaults();
    siac_plan* plan = NULL;
    siac_job job;
    grid.edges[0] = grid.edges[1] = grid.edges[2] = NULL;
    options.method = SIAC_METHOD_UNFILTERED;
    SIAC_TRY(siac_plan_create(&grid, &request->array->element, &options, &plan, call->error));
    const siac_status status = siac_job_adopt(&job, plan, extents, &data, call->error);
    if (status == SIAC_OK) {
      siac_nodal_extremes(&job, own, bounds);
    }
    siac_plan_destroy(plan);
    SIAC_TRY(status);
  }
  for (int64_t c = 0; c < components; ++c) {
    const siac_bounds found = siac_ranges_are_empty(own) ? siac_no_bounds() : bounds[c];
    range[2 * c] = found.lowest;
    range[2 * c + 1] = found.highest;
  }
  return SIAC_OK;
}

siac_status siac_settle_range(const siac_request* request) {
  siac_dg_array* array = request->array;
  if (!array->range) {
    double* range =
        siac_scope_allocate(&request->data->memory, array->components, 2 * sizeof *range);
    if (!range) {
      return SIAC_FAIL_MEMORY(request->call->error, "the data's range");
    }
    SIAC_TRY(find_own_range(request, range));
    array->range = range;
  }
  return siac_dg_whole_range(request->call, request->data, array);
}

/* The rank's own elements among those that hold some samples. */
static siac_status elements_of(const siac_request* request, const siac_plan* plan,
                               const siac_box* box, siac_range elements[3]) {
  const int m = request->options.samples_per_element;
  int64_t counts[3];
  siac_plan_sample_counts(plan, counts);
  SIAC_TRY(siac_ranges_adopt(elements, box, request->data->grid.dimension, counts, "samples",
                             request->call->error));
  for (int axis = 0; axis < 3; ++axis) {
    /* A sample on the box's upper edge is the next element's concern. */
    const int64_t last = siac_max(elements[axis].end - 2, 0) / m;
    elements[axis] = (siac_range){siac_min(elements[axis].first / m, last), last + 1};
  }
  siac_ranges_intersect(elements, request->data->own);
  return SIAC_OK;
}

siac_status siac_separable_prepare(const siac_request* request, const siac_plan** plan) {
  siac_kept_plan* kept = NULL;
  siac_box_part parts[SIAC_MOST_BOX_PARTS];
  int count = 0;
  SIAC_TRY(siac_plan_for(request, request->options, &kept));
  *plan = kept->plan;
  SIAC_TRY(request->options.keep_in_range ? siac_settle_range(request) : SIAC_OK);
  return hold_halo(request, SIAC_SAMPLE_OVERLAP, 0, parts, &count);
}

static siac_status sample(const siac_request* request, const siac_box* samples,
                          const siac_outputs* outputs) {
  siac_call* call = request->call;
  const siac_plan* plan = NULL;
  siac_range region[3] = {{0, 0}, {0, 0}, {0, 0}};
  SIAC_TRY(siac_separable_prepare(request, &plan));
  if (outputs && siac_ranges_are_empty(request->data->own)) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "This process has no part of the mesh to sample. Give null outputs.");
  }
  if (outputs) {
    SIAC_TRY(elements_of(request, plan, samples, region));
  }
  SIAC_TRY(siac_warn_if_harmful(request, region, siac_call_phase(call, 0, 0.2)));
  const siac_coefficients data = siac_dg_coefficients(request->array);
  return outputs ? siac_plan_execute(plan, &data, samples, outputs, siac_call_phase(call, 0.2, 1),
                                     call->error)
                 : SIAC_OK;
}

static void release_field(siac_local_field* field) {
  for (int i = 0; i < field->count; ++i) {
    siac_field_destroy(field->regions[i]);
  }
  if (field->source) {
    --((siac_kept_plan*)field->source)->users;
  }
  *field = (siac_local_field){0};
}

static siac_status update_field(const siac_request* request, siac_local_field* field) {
  siac_call* call = request->call;
  siac_kept_plan* kept = NULL;
  SIAC_TRY(siac_plan_for(request, request->options, &kept));
  int stale = field->source != kept;
  SIAC_TRY(siac_reduce_any(call, &stale));
  if (!stale) {
    return SIAC_OK;
  }
  release_field(field);
  siac_box_part parts[SIAC_MOST_BOX_PARTS];
  int count = 0;
  SIAC_TRY(request->options.keep_in_range ? siac_settle_range(request) : SIAC_OK);
  SIAC_TRY(hold_halo(request, SIAC_FIELD_OVERLAP, 1, parts, &count));
  SIAC_TRY(siac_warn_if_harmful(request, request->data->own, siac_call_phase(call, 0, 0.5)));
  if (request->demand) {
    field->part = siac_part_of_work(request->data, siac_ranges_volume(request->demand->box));
    count = count > 0;
    siac_ranges_copy(parts->elements, request->demand->box);
  }
  const siac_coefficients data = siac_dg_coefficients(request->array);
  for (; field->count < count; ++field->count) {
    const siac_box region = siac_ranges_box(parts[field->count].elements);
    SIAC_TRY(siac_field_create(kept->plan, &data, &region,
                               siac_call_phase(call, field->count == 0 ? 0.5 : 1, 1),
                               &field->regions[field->count], call->error));
  }
  field->source = kept;
  ++kept->users;
  return SIAC_OK;
}

static siac_status find_owners(siac_call* call, const siac_dg_data* data, int64_t count,
                               const double* points, int* owners) {
  (void)call;
  for (int64_t i = 0; i < count; ++i) {
    owners[i] = siac_owner_of_point(&data->grid, points + 3 * i, data->ranks);
  }
  return SIAC_OK;
}

static siac_status assess(const siac_request* request, siac_verdict* verdict) {
  siac_call* call = request->call;
  const siac_coefficients data = siac_dg_coefficients(request->array);
  siac_kept_plan* kept = NULL;
  SIAC_TRY(siac_plan_for(request, request->options, &kept));
  SIAC_TRY(siac_jumps_measure(&request->data->grid, &request->array->element, &data, &verdict->jump,
                              &verdict->size, call->error));
  SIAC_TRY(siac_settle_range(request));
  siac_assessment assessment;
  SIAC_TRY(siac_plan_assess(kept->plan, &data, NULL, siac_call_phase(call, 0, 1), &assessment,
                            call->error));
  siac_verdict_conclude(SIAC_BY_KERNEL, request->array, &assessment, verdict);
  return SIAC_OK;
}

const siac_backend* siac_separable_backend(void) {
  static const siac_backend backend = {siac_plans_destroy, sample,      update_field,
                                       release_field,      find_owners, assess};
  return &backend;
}

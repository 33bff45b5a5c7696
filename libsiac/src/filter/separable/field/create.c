/* Creating a field. */
#include "base/error.h"
#include "base/parallel.h"
#include "filter/separable/field/evaluator.h"
#include "filter/separable/plan/decide.h"

static void copy_coefficients(siac_spline_field* field, const siac_input_array* input) {
  const siac_range* box = field->nodes.nodes;
  for (int64_t z = box[2].first; z < box[2].end; ++z) {
    for (int64_t y = box[1].first; y < box[1].end; ++y) {
      const int64_t first = siac_ranges_offset(box, box[0].first, y, z);
      siac_input_copy_row(input, box[0], y, z, field->values + first * siac_input_node_size(input));
    }
  }
}

static siac_grid domain_of(const siac_plan* plan) {
  siac_grid domain = siac_grid_defaults();
  domain.dimension = plan->dimension;
  for (int axis = 0; axis < plan->dimension; ++axis) {
    domain.periodic[axis] = plan->axes[axis].periodic;
    domain.elements[axis] = plan->axes[axis].elements;
    domain.lower[axis] = plan->axes[axis].lower;
    domain.upper[axis] = plan->axes[axis].upper;
  }
  return domain;
}

static siac_status allocate_values(siac_spline_field* field, siac_error* error) {
  const siac_job* job = &field->job;
  const int has_jets = field->plan->has_jets;
  siac_input_array* nodes = &field->nodes;
  *nodes = siac_input_of_scalars(NULL, job->input.components,
                                 has_jets ? job->extents.breaks : job->extents.elements);
  for (int axis = 0; axis < 3; ++axis) {
    nodes->dofs[axis] = job->input.dofs[axis];
    nodes->modes *= job->input.dofs[axis];
    nodes->period[axis] = has_jets ? 0 : job->input.period[axis];
    if (nodes->period[axis] && siac_range_length(nodes->nodes[axis]) > nodes->period[axis]) {
      nodes->nodes[axis] = (siac_range){0, nodes->period[axis]};
    }
  }
  nodes->data = field->values = siac_allocate_aligned(
      siac_product(siac_ranges_volume(nodes->nodes), siac_input_node_size(nodes)), sizeof(double));
  return field->values
             ? SIAC_OK
             : SIAC_FAIL_MEMORY(error, "the filtered field, which is as large as the data");
}

static siac_status fill(siac_spline_field* field, const siac_coefficients* data,
                        const siac_box* region, const siac_execution* execution,
                        siac_error* error) {
  const siac_plan* plan = field->plan;
  siac_job* job = &field->job;
  siac_execution adopted;
  SIAC_TRY(siac_plan_element_ranges(plan, region, field->region, error));
  SIAC_TRY(siac_job_adopt(job, plan, siac_plan_region_extents(plan, field->region), data, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  SIAC_TRY(allocate_values(field, error));
  SIAC_TRY(siac_job_decide(job, &adopted, error));
  field->base.domain = domain_of(plan);
  field->base.components = job->input.components;
  field->base.has_errors = plan->keep_error_estimate;
  field->base.bounds = job->bounds;

  siac_progress_part part = {&adopted, siac_deciding_progress(plan),
                             plan->keep_error_estimate ? 0.7 : 1.0};
  const siac_execution in_part = siac_execution_for_part(&part);
  if (plan->has_jets) {
    SIAC_TRY(siac_job_store_jets(job, job->extents.breaks, field->values, &in_part, error));
  } else {
    copy_coefficients(field, &job->input);
  }
  part = (siac_progress_part){&adopted, part.to, 1.0};
  return plan->keep_error_estimate
             ? siac_estimate_errors(job, field->region, &in_part, &field->estimates, error)
             : SIAC_OK;
}

siac_status siac_field_create(const siac_plan* plan, const siac_coefficients* data,
                              const siac_box* region, const siac_execution* execution,
                              siac_field** field, siac_error* error) {
  if (!field) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The field's address is null. Give one.");
  }
  *field = NULL;
  siac_spline_field* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "a field");
  }
  made->base.methods = siac_spline_field_methods();
  made->plan = plan;
  const siac_status status = fill(made, data, region, execution, error);
  if (status == SIAC_OK) {
    *field = &made->base;
  } else {
    siac_field_destroy(&made->base);
  }
  return status;
}

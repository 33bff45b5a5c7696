/* Creating a field. */
#include "base/error.h"
#include "base/parallel.h"
#include "filter/separable/field/evaluator.h"
#include "filter/separable/plan/execute.h"

/* Gathers each break's jet in one place, so that a point reads few cache lines. */
static void store_jets(const void* context, const siac_row_view* view) {
  const siac_spline_field* field = context;
  const siac_input_array* nodes = &field->nodes;
  const siac_lines* jets = &view->maps[0];
  double* to =
      field->values + siac_input_node_size(nodes) *
                          siac_ranges_offset(nodes->nodes, view->x.first, view->y, view->z);
  for (int64_t i = 0; i < siac_range_length(view->x); ++i) {
    for (int c = 0; c < nodes->components; ++c) {
      for (int z = 0; z < nodes->dofs[2]; ++z) {
        for (int y = 0; y < nodes->dofs[1]; ++y) {
          for (int x = 0; x < nodes->dofs[0]; ++x) {
            *to++ = siac_line_at(jets, c, x, y, z)[i];
          }
        }
      }
    }
  }
}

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

static siac_status fill(siac_spline_field* field, const siac_coefficients* data,
                        const siac_box* region, const siac_execution* execution,
                        siac_error* error) {
  const siac_plan* plan = field->plan;
  siac_input_array input;
  siac_execution adopted;
  SIAC_TRY(siac_plan_element_ranges(plan, region, field->region, error));
  const siac_extents extents = siac_plan_region_extents(plan, field->region);
  SIAC_TRY(siac_plan_adopt_data(plan, data, &extents, &input, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));

  field->base.domain = domain_of(plan);
  field->base.components = input.components;
  siac_input_array* nodes = &field->nodes;
  *nodes = siac_input_of_scalars(NULL, input.components,
                                 plan->has_jets ? extents.breaks : extents.elements);
  for (int axis = 0; axis < 3; ++axis) {
    nodes->dofs[axis] = input.dofs[axis];
    nodes->modes *= input.dofs[axis];
    nodes->period[axis] = plan->has_jets ? 0 : input.period[axis];
    if (nodes->period[axis] && siac_range_length(nodes->nodes[axis]) > nodes->period[axis]) {
      nodes->nodes[axis] = (siac_range){0, nodes->period[axis]};
    }
  }
  nodes->data = field->values = siac_allocate_aligned(
      siac_product(siac_ranges_volume(nodes->nodes), siac_input_node_size(nodes)), sizeof(double));
  if (!field->values) {
    return SIAC_FAIL_MEMORY(error, "the filtered field, which is as large as the data");
  }
  if (!plan->has_jets) {
    copy_coefficients(field, &input);
    return SIAC_OK;
  }
  siac_pass pass = {.input = &input,
                    .outputs = {extents.breaks[0], extents.breaks[1], extents.breaks[2]},
                    .nodes_per_element = 1,
                    .consume = store_jets,
                    .context = field};
  return siac_plan_run(plan, &extents, pass, &adopted, &field->weights, error);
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

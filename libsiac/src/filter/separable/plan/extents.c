#include "filter/separable/plan/extents.h"

#include "base/arguments.h"
#include "base/error.h"
#include "filter/separable/plan/operators.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

static siac_status check_box(const siac_plan* plan, const siac_box* box, int64_t per_element,
                             siac_range ranges[3], siac_error* error) {
  if (!plan) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The plan is null. Call siac_plan_create() first.");
  }
  int64_t totals[3];
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t elements = plan->axes[axis].elements;
    totals[axis] = per_element ? elements * per_element + 1 : siac_max(elements, 1);
  }
  return siac_ranges_adopt(ranges, box, plan->dimension, totals,
                           per_element ? "samples" : "elements", error);
}

siac_status siac_plan_sample_ranges(const siac_plan* plan, const siac_box* box,
                                    siac_range ranges[3], siac_error* error) {
  return check_box(plan, box, plan ? plan->samples_per_element : 1, ranges, error);
}

siac_status siac_plan_element_ranges(const siac_plan* plan, const siac_box* box,
                                     siac_range ranges[3], siac_error* error) {
  return check_box(plan, box, 0, ranges, error);
}

static siac_range inputs_of_roles(const siac_plan* plan, int axis, siac_role first, siac_role last,
                                  siac_range outputs) {
  siac_range inputs = {0, 0};
  for (siac_role role = first; role <= last; ++role) {
    inputs = siac_range_union(inputs, siac_operator_inputs(&plan->operators[axis][role], outputs));
  }
  return inputs;
}

/* The breaks on both sides of every point of the elements that hold the samples. */
static siac_range breaks_of(const siac_plan* plan, const siac_axis* axis, siac_range samples) {
  const int64_t last = axis->elements - 1;
  const int m = plan->samples_per_element;
  siac_position low = siac_element_position(axis, siac_min(samples.first / m, last), 0.0);
  const siac_position high =
      siac_element_position(axis, siac_min((samples.end - 1) / m, last), 1.0);
  low.place.side = SIAC_BELOW;
  siac_interval unused;
  return (siac_range){siac_position_breaks(axis, &low, &unused),
                      siac_position_breaks(axis, &high, &unused) + 2};
}

/* Without jets, a point between two samples may read more than either: an element more, or,
 * where the kernel changes near a wall, as far as any row reaches. */
static siac_range elements_without_jets(const siac_plan* plan, int index, siac_range samples) {
  const siac_axis* axis = &plan->axes[index];
  siac_range elements = inputs_of_roles(plan, index, SIAC_SAMPLES, SIAC_LAST_DERIVATIVE, samples);
  if (plan->method == SIAC_METHOD_UNFILTERED) {
    return elements;
  }
  elements = (siac_range){elements.first - 1, elements.end + 1};
  if (axis->has_walls) {
    const int m = plan->samples_per_element;
    const int reach = siac_axis_kernel_reach(&axis->kernel);
    elements = siac_range_union(elements,
                                (siac_range){samples.first / m - reach, samples.end / m + reach});
  }
  return axis->periodic ? elements
                        : siac_range_intersection(elements, (siac_range){0, axis->elements});
}

static void add_adaptive_extents(const siac_plan* plan, int axis, siac_extents* extents) {
  extents->residuals[axis] =
      inputs_of_roles(plan, axis, SIAC_NEIGHBOURHOODS, SIAC_NEIGHBOURHOODS, extents->breaks[axis]);
  extents->elements[axis] = siac_range_union(
      inputs_of_roles(plan, axis, SIAC_KERNEL_JETS, SIAC_COMPACT_JETS, extents->breaks[axis]),
      inputs_of_roles(plan, axis, SIAC_MEANS,
                      plan->checks_walls ? SIAC_WALL_DOUBTS : SIAC_ALLOWANCES,
                      extents->residuals[axis]));
}

siac_extents siac_plan_extents(const siac_plan* plan, const siac_range samples[3]) {
  siac_extents extents;
  for (int axis = 0; axis < 3; ++axis) {
    extents.breaks[axis] = siac_range_of(0);
    extents.residuals[axis] = extents.elements[axis] = siac_range_of(0);
    if (axis >= plan->dimension) {
      continue;
    }
    if (!plan->has_jets) {
      extents.elements[axis] = elements_without_jets(plan, axis, samples[axis]);
      continue;
    }
    extents.breaks[axis] = breaks_of(plan, &plan->axes[axis], samples[axis]);
    if (plan->method == SIAC_METHOD_ADAPTIVE) {
      add_adaptive_extents(plan, axis, &extents);
    } else {
      const siac_role jets = siac_plan_jets_role(plan);
      extents.elements[axis] = inputs_of_roles(plan, axis, jets, jets, extents.breaks[axis]);
    }
  }
  return extents;
}

siac_extents siac_plan_region_extents(const siac_plan* plan, const siac_range region[3]) {
  siac_range samples[3];
  for (int axis = 0; axis < 3; ++axis) {
    samples[axis] = (siac_range){region[axis].first * plan->samples_per_element,
                                 region[axis].end * plan->samples_per_element + 1};
  }
  return siac_plan_extents(plan, samples);
}

siac_status siac_plan_required_elements(const siac_plan* plan, const siac_box* samples,
                                        siac_box* elements, siac_error* error) {
  if (!elements) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The box of elements is null. Give room for it.");
  }
  siac_range ranges[3];
  SIAC_TRY(siac_plan_sample_ranges(plan, samples, ranges, error));
  const siac_extents extents = siac_plan_extents(plan, ranges);
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t total = siac_max(plan->axes[axis].elements, 1);
    const int whole = siac_range_length(extents.elements[axis]) >= total;
    elements->first[axis] = whole ? 0 : extents.elements[axis].first;
    elements->count[axis] = whole ? total : siac_range_length(extents.elements[axis]);
  }
  return SIAC_OK;
}

static siac_status adopt_data_axis(const siac_axis* axis, int index, const siac_box* box,
                                   siac_range needed, siac_input_array* input, siac_error* error) {
  siac_range* held = &input->nodes[index];
  SIAC_TRY(siac_range_adopt(held, box, index, axis->elements, "elements", error));
  const int64_t first = held->first;
  const int64_t count = siac_range_length(*held);
  input->dofs[index] = axis->kernel.degree + 1;
  input->period[index] = axis->periodic ? axis->elements : 0;
  if (count <= UINT32_MAX && first >= INT32_MIN && first <= INT32_MAX &&
      siac_input_holds(input, index, needed)) {
    return SIAC_OK;
  }
  return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                   "Along axis %d the data hold %" PRId64 " elements from %" PRId64
                   ", but elements %" PRId64 " to %" PRId64
                   " are needed. Supply those that siac_plan_required_elements() names.",
                   index, count, first, needed.first, needed.end - 1);
}

siac_status siac_plan_adopt_data(const siac_plan* plan, const siac_coefficients* data,
                                 const siac_extents* extents, siac_coefficients* adopted,
                                 siac_input_array* input, siac_error* error) {
  *adopted = siac_coefficients_defaults(NULL);
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, data, "siac_coefficients", error));
  if (!adopted->data || adopted->components < 1 || adopted->components > INT32_MAX / 64 ||
      !siac_type_is_known(adopted->type)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The coefficients are null, or have %d components or type %d. Give data with "
                     "at least one component, and a siac_type.",
                     adopted->components, (int)adopted->type);
  }
  if (!(adopted->rounding >= 0 && adopted->rounding < 1)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The data's `rounding` is %g. Give a fraction below 1, or 0 for their type's.",
                     adopted->rounding);
  }
  adopted->rounding =
      fmax(adopted->rounding, adopted->type == SIAC_TYPE_FLOAT ? FLT_EPSILON : DBL_EPSILON);
  *input = (siac_input_array){.data = adopted->data,
                              .type = adopted->type,
                              .components = adopted->components,
                              .dofs = {1, 1, 1},
                              .modes = plan->modes,
                              .tensor_index = plan->tensor_index,
                              .nodes = {{0, 1}, {0, 1}, {0, 1}}};
  for (int axis = 0; axis < plan->dimension; ++axis) {
    SIAC_TRY(adopt_data_axis(&plan->axes[axis], axis, &adopted->box, extents->elements[axis], input,
                             error));
    input->nodal[axis] = plan->nodal[axis].dofs > 0 ? &plan->nodal[axis] : NULL;
  }
  if (siac_product(siac_ranges_volume(input->nodes), siac_input_node_size(input) * 8) < 0) {
    return SIAC_FAIL_MEMORY(error, "coefficients of that size");
  }
  return SIAC_OK;
}

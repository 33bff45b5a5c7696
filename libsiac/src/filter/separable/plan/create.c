/* Creating and destroying plans. */
#include "base/arguments.h"
#include "base/error.h"
#include "filter/separable/operator/packing.h"
#include "filter/separable/plan/operators.h"
#include "mesh/grid.h"
#include "siac/kernel.h"

enum { MAX_SAMPLES_PER_ELEMENT = 4096, MAX_SCALE = 64 };

static siac_status check_kernel(const siac_plan_options* options, siac_error* error) {
  if (options->spline_count < 0 || options->spline_count > SIAC_MAX_SPLINE_COUNT ||
      options->spline_order < 0 || options->spline_order > SIAC_MAX_SPLINE_ORDER) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "There is no kernel of %d B-splines of order %d. Give a `spline_count` up to %d "
        "and a `spline_order` up to %d, or 0 for their defaults.",
        options->spline_count, options->spline_order, SIAC_MAX_SPLINE_COUNT, SIAC_MAX_SPLINE_ORDER);
  }
  if (!(options->kernel_scale >= 1.0 / MAX_SCALE && options->kernel_scale <= MAX_SCALE)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The kernel's scale is %g. Give a `kernel_scale` from 1/%d to %d elements.",
                     options->kernel_scale, MAX_SCALE, MAX_SCALE);
  }
  return SIAC_OK;
}

siac_status siac_check_samples_per_element(int samples, siac_error* error) {
  return samples >= 1 && samples <= MAX_SAMPLES_PER_ELEMENT
             ? SIAC_OK
             : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                         "%d samples an element were asked for. Give a `samples_per_element` from "
                         "1 to %d.",
                         samples, MAX_SAMPLES_PER_ELEMENT);
}

static siac_status adopt_options(siac_plan_options* options, const siac_plan_options* given,
                                 int dimension, siac_error* error) {
  *options = siac_plan_options_defaults();
  SIAC_TRY(siac_adopt(options, sizeof *options, given, "siac_plan_options", error));
  if ((unsigned)options->method > SIAC_METHOD_UNFILTERED ||
      (unsigned)options->boundary > SIAC_BOUNDARY_AUTO) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "The `method` %d or `boundary` %d is unknown. Use a siac_method and a siac_boundary.",
        (int)options->method, (int)options->boundary);
  }
  SIAC_TRY(siac_check_samples_per_element(options->samples_per_element, error));
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t count = options->interface_count[axis];
    if (count < 0 || count > INT32_MAX ||
        (count > 0 && (!options->interfaces[axis] || axis >= dimension))) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The interfaces of axis %d are null or miscounted, or the grid lacks that "
                       "axis. Give their coordinates, along the grid's axes alone.",
                       axis);
    }
  }
  SIAC_TRY(check_kernel(options, error));
  /* Without the kernel there is no wall treatment, and so no least number of elements. */
  if (options->method == SIAC_METHOD_COMPACT || options->method == SIAC_METHOD_UNFILTERED) {
    options->boundary = SIAC_BOUNDARY_STABLE;
  }
  return SIAC_OK;
}

static siac_status list_modes(siac_plan* plan, const siac_element* element, siac_error* error) {
  SIAC_TRY(siac_element_modes(element, plan->dimension, &plan->modes, NULL, error));
  if (element->space == SIAC_SPACE_TENSOR) {
    return SIAC_OK;
  }
  int* modes = plan->tensor_index = siac_allocate_zeroed(3 * plan->modes, sizeof(int));
  if (!modes) {
    return SIAC_FAIL_MEMORY(error, "the list of modes");
  }
  SIAC_TRY(siac_element_modes(element, plan->dimension, &plan->modes, modes, error));
  for (int mode = 0; mode < plan->modes; ++mode) {
    const int* degrees = modes + 3 * mode;
    plan->tensor_index[mode] =
        (degrees[2] * (element->degree[1] + 1) + degrees[1]) * (element->degree[0] + 1) +
        degrees[0];
  }
  return SIAC_OK;
}

/* Operators on Legendre modes have symmetries and zeros that more than repay the change. */
static void filter_as_modes(siac_axis* axis, siac_nodal_basis* nodal) {
  nodal->dofs = axis->kernel.degree + 1;
  for (int n = 0; n < nodal->dofs; ++n) {
    for (int j = 0; j < nodal->dofs; ++j) {
      nodal->entry[n][j] = (double)axis->basis.entry[n][j];
    }
  }
  siac_basis_to_legendre(SIAC_BASIS_LEGENDRE, axis->kernel.degree, &axis->basis);
}

static siac_status initialize(siac_plan* plan, const siac_grid* given_grid,
                              const siac_element* given_element,
                              const siac_plan_options* given_options, siac_error* error) {
  siac_grid grid;
  siac_element element;
  siac_plan_options options;
  SIAC_TRY(siac_grid_adopt(&grid, given_grid, error));
  SIAC_TRY(siac_element_adopt(&element, given_element, grid.dimension, error));
  SIAC_TRY(adopt_options(&options, given_options, grid.dimension, error));
  plan->dimension = grid.dimension;
  plan->method = options.method;
  plan->samples_per_element = options.samples_per_element;
  plan->keep_in_range = options.keep_in_range != 0;
  plan->keep_error_estimate = options.keep_error_estimate != 0;
  plan->basis = element.basis;
  SIAC_TRY(list_modes(plan, &element, error));
  int is_spline = 1;
  for (int index = 0; index < plan->dimension; ++index) {
    siac_axis* axis = &plan->axes[index];
    SIAC_TRY(siac_axis_initialize(axis, index, &grid, &element, &options, error));
    is_spline = is_spline && siac_axis_kernel_is_spline(&axis->kernel, axis->has_walls);
    plan->has_rival |= element.degree[index] >= SIAC_LEAST_FACE_DEGREE || axis->changes_size;
    plan->checks_walls |= axis->kernel.checks_walls && axis->has_walls;
  }
  plan->blends_walls = plan->checks_walls && options.boundary == SIAC_BOUNDARY_AUTO;
  plan->has_jets =
      plan->method == SIAC_METHOD_SIAC ? is_spline : plan->method != SIAC_METHOD_UNFILTERED;
  for (int index = 0; plan->has_jets && siac_basis_is_nodal(plan->basis) && index < plan->dimension;
       ++index) {
    filter_as_modes(&plan->axes[index], &plan->nodal[index]);
  }
  int64_t samples[3];
  siac_plan_sample_counts(plan, samples);
  if (siac_product3(samples) < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_MEMORY,
                     "The number of samples overflows. Lower `samples_per_element`.");
  }
  return siac_plan_build_operators(plan, error);
}

siac_status siac_plan_create(const siac_grid* grid, const siac_element* element,
                             const siac_plan_options* options, siac_plan** plan,
                             siac_error* error) {
  if (!plan) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The plan's address is null. Give one.");
  }
  *plan = siac_allocate_zeroed(1, sizeof **plan);
  if (!*plan) {
    return SIAC_FAIL_MEMORY(error, "a plan");
  }
  const siac_status status = initialize(*plan, grid, element, options, error);
  if (status != SIAC_OK) {
    siac_plan_destroy(*plan);
    *plan = NULL;
  }
  return status;
}

void siac_plan_destroy(siac_plan* plan) {
  if (!plan) {
    return;
  }
  for (int axis = 0; axis < 3; ++axis) {
    siac_axis_release(&plan->axes[axis]);
    for (int role = 0; role < SIAC_ROLE_COUNT; ++role) {
      siac_operator_release(&plan->operators[axis][role]);
    }
  }
  free(plan->tensor_index);
  free(plan);
}

void siac_plan_sample_counts(const siac_plan* plan, int64_t counts[3]) {
  for (int axis = 0; counts && axis < 3; ++axis) {
    counts[axis] = plan ? plan->axes[axis].elements * plan->samples_per_element + 1 : 0;
  }
}

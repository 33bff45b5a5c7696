#include "mesh/grid.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/numbers.h"

#include <inttypes.h>

static siac_status adopt_axis(siac_grid* grid, int axis, siac_error* error) {
  const int64_t elements = grid->elements[axis];
  if (elements < 1 || elements > INT32_MAX) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Axis %d has %" PRId64 " elements. Give between 1 and %d.", axis, elements,
                     INT32_MAX);
  }
  const double* edges = grid->edges[axis];
  if (edges) {
    for (int64_t i = 0; i < elements; ++i) {
      if (!(edges[i] < edges[i + 1])) {
        return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                         "Element %" PRId64
                         " of axis %d runs from %g to %g. Give increasing edges.",
                         i, axis, edges[i], edges[i + 1]);
      }
    }
    grid->lower[axis] = edges[0];
    grid->upper[axis] = edges[elements];
  }
  const double length = grid->upper[axis] - grid->lower[axis];
  if (!(length > 0.0) || !isfinite(length)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Axis %d runs from %g to %g. Give finite bounds, the lower one first.", axis,
                     grid->lower[axis], grid->upper[axis]);
  }
  return SIAC_OK;
}

siac_status siac_grid_adopt(siac_grid* adopted, const siac_grid* given, siac_error* error) {
  *adopted = siac_grid_defaults();
  if (!given) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The grid is null. Describe the mesh in one.");
  }
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, given, "siac_grid", error));
  if (adopted->dimension < 1 || adopted->dimension > 3) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The grid has dimension %d. Give 1, 2 or 3.",
                     adopted->dimension);
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (axis >= adopted->dimension) {
      adopted->periodic[axis] = 0;
      adopted->elements[axis] = 1;
      adopted->lower[axis] = 0.0;
      adopted->upper[axis] = 1.0;
      adopted->edges[axis] = NULL;
    }
    SIAC_TRY(adopt_axis(adopted, axis, error));
  }
  if (siac_product3(adopted->elements) < 0) {
    return SIAC_FAIL_MEMORY(error, "a grid of so many elements");
  }
  return SIAC_OK;
}

siac_status siac_whole_data_adopt(siac_coefficients* adopted, const siac_coefficients* given,
                                  const siac_grid* grid, int modes, siac_error* error) {
  *adopted = siac_coefficients_defaults(NULL);
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, given, "siac_coefficients", error));
  const int64_t tuple = siac_product(modes, adopted->components);
  if (!adopted->data || !siac_type_is_known(adopted->type) || tuple < 1 || tuple > INT32_MAX ||
      siac_product(tuple, siac_product3(grid->elements)) < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The data are null, of an unknown type, or have %d components. Give floats or "
                     "doubles, with one component or more.",
                     adopted->components);
  }
  for (int axis = 0; axis < grid->dimension; ++axis) {
    const int64_t count = adopted->box.count[axis];
    if (adopted->box.first[axis] != 0 || (count != 0 && count != grid->elements[axis])) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The data cover part of axis %d. Describe that part as the grid.", axis);
    }
  }
  return SIAC_OK;
}

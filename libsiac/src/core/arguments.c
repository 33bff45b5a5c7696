#include "core/arguments.h"

#include "core/error.h"
#include "core/memory.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

siac_status siac_adopt(void* adopted, size_t size, const void* given, const char* type_name,
                       siac_error* error) {
  if (!given) {
    return SIAC_OK;
  }
  size_t given_size = 0;
  memcpy(&given_size, given, sizeof given_size);
  if (given_size <= sizeof given_size || given_size > size) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The %s has struct_size %zu, where this library knows %zu. Start from "
                     "%s_defaults(), and use a library no older than its headers.",
                     type_name, given_size, size, type_name);
  }
  memcpy(adopted, given, given_size);
  memcpy(adopted, &size, sizeof size);
  return SIAC_OK;
}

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

double siac_grid_edge(const siac_grid* grid, int axis, int64_t edge) {
  if (grid->edges[axis]) {
    return grid->edges[axis][edge];
  }
  const double share = (double)edge / (double)grid->elements[axis];
  return (1.0 - share) * grid->lower[axis] + share * grid->upper[axis];
}

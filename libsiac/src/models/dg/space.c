#include "models/dg/space.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/grid.h"
#include "siac/projection.h"

#include <stdlib.h>

static siac_status init_axis(siac_dg_space* space, const siac_grid* grid, int axis,
                             siac_error* error) {
  const int64_t count = grid->elements[axis];
  double* edges = siac_allocate_aligned(count + 1, sizeof(double));
  space->grid.edges[axis] = edges;
  double* widths = space->widths[axis] = siac_allocate_aligned(count, sizeof(double));
  if (!edges || !widths) {
    return SIAC_FAIL_MEMORY(error, "the solver's grid");
  }
  edges[0] = siac_grid_edge(grid, axis, 0);
  for (int64_t i = 0; i < count; ++i) {
    edges[i + 1] = siac_grid_edge(grid, axis, i + 1);
    if (!(edges[i + 1] > edges[i])) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The elements of axis %d are too narrow to tell apart near %g. Use fewer, "
                       "or move the bounds nearer to 0.",
                       axis, edges[i]);
    }
    /* Differences of rounded edges would make a uniform axis slightly uneven. */
    widths[i] = grid->edges[axis] ? edges[i + 1] - edges[i]
                                  : (grid->upper[axis] - grid->lower[axis]) / (double)count;
  }
  return SIAC_OK;
}

static siac_status init_lines(siac_dg_space* space, int axis, siac_error* error) {
  space->lines[axis] = siac_allocate_zeroed(space->modes, sizeof(siac_mode_line));
  if (!space->lines[axis]) {
    return SIAC_FAIL_MEMORY(error, "the solver's modes");
  }
  int line_of[SIAC_MAX_MODES][SIAC_MAX_MODES] = {{0}};
  /* Every space lists a line's modes by rising degree. */
  for (int mode = 0; mode < space->modes; ++mode) {
    const int* degrees = space->mode_degrees + 3 * mode;
    int* number = &line_of[degrees[(axis + 1) % 3]][degrees[(axis + 2) % 3]];
    if (degrees[axis] == 0) {
      *number = space->line_count[axis]++;
    }
    siac_mode_line* line = &space->lines[axis][*number];
    line->mode[line->length++] = mode;
  }
  return SIAC_OK;
}

static siac_status init_modes(siac_dg_space* space, const siac_element* given, siac_error* error) {
  siac_element element;
  SIAC_TRY(siac_element_adopt(&element, given, space->grid.dimension, error));
  if (element.basis != SIAC_BASIS_LEGENDRE) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "Projections and solvers do not write %s. Use the Legendre basis.",
                     siac_basis_name((int)element.basis));
  }
  memcpy(space->degree, element.degree, sizeof space->degree);
  SIAC_TRY(siac_element_modes(&element, space->grid.dimension, &space->modes, NULL, error));
  space->mode_degrees = siac_allocate_zeroed(space->modes, 3 * sizeof(int));
  if (!space->mode_degrees) {
    return SIAC_FAIL_MEMORY(error, "the solver's modes");
  }
  return siac_element_modes(&element, space->grid.dimension, &space->modes, space->mode_degrees,
                            error);
}

siac_status siac_dg_space_init(siac_dg_space* space, const siac_grid* grid,
                               const siac_element* element, int components, siac_error* error) {
  memset(space, 0, sizeof *space);
  if (components < 1 || components > SIAC_MAX_COMPONENTS) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There are %d components. Give 1 to %d.",
                     components, SIAC_MAX_COMPONENTS);
  }
  siac_grid adopted;
  SIAC_TRY(siac_grid_adopt(&adopted, grid, error));
  space->grid = adopted;
  memset((void*)space->grid.edges, 0, sizeof space->grid.edges);
  space->components = components;
  SIAC_TRY(init_modes(space, element, error));
  space->element_size = components * space->modes;
  space->size = siac_product(siac_product3(adopted.elements), space->element_size);
  if (siac_product(space->size, sizeof(double)) < 0) {
    return SIAC_FAIL_MEMORY(error, "so many coefficients");
  }
  space->element_count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    space->stride[axis] = space->element_count;
    space->element_count *= adopted.elements[axis];
    SIAC_TRY(init_axis(space, &adopted, axis, error));
    SIAC_TRY(init_lines(space, axis, error));
  }
  return SIAC_OK;
}

void siac_dg_space_release(siac_dg_space* space) {
  for (int axis = 0; axis < 3; ++axis) {
    free((void*)space->grid.edges[axis]);
    free(space->widths[axis]);
    free(space->lines[axis]);
  }
  free(space->mode_degrees);
}

siac_dg_place siac_dg_place_of(const siac_dg_space* space, int64_t element) {
  siac_dg_place place = {element, {0, 0, 0}};
  for (int axis = 0; axis < 3; ++axis) {
    place.index[axis] = element / space->stride[axis] % space->grid.elements[axis];
  }
  return place;
}

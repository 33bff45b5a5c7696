#include "models/dg/mesh.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/grid.h"
#include "siac/projection.h"

#include <stdlib.h>

static siac_status init_axis(siac_dg_mesh* mesh, const siac_grid* grid, int axis,
                             siac_error* error) {
  const int64_t count = grid->elements[axis];
  double* edges = mesh->edges[axis] = siac_allocate_aligned(count + 1, sizeof(double));
  double* widths = mesh->widths[axis] = siac_allocate_aligned(count, sizeof(double));
  if (!edges || !widths) {
    return SIAC_FAIL_MEMORY(error, "the solver's mesh");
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

static siac_status init_lines(siac_dg_mesh* mesh, int axis, siac_error* error) {
  mesh->lines[axis] = siac_allocate_zeroed(mesh->modes, sizeof(siac_mode_line));
  if (!mesh->lines[axis]) {
    return SIAC_FAIL_MEMORY(error, "the solver's modes");
  }
  int line_of[SIAC_MAX_MODES][SIAC_MAX_MODES] = {{0}};
  /* Every space lists a line's modes by rising degree. */
  for (int mode = 0; mode < mesh->modes; ++mode) {
    const int* degrees = mesh->mode_degrees + 3 * mode;
    int* number = &line_of[degrees[(axis + 1) % 3]][degrees[(axis + 2) % 3]];
    if (degrees[axis] == 0) {
      *number = mesh->line_count[axis]++;
    }
    siac_mode_line* line = &mesh->lines[axis][*number];
    line->mode[line->length++] = mode;
  }
  return SIAC_OK;
}

static siac_status init_modes(siac_dg_mesh* mesh, const siac_element* given, siac_error* error) {
  siac_element element;
  SIAC_TRY(siac_element_adopt(&element, given, mesh->dimension, error));
  if (element.basis != SIAC_BASIS_LEGENDRE) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "Projections and solvers do not write %s. Use the Legendre basis.",
                     siac_basis_name((int)element.basis));
  }
  memcpy(mesh->degree, element.degree, sizeof mesh->degree);
  SIAC_TRY(siac_element_modes(&element, mesh->dimension, &mesh->modes, NULL, error));
  mesh->mode_degrees = siac_allocate_zeroed(mesh->modes, 3 * sizeof(int));
  if (!mesh->mode_degrees) {
    return SIAC_FAIL_MEMORY(error, "the solver's modes");
  }
  return siac_element_modes(&element, mesh->dimension, &mesh->modes, mesh->mode_degrees, error);
}

siac_status siac_dg_mesh_init(siac_dg_mesh* mesh, const siac_grid* grid,
                              const siac_element* element, int components, siac_error* error) {
  memset(mesh, 0, sizeof *mesh);
  if (components < 1 || components > SIAC_MAX_COMPONENTS) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There are %d components. Give 1 to %d.",
                     components, SIAC_MAX_COMPONENTS);
  }
  siac_grid adopted;
  SIAC_TRY(siac_grid_adopt(&adopted, grid, error));
  mesh->dimension = adopted.dimension;
  mesh->components = components;
  SIAC_TRY(init_modes(mesh, element, error));
  mesh->element_size = components * mesh->modes;
  mesh->size = siac_product(siac_product3(adopted.elements), mesh->element_size);
  if (siac_product(mesh->size, sizeof(double)) < 0) {
    return SIAC_FAIL_MEMORY(error, "so many coefficients");
  }
  mesh->element_count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    mesh->periodic[axis] = adopted.periodic[axis];
    mesh->elements[axis] = adopted.elements[axis];
    mesh->stride[axis] = mesh->element_count;
    mesh->element_count *= adopted.elements[axis];
    SIAC_TRY(init_axis(mesh, &adopted, axis, error));
    SIAC_TRY(init_lines(mesh, axis, error));
  }
  return SIAC_OK;
}

void siac_dg_mesh_release(siac_dg_mesh* mesh) {
  for (int axis = 0; axis < 3; ++axis) {
    free(mesh->edges[axis]);
    free(mesh->widths[axis]);
    free(mesh->lines[axis]);
  }
  free(mesh->mode_degrees);
}

siac_dg_place siac_dg_place_of(const siac_dg_mesh* mesh, int64_t element) {
  siac_dg_place place = {element, {0, 0, 0}};
  for (int axis = 0; axis < 3; ++axis) {
    place.index[axis] = element / mesh->stride[axis] % mesh->elements[axis];
  }
  return place;
}

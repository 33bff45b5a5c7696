#include "models/fem/owned_mesh.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "models/fem/topology.h"

#include <math.h>
#include <stdlib.h>

void siac_fe_mesh_destroy(siac_fe_mesh* mesh) {
  siac_fe_owned_mesh* owned = (siac_fe_owned_mesh*)mesh;
  if (owned) {
    free(owned->coordinates);
    free(owned->cell_types);
    free(owned->connectivity);
    free(owned);
  }
}

siac_status siac_fe_mesh_begin(siac_fe_mesh** mesh, siac_error* error) {
  if (!mesh) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There is no place for the mesh. Give one.");
  }
  *mesh = NULL;
  return SIAC_OK;
}

siac_status siac_fe_mesh_allocate(int type, int64_t nodes, int64_t cells, int64_t entries,
                                  siac_fe_owned_mesh** mesh, siac_error* error) {
  siac_fe_owned_mesh* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "a mesh");
  }
  made->view = siac_fe_mesh_defaults();
  made->view.node_count = nodes;
  made->view.cell_count = cells;
  made->view.connectivity_size = entries;
  made->view.coordinates = made->coordinates = siac_allocate_zeroed(nodes, 3 * sizeof(double));
  made->view.cell_types = made->cell_types = siac_allocate_zeroed(cells, 1);
  made->view.connectivity = made->connectivity =
      siac_allocate_zeroed(made->view.connectivity_size, sizeof(int64_t));
  if (!made->coordinates || !made->cell_types || !made->connectivity) {
    siac_fe_mesh_destroy(&made->view);
    return SIAC_FAIL_MEMORY(error, "a mesh");
  }
  memset(made->cell_types, type, (size_t)cells);
  *mesh = made;
  return SIAC_OK;
}

/* Every two corners of a simplex share an edge, so the edges are the entries of the pattern above
 * its diagonal. Returns the node count with their midpoints. */
static int64_t number_midpoints(const siac_fe_space* space, const siac_sparsity* pattern,
                                int64_t* midpoint_of) {
  int64_t count = space->cells.point_count;
  for (int row = 0; row < pattern->size; ++row) {
    for (int at = pattern->starts[row]; at < pattern->starts[row + 1]; ++at) {
      midpoint_of[at] = pattern->columns[at] > row ? count++ : -1;
    }
  }
  return count;
}

static void raise_cells(const siac_fe_space* space, const siac_sparsity* pattern,
                        const int64_t* midpoint_of, siac_fe_owned_mesh* raised) {
  const int given = siac_fe_cell_shape(space, 0)->nodes;
  const int count = siac_cell_type_of(raised->cell_types[0])->points;
  for (int64_t cell = 0; cell < space->cells.cell_count; ++cell) {
    int64_t* nodes = raised->connectivity + cell * count;
    memcpy(nodes, siac_fe_cell_nodes(space, cell), (size_t)given * sizeof *nodes);
    for (int i = given; i < count; ++i) {
      const int64_t a = nodes[siac_fe_simplex_edges[i - given][0]];
      const int64_t b = nodes[siac_fe_simplex_edges[i - given][1]];
      const int edge = siac_sparsity_find(pattern, (int)siac_min(a, b), (int)siac_max(a, b));
      nodes[i] = a == b ? a : midpoint_of[edge];
      for (int axis = 0; axis < 3; ++axis) {
        raised->coordinates[3 * nodes[i] + axis] =
            0.5 * (raised->coordinates[3 * a + axis] + raised->coordinates[3 * b + axis]);
      }
    }
  }
}

static siac_status raise_mesh(const siac_fe_space* space, const siac_sparsity* pattern,
                              int64_t* midpoint_of, siac_fe_mesh** mesh, siac_error* error) {
  for (int64_t cell = 0; cell < space->cells.cell_count; ++cell) {
    if (!siac_fe_cell_shape(space, cell)->simplex) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "Quadrilaterals and hexahedra have no elements of degree 2. Use degree 1, "
                       "or split them by `triangulating`.");
    }
  }
  const int64_t nodes = siac_fe_cell_shape(space, 0)->degree == 1
                            ? number_midpoints(space, pattern, midpoint_of)
                            : space->cells.point_count;
  const int64_t cells = space->cells.cell_count;
  const int type = siac_fe_cell_of(siac_cell_type_of(space->cells.types[0])->shape, 2);
  siac_fe_owned_mesh* raised = NULL;
  SIAC_TRY(siac_fe_mesh_allocate(type, nodes, cells, cells * siac_cell_type_of(type)->points,
                                 &raised, error));
  memcpy(raised->coordinates, space->cells.points,
         (size_t)space->cells.point_count * 3 * sizeof(double));
  raise_cells(space, pattern, midpoint_of, raised);
  memcpy(raised->view.periodic, space->periodic, sizeof space->periodic);
  *mesh = &raised->view;
  return SIAC_OK;
}

static siac_status raise_space(const siac_fe_space* space, siac_fe_mesh** mesh, siac_error* error) {
  siac_sparsity pattern;
  siac_status status = siac_fe_pattern(space, &pattern, error);
  if (status == SIAC_OK) {
    int64_t* midpoint_of = siac_allocate_zeroed(siac_sparsity_entries(&pattern), sizeof(int64_t));
    status = midpoint_of ? raise_mesh(space, &pattern, midpoint_of, mesh, error)
                         : SIAC_FAIL_MEMORY(error, "the mesh's edges");
    free(midpoint_of);
  }
  siac_sparsity_release(&pattern);
  return status;
}

siac_status siac_fe_mesh_create_quadratic(const siac_fe_mesh* given, siac_fe_mesh** mesh,
                                          siac_error* error) {
  SIAC_TRY(siac_fe_mesh_begin(mesh, error));
  siac_fe_space space;
  siac_status status = siac_fe_space_open(&space, given, error);
  if (status == SIAC_OK) {
    /* Each node stands for itself, since the edges on two periodic faces need a midpoint each. */
    space.unknown_count = (int)space.cells.point_count;
    status = raise_space(&space, mesh, error);
  }
  siac_fe_space_release(&space);
  return status;
}

siac_status siac_fe_mesh_diameter(const siac_fe_mesh* mesh, double* diameter, siac_error* error) {
  if (!diameter) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There is no place for the diameter. Give one.");
  }
  siac_fe_space space;
  const siac_status status = siac_fe_space_open(&space, mesh, error);
  double square = 0.0;
  for (int64_t cell = 0; status == SIAC_OK && cell < space.cells.cell_count; ++cell) {
    const int64_t* nodes = siac_fe_cell_nodes(&space, cell);
    for (int i = siac_fe_cell_shape(&space, cell)->nodes - 1; i > 0; --i) {
      for (int j = 0; j < i; ++j) {
        double chord[3];
        siac_fe_chord(&space, nodes[i], nodes[j], chord);
        square = fmax(square, siac_dot(chord, chord));
      }
    }
  }
  siac_fe_space_release(&space);
  *diameter = sqrt(square);
  return status;
}

#include "models/fem/owned_mesh.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "models/fem/space.h"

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

siac_status siac_fe_mesh_allocate(siac_fe_cell type, int64_t nodes, int64_t cells,
                                  siac_fe_owned_mesh** mesh, siac_error* error) {
  siac_fe_owned_mesh* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "a mesh");
  }
  made->view = siac_fe_mesh_defaults();
  made->view.node_count = nodes;
  made->view.cell_count = cells;
  made->view.connectivity_size = siac_product(cells, siac_fe_shape_of(type)->nodes);
  made->view.coordinates = made->coordinates = siac_allocate_zeroed(nodes, 3 * sizeof(double));
  made->view.cell_types = made->cell_types = siac_allocate_zeroed(cells, 1);
  made->view.connectivity = made->connectivity =
      siac_allocate_zeroed(made->view.connectivity_size, sizeof(int64_t));
  if (!made->coordinates || !made->cell_types || !made->connectivity) {
    siac_fe_mesh_destroy(&made->view);
    return SIAC_FAIL_MEMORY(error, "a mesh");
  }
  memset(made->cell_types, (int)type, (size_t)cells);
  *mesh = made;
  return SIAC_OK;
}

/* Every two corners of a simplex share an edge, so the edges are the entries of the pattern above
 * its diagonal. Returns the node count with their midpoints. */
static int64_t number_midpoints(const siac_fe_space* space, const siac_sparsity* pattern,
                                int64_t* midpoint_of) {
  int64_t count = space->mesh.node_count;
  for (int row = 0; row < pattern->size; ++row) {
    for (int at = siac_sparsity_find(pattern, row, row) + 1; at < pattern->starts[row + 1]; ++at) {
      midpoint_of[at] = count++;
    }
  }
  return count;
}

static void raise_cells(const siac_fe_space* space, const siac_sparsity* pattern,
                        const int64_t* midpoint_of, siac_fe_owned_mesh* raised) {
  const int given = siac_fe_cell_shape(space, 0)->nodes;
  const int count = siac_fe_shape_of(raised->cell_types[0])->nodes;
  for (int64_t cell = 0; cell < space->mesh.cell_count; ++cell) {
    int64_t* nodes = raised->connectivity + cell * count;
    memcpy(nodes, siac_fe_cell_nodes(space, cell), (size_t)given * sizeof *nodes);
    for (int i = given; i < count; ++i) {
      const int64_t a = nodes[siac_fe_simplex_edges[i - given][0]];
      const int64_t b = nodes[siac_fe_simplex_edges[i - given][1]];
      const int edge = siac_sparsity_find(pattern, space->unknown_of[siac_min(a, b)],
                                          space->unknown_of[siac_max(a, b)]);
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
  static const siac_fe_cell of_dimension[] = {
      SIAC_FE_QUADRATIC_INTERVAL, SIAC_FE_QUADRATIC_TRIANGLE, SIAC_FE_QUADRATIC_TETRAHEDRON};
  for (int64_t cell = 0; cell < space->mesh.cell_count; ++cell) {
    if (!siac_fe_cell_shape(space, cell)->simplex) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "Quadrilaterals and hexahedra have no elements of degree 2. Use degree 1, "
                       "or split them into triangles or tetrahedra.");
    }
  }
  const int64_t nodes = siac_fe_cell_shape(space, 0)->degree == 1
                            ? number_midpoints(space, pattern, midpoint_of)
                            : space->mesh.node_count;
  siac_fe_owned_mesh* raised = NULL;
  SIAC_TRY(siac_fe_mesh_allocate(of_dimension[space->dimension - 1], nodes, space->mesh.cell_count,
                                 &raised, error));
  memcpy(raised->coordinates, space->mesh.coordinates,
         (size_t)space->mesh.node_count * 3 * sizeof(double));
  raise_cells(space, pattern, midpoint_of, raised);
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
  if (!mesh) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There is no place for the mesh. Give one.");
  }
  *mesh = NULL;
  siac_fe_mesh open;
  SIAC_TRY(siac_fe_mesh_adopt(&open, given, error));
  const int periodic[3] = {open.periodic[0], open.periodic[1], open.periodic[2]};
  memset(open.periodic, 0, sizeof open.periodic);
  siac_fe_space space;
  siac_status status = siac_fe_space_build(&space, &open, error);
  if (status == SIAC_OK) {
    status = raise_space(&space, mesh, error);
  }
  if (status == SIAC_OK) {
    memcpy((*mesh)->periodic, periodic, sizeof periodic);
  }
  siac_fe_space_release(&space);
  return status;
}

siac_status siac_fe_mesh_diameter(const siac_fe_mesh* mesh, double* diameter, siac_error* error) {
  if (!diameter) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There is no place for the diameter. Give one.");
  }
  siac_fe_space space;
  const siac_status status = siac_fe_space_build(&space, mesh, error);
  double square = 0.0;
  for (int64_t cell = 0; status == SIAC_OK && cell < space.mesh.cell_count; ++cell) {
    const int64_t* nodes = siac_fe_cell_nodes(&space, cell);
    for (int i = siac_fe_cell_shape(&space, cell)->nodes - 1; i > 0; --i) {
      for (int j = 0; j < i; ++j) {
        const siac_vector chord = siac_fe_chord(&space, nodes[i], nodes[j]);
        square = fmax(square, siac_vector_dot(chord, chord));
      }
    }
  }
  siac_fe_space_release(&space);
  *diameter = sqrt(square);
  return status;
}

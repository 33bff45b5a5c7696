#include "models/fem/space.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

void siac_fe_space_release(siac_fe_space* space) {
  free(space->cell_starts);
  free(space->unknown_of);
  free(space->node_of);
  free(space->periodic_faces);
  *space = (siac_fe_space){0};
}

siac_status siac_fe_mesh_adopt(siac_fe_mesh* mesh, const siac_fe_mesh* given, siac_error* error) {
  *mesh = siac_fe_mesh_defaults();
  SIAC_TRY(siac_adopt(mesh, sizeof *mesh, given, "siac_fe_mesh", error));
  if (mesh->node_count < 1 || mesh->cell_count < 1 || !mesh->coordinates || !mesh->cell_types ||
      !mesh->connectivity) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The mesh is empty or lacks an array. Give its nodes and its cells.");
  }
  if (mesh->node_count >= INT_MAX || mesh->cell_count >= INT_MAX) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The mesh has %d or more nodes or cells. Use a part of it.", INT_MAX);
  }
  return SIAC_OK;
}

static siac_status locate_cells(siac_fe_space* space, siac_error* error) {
  const siac_fe_shape* first = siac_fe_cell_shape(space, 0);
  for (int64_t cell = 0; cell < space->mesh.cell_count; ++cell) {
    const siac_fe_shape* shape = siac_fe_cell_shape(space, cell);
    if (!shape || !first) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "Cell %" PRId64 " has type %d, which is no siac_fe_cell. Split it into "
                       "triangles or tetrahedra.",
                       cell, space->mesh.cell_types[cell]);
    }
    if (shape->dimension != first->dimension || shape->degree != first->degree ||
        shape->facet_nodes != first->facet_nodes) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The mesh mixes cells of types %d and %d, which cannot share a face. Keep "
                       "one kind, or split all into linear triangles or tetrahedra.",
                       first->type, shape->type);
    }
    space->dimension = shape->dimension;
    space->cell_starts[cell + 1] = space->cell_starts[cell] + shape->nodes;
  }
  const int64_t needed = space->cell_starts[space->mesh.cell_count];
  if (needed != space->mesh.connectivity_size) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The connectivity has %" PRId64 " entries. Give the %" PRId64
                     " that the cell types call for.",
                     space->mesh.connectivity_size, needed);
  }
  return SIAC_OK;
}

/* Makes each node that a cell uses its own twin. */
static siac_status find_used_nodes(const siac_fe_space* space, int* twin_of, siac_error* error) {
  const siac_fe_mesh* mesh = &space->mesh;
  for (int64_t node = 0; node < mesh->node_count; ++node) {
    twin_of[node] = -1;
  }
  for (int64_t at = 0; at < mesh->connectivity_size; ++at) {
    const int64_t node = mesh->connectivity[at];
    if (node < 0 || node >= mesh->node_count) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "A cell refers to node %" PRId64 " of %" PRId64 ". Repair the mesh.", node,
                       mesh->node_count);
    }
    twin_of[node] = (int)node;
  }
  for (int64_t at = 0; at < 3 * mesh->node_count; ++at) {
    if (twin_of[at / 3] >= 0 && !isfinite(mesh->coordinates[at])) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "Node %" PRId64 " has a coordinate that is not finite. Repair the mesh.",
                       at / 3);
    }
  }
  return SIAC_OK;
}

static siac_status number_unknowns(siac_fe_space* space, int* twin_of, siac_error* error) {
  SIAC_TRY(find_used_nodes(space, twin_of, error));
  for (int axis = 0; axis < 3; ++axis) {
    if (space->mesh.periodic[axis]) {
      SIAC_TRY(siac_fe_join_faces(space, axis, twin_of, error));
    }
  }
  for (int node = 0; node < space->mesh.node_count; ++node) {
    if (twin_of[node] == node) {
      space->node_of[space->unknown_count] = node;
      space->unknown_of[node] = space->unknown_count++;
    }
  }
  for (int node = 0; node < space->mesh.node_count; ++node) {
    int root = twin_of[node];
    while (root >= 0 && twin_of[root] != root) {
      root = twin_of[root];
    }
    space->unknown_of[node] = root < 0 ? -1 : space->unknown_of[root];
  }
  return SIAC_OK;
}

siac_status siac_fe_space_build(siac_fe_space* space, const siac_fe_mesh* mesh, siac_error* error) {
  *space = (siac_fe_space){0};
  SIAC_TRY(siac_fe_mesh_adopt(&space->mesh, mesh, error));
  const int64_t nodes = space->mesh.node_count;
  space->cell_starts = siac_allocate_zeroed(space->mesh.cell_count + 1, sizeof(int64_t));
  space->unknown_of = siac_allocate_zeroed(nodes, sizeof(int));
  space->node_of = siac_allocate_zeroed(nodes, sizeof(int));
  space->periodic_faces = siac_allocate_zeroed(nodes, 1);
  if (!space->cell_starts || !space->unknown_of || !space->node_of || !space->periodic_faces) {
    return SIAC_FAIL_MEMORY(error, "numbering the mesh");
  }
  SIAC_TRY(locate_cells(space, error));
  int* twin_of = siac_allocate_zeroed(nodes, sizeof(int));
  const siac_status status = twin_of ? number_unknowns(space, twin_of, error)
                                     : SIAC_FAIL_MEMORY(error, "numbering the mesh");
  free(twin_of);
  return status;
}

#include "models/fem/space.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

void siac_fe_space_release(siac_fe_space* space) {
  free((void*)space->cells.offsets);
  free(space->unknown_of);
  free(space->node_of);
  free(space->periodic_faces);
  *space = (siac_fe_space){0};
}

static siac_status adopt_mesh(siac_fe_mesh* mesh, const siac_fe_mesh* given, siac_error* error) {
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

static siac_status locate_cells(siac_fe_space* space, int64_t* offsets, siac_error* error) {
  const uint8_t* types = space->cells.types;
  const siac_fe_shape* first = &space->shapes[0];
  siac_fe_shape shape = {0};
  for (int64_t cell = 0; cell < space->cells.cell_count; ++cell) {
    if (cell == 0 || types[cell] != types[cell - 1]) {
      shape = space->shapes[types[cell] != types[0]] = siac_fe_shape_of(types[cell]);
    }
    if (shape.nodes == 0) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "Cell %" PRId64 " has type %d, which is no siac_fe_cell. Split it into "
                       "triangles or tetrahedra.",
                       cell, types[cell]);
    }
    if (shape.dimension != first->dimension || shape.degree != first->degree ||
        shape.facet_nodes != first->facet_nodes) {
      return SIAC_FAIL(
          error, SIAC_ERROR_UNSUPPORTED,
          "The mesh mixes a %s with a %s, which cannot share a face. Keep one kind, or "
          "make linear simplices of all by `triangulating`.",
          siac_cell_type_of(types[0])->name, siac_cell_type_of(types[cell])->name);
    }
    offsets[cell + 1] = offsets[cell] + shape.nodes;
  }
  space->dimension = first->dimension;
  const int64_t needed = offsets[space->cells.cell_count];
  if (needed != space->cells.connectivity_count) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The connectivity has %" PRId64 " entries. Give the %" PRId64
                     " that the cell types call for.",
                     space->cells.connectivity_count, needed);
  }
  return SIAC_OK;
}

static siac_status find_used_nodes(siac_fe_space* space, siac_error* error) {
  SIAC_TRY(siac_cells_check_indices(&space->cells, &(siac_execution){.threads = 1}, error));
  for (int64_t node = 0; node < space->cells.point_count; ++node) {
    space->unknown_of[node] = -1;
  }
  const int64_t* nodes = space->cells.connectivity;
  for (int64_t at = 0; at < space->cells.connectivity_count; ++at) {
    space->unknown_of[nodes[at]] = (int)nodes[at];
  }
  for (int64_t node = 0; node < space->cells.point_count; ++node) {
    const double* at = siac_fe_coordinates(space, node);
    if (space->unknown_of[node] >= 0 && !(isfinite(at[0]) && isfinite(at[1]) && isfinite(at[2]))) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "Node %" PRId64 " has a coordinate that is not finite. Repair the mesh.",
                       node);
    }
  }
  return SIAC_OK;
}

siac_status siac_fe_space_open(siac_fe_space* space, const siac_fe_mesh* given, siac_error* error) {
  *space = (siac_fe_space){0};
  siac_fe_mesh mesh;
  SIAC_TRY(adopt_mesh(&mesh, given, error));
  int64_t* offsets = siac_allocate_zeroed(mesh.cell_count + 1, sizeof *offsets);
  space->cells = (siac_cells){.point_count = mesh.node_count,
                              .points = mesh.coordinates,
                              .index_size = sizeof *offsets,
                              .cell_count = mesh.cell_count,
                              .offsets = offsets,
                              .connectivity_count = mesh.connectivity_size,
                              .connectivity = mesh.connectivity,
                              .types = mesh.cell_types};
  memcpy(space->periodic, mesh.periodic, sizeof mesh.periodic);
  space->unknown_of = siac_allocate_zeroed(mesh.node_count, sizeof(int));
  if (!offsets || !space->unknown_of) {
    return SIAC_FAIL_MEMORY(error, "numbering the mesh");
  }
  SIAC_TRY(locate_cells(space, offsets, error));
  return find_used_nodes(space, error);
}

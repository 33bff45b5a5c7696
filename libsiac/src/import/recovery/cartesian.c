#include "import/recovery/cartesian.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <math.h>
#include <stdio.h>

#define SIMPLICES(shape)                                                                           \
  shape ". The filter needs a Cartesian mesh of lines, quadrilaterals or hexahedra. Run the "      \
        "solver on one, and do not triangulate its output."

/* Null for a line, quadrilateral or hexahedron. */
static const char* refusal_of(siac_cell_shape shape, siac_cell_layout layout) {
  switch (shape) {
  case SIAC_CELL_TRIANGLE:
    return SIMPLICES("triangles");
  case SIAC_CELL_TETRAHEDRON:
    return SIMPLICES("tetrahedra");
  case SIAC_CELL_WEDGE:
  case SIAC_CELL_PYRAMID:
    return SIMPLICES("wedges or pyramids");
  case SIAC_CELL_OTHER:
    return "cells that are not lines, quadrilaterals or hexahedra. Remove them by `extracting "
           "cells by type`, or write the solver's own elements.";
  default:
    return layout == SIAC_LAYOUT_CONTROL_POINTS
               ? "Bezier cells, whose points carry no values of the field. Write Lagrange cells "
                 "instead."
               : NULL;
  }
}

static siac_status check_types(const siac_cells* cells, int* dimension, siac_error* error) {
  int checked = -1;
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    if (cells->types[cell] == checked || siac_cells_skips(cells, cell)) {
      continue;
    }
    const siac_cell_type* type = siac_cell_type_of(cells->types[cell]);
    checked = type->shape == SIAC_CELL_OTHER ? -1 : cells->types[cell];
    const char* refusal = refusal_of(
        siac_cell_shape_of(cells->types[cell], siac_cells_size(cells, cell)), type->layout);
    if (refusal) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED, "The mesh has %s", refusal);
    }
    SIAC_TRY(siac_cells_join_dimension(dimension, type->dimension, error));
  }
  return SIAC_OK;
}

static siac_status refuse_uneven(const siac_peers* peers, siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The elements have different numbers of points: their degree varies, or some "
                   "were cut%s or merged. Write every element whole, with the same nodes and with "
                   "points of its own, and filter before `clipping`%s or `merging points`.",
                   peers->share ? ", split between processes" : "",
                   peers->share ? ", `redistributing cells`" : "");
}

/* The lattice of the first process that has elements, with the largest rounding of any. It has no
 * members, since their order is each process's own. */
static siac_status agree_on_lattice(const siac_peers* peers, const siac_node_lattice* own,
                                    int has_elements, siac_node_lattice* lattice,
                                    siac_error* error) {
  *lattice = *own;
  lattice->member_at = NULL;
  lattice->member_fraction = NULL;
  int any = has_elements;
  SIAC_TRY(siac_all_first(peers, lattice, sizeof *lattice, &any, error));
  int64_t differing = has_elements && !siac_node_lattices_agree(lattice, own);
  SIAC_TRY(siac_all_reduce(peers, &differing, sizeof differing, siac_add_counts, error));
  if (differing > 0) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The mesh is not a uniform Cartesian one: its pieces' elements have their "
                     "nodes in different places. Write every element with the same nodes.");
  }
  if (has_elements) {
    memcpy(lattice->noise, own->noise, sizeof lattice->noise);
  }
  return siac_all_reduce(peers, lattice->noise, sizeof lattice->noise, siac_keep_greatest, error);
}

static siac_status locate_and_place(const siac_pieces* job, int dimension, siac_cartesian* mesh,
                                    siac_error* error) {
  const siac_group_totals sum = siac_pieces_add_up(job, mesh->groups.pieces, dimension);
  SIAC_TRY(siac_report_progress(&job->reporting, 0.3, error));
  if (sum.count > 0) {
    SIAC_TRY(siac_node_lattice_learn(job->cells + sum.first_piece,
                                     mesh->groups.pieces + sum.first_piece, dimension,
                                     &mesh->lattice, error));
  }
  siac_node_lattice lattice;
  SIAC_TRY(agree_on_lattice(&job->peers, &mesh->lattice, sum.count > 0, &lattice, error));
  siac_bounding_box* bounds = siac_allocate_aligned(sum.count, sizeof *bounds);
  siac_status status = bounds ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the elements' bounds");
  int64_t first = 0;
  for (int piece = 0; first < sum.count && status == SIAC_OK; ++piece) {
    status =
        siac_node_lattice_locate(&mesh->lattice, job->cells + piece, mesh->groups.pieces + piece,
                                 bounds + first, &job->execution, error);
    first += mesh->groups.pieces[piece].count;
    if (status == SIAC_OK) {
      status = siac_report_progress(&job->reporting, 0.3 + 0.5 * (double)first / (double)sum.count,
                                    error);
    }
  }
  if (status == SIAC_OK) {
    status = siac_place_elements(&lattice, bounds, sum.count, &job->peers, &job->execution,
                                 &mesh->placement, error);
  }
  free(bounds);
  const siac_error* gradual = &mesh->placement.axes.gradual;
  return status == SIAC_OK && gradual->status != SIAC_OK && !job->any_edges
             ? SIAC_FAIL(error, gradual->status, "%s", gradual->message)
             : status;
}

/* Replaces each element's points by its cell, as the one node. */
static siac_status centre_on_cells(const siac_pieces* job, siac_cartesian* mesh,
                                   siac_error* error) {
  for (int piece = 0; piece < mesh->groups.piece_count; ++piece) {
    const siac_cells* cells = job->cells + piece;
    siac_groups* groups = mesh->groups.pieces + piece;
    free(groups->members);
    groups->size = 1;
    groups->members = siac_allocate_aligned(groups->count, sizeof *groups->members);
    if (!groups->members) {
      return SIAC_FAIL_MEMORY(error, "the elements' cells");
    }
    for (int64_t cell = 0, group = 0; cell < cells->cell_count; ++cell) {
      if (!siac_cells_skips(cells, cell)) {
        groups->members[group++] = (uint32_t)cell;
      }
    }
  }
  mesh->lattice.slots = mesh->lattice.size = 1;
  if (mesh->lattice.member_at) {
    mesh->lattice.member_at[0] = 0;
  }
  mesh->placement.axes.nodes = siac_nodes_defaults(1);
  return SIAC_OK;
}

static void blame_merging(siac_error* error) {
  const size_t length = strlen(error->message);
  (void)snprintf(error->message + length, sizeof error->message - length, "%s",
                 " Its points are also merged, as by `merging points`, so each cell was taken for "
                 "an element: filter the solver's own file.");
}

siac_status siac_cartesian_recover(const siac_pieces* pieces, siac_cartesian* mesh,
                                   siac_error* error) {
  int dimension = 0;
  for (int piece = 0; piece < pieces->count; ++piece) {
    SIAC_TRY(check_types(pieces->cells + piece, &dimension, error));
  }
  SIAC_TRY(siac_pieces_group(pieces, &mesh->groups, error));
  const siac_status status = mesh->groups.all.uneven
                                 ? refuse_uneven(&pieces->peers, error)
                                 : locate_and_place(pieces, dimension, mesh, error);
  if (status == SIAC_ERROR_UNSUPPORTED && mesh->groups.merged && error) {
    blame_merging(error);
  }
  return status == SIAC_OK && pieces->centring == SIAC_CENTRING_CELLS
             ? centre_on_cells(pieces, mesh, error)
             : status;
}

void siac_cartesian_release(siac_cartesian* mesh) {
  siac_grouping_release(&mesh->groups);
  siac_node_lattice_release(&mesh->lattice);
  siac_placement_release(&mesh->placement);
  memset(mesh, 0, sizeof *mesh);
}

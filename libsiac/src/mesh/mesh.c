#include "mesh/mesh.h"

#include "core/error.h"
#include "core/integers.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* More pieces than this, each one connected and all alike, are elements. */
enum { MOST_MERGED_PIECES = 16 };

typedef struct recovery {
  siac_cells* cells;
  int dimension;
  siac_execution reporting;
  siac_execution execution; /* without the callback, for the loops within a step */
  siac_mesh* mesh;
} recovery;

/* The pieces' groups, taken together. */
typedef struct totals {
  int64_t count;
  int64_t size;
  int uneven;
  int of_one_cell;
  int one_a_piece;
  int first_piece; /* that has a group */
} totals;

static totals add_up(const siac_mesh* mesh) {
  totals sum = {.of_one_cell = 1, .one_a_piece = 1};
  for (int piece = mesh->piece_count - 1; piece >= 0; --piece) {
    const siac_groups* groups = mesh->pieces + piece;
    if (groups->count > 0) {
      sum.uneven |= groups->uneven || (sum.count > 0 && sum.size != groups->size);
      sum.count += groups->count;
      sum.size = siac_max(sum.size, groups->size);
      sum.of_one_cell &= groups->of_one_cell;
      sum.one_a_piece &= groups->count == 1;
      sum.first_piece = piece;
    }
  }
  return sum;
}

static siac_status group_pieces(const recovery* job, int by_cell, siac_error* error) {
  for (int piece = 0; piece < job->mesh->piece_count; ++piece) {
    siac_groups* groups = job->mesh->pieces + piece;
    siac_groups_release(groups);
    SIAC_TRY((by_cell ? siac_groups_by_cell : siac_groups_by_connection)(
        job->cells + piece, &job->execution, groups, error));
  }
  return SIAC_OK;
}

/* Whether the connected sets of cells are too few, large or varied to be elements. */
static int looks_merged(const recovery* job) {
  const totals sum = add_up(job->mesh);
  const int linear = siac_cells_are_linear(job->cells + sum.first_piece);
  return !sum.of_one_cell &&
         (sum.count == 1 || (double)sum.size > pow(SIAC_MAX_NODES, job->dimension) ||
          (sum.one_a_piece && (sum.uneven || sum.count <= MOST_MERGED_PIECES)) ||
          (sum.uneven && !linear));
}

static siac_status locate_and_assemble(const recovery* job, siac_error* error) {
  siac_mesh* mesh = job->mesh;
  const totals sum = add_up(mesh);
  if (sum.uneven) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The elements have different numbers of points: their degree varies, or some "
                     "were cut or merged. Write every element whole, with the same nodes and with "
                     "points of its own, and filter before Clip or Clean to Grid.");
  }
  SIAC_TRY(siac_report_progress(&job->reporting, 0.3, error));
  SIAC_TRY(siac_pattern_learn(job->cells + sum.first_piece, mesh->pieces + sum.first_piece,
                              job->dimension, &mesh->pattern, error));
  siac_bounds* bounds = siac_allocate_aligned(sum.count, sizeof *bounds);
  siac_status status = bounds ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the elements' bounds");
  int64_t first = 0;
  for (int piece = 0; piece < mesh->piece_count && status == SIAC_OK; ++piece) {
    status = siac_pattern_locate(&mesh->pattern, job->cells + piece, mesh->pieces + piece,
                                 bounds + first, &job->execution, error);
    first += mesh->pieces[piece].count;
    if (status == SIAC_OK) {
      status = siac_report_progress(&job->reporting, 0.3 + 0.5 * (double)first / (double)sum.count,
                                    error);
    }
  }
  if (status == SIAC_OK) {
    status =
        siac_assemble(&mesh->pattern, bounds, sum.count, &job->execution, &mesh->assembly, error);
  }
  free(bounds);
  return status;
}

/* Replaces each element's points by its cell, as the one node. */
static siac_status centre_on_cells(const recovery* job, siac_error* error) {
  siac_mesh* mesh = job->mesh;
  for (int piece = 0; piece < mesh->piece_count; ++piece) {
    const siac_cells* cells = job->cells + piece;
    siac_groups* groups = mesh->pieces + piece;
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
  mesh->pattern.slots = mesh->pattern.size = 1;
  mesh->pattern.member_at[0] = 0;
  mesh->assembly.nodes = siac_nodes_defaults(1);
  return SIAC_OK;
}

static void blame_merging(siac_error* error) {
  const size_t length = strlen(error->message);
  (void)snprintf(error->message + length, sizeof error->message - length, "%s",
                 " Its points are also merged, as by Clean to Grid, so each cell was taken for an "
                 "element: filter the solver's own file.");
}

static siac_status recover(recovery* job, const siac_cells* const* pieces, siac_centring centring,
                           siac_error* error) {
  for (int piece = 0; piece < job->mesh->piece_count; ++piece) {
    SIAC_TRY(siac_cells_adopt(job->cells + piece, pieces[piece], &job->dimension, error));
  }
  if (job->dimension == 0) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The input is empty: it has no cells, or only ghosts. Check that the file was "
                     "read.");
  }
  SIAC_TRY(group_pieces(job, centring == SIAC_CENTRING_CELLS, error));
  job->mesh->merged = looks_merged(job);
  if (job->mesh->merged) {
    SIAC_TRY(group_pieces(job, 1, error));
  }
  const siac_status status = locate_and_assemble(job, error);
  if (status == SIAC_ERROR_UNSUPPORTED && job->mesh->merged && error) {
    blame_merging(error);
  }
  return status == SIAC_OK && centring == SIAC_CENTRING_CELLS ? centre_on_cells(job, error)
                                                              : status;
}

siac_status siac_mesh_create(const siac_cells* const* pieces, int piece_count,
                             siac_centring centring, const siac_execution* execution,
                             siac_mesh** mesh, siac_error* error) {
  if (mesh) {
    *mesh = NULL;
  }
  if (!mesh || !pieces || piece_count < 1 ||
      (centring != SIAC_CENTRING_POINTS && centring != SIAC_CENTRING_CELLS)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "There is no piece, no address for the mesh, or an unknown centring. Give all "
                     "three.");
  }
  recovery job = {0};
  SIAC_TRY(siac_execution_adopt(&job.reporting, execution, error));
  job.execution = job.reporting;
  job.execution.progress = NULL;
  job.cells = siac_allocate_zeroed(piece_count, sizeof *job.cells);
  job.mesh = siac_allocate_zeroed(1, sizeof *job.mesh);
  if (job.mesh) {
    job.mesh->pieces = siac_allocate_zeroed(piece_count, sizeof *job.mesh->pieces);
    job.mesh->piece_count = job.mesh->pieces ? piece_count : 0;
  }
  const siac_status status = job.cells && job.mesh && job.mesh->pieces
                                 ? recover(&job, pieces, centring, error)
                                 : SIAC_FAIL_MEMORY(error, "the mesh");
  free(job.cells);
  if (status == SIAC_OK) {
    *mesh = job.mesh;
  } else {
    siac_mesh_destroy(job.mesh);
  }
  return status;
}

void siac_mesh_destroy(siac_mesh* mesh) {
  if (!mesh) {
    return;
  }
  for (int piece = 0; piece < mesh->piece_count; ++piece) {
    siac_groups_release(mesh->pieces + piece);
  }
  free(mesh->pieces);
  siac_pattern_release(&mesh->pattern);
  siac_assembly_release(&mesh->assembly);
  free(mesh);
}

const siac_grid* siac_mesh_grid(const siac_mesh* mesh) {
  return &mesh->assembly.grid;
}

const siac_nodes* siac_mesh_nodes(const siac_mesh* mesh) {
  return &mesh->assembly.nodes;
}

void siac_mesh_placement(const siac_mesh* mesh, int directions[3], double corner[3]) {
  memcpy(directions, mesh->assembly.directions, sizeof mesh->assembly.directions);
  memcpy(corner, mesh->assembly.corner, sizeof mesh->assembly.corner);
}

int siac_mesh_is_merged(const siac_mesh* mesh) {
  return mesh->merged;
}

#include "import/recovery/mesh.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* More pieces than this, each one connected and all alike, are elements. */
enum { MOST_MERGED_PIECES = 16 };

typedef struct recovery {
  siac_cells* cells;
  int dimension;
  siac_peers peers;
  siac_execution reporting;
  siac_execution execution; /* without the callback, for the loops within a step */
  siac_mesh* mesh;
} recovery;

/* The groups of some pieces, taken together. */
typedef struct totals {
  int64_t count;
  int64_t size;
  int dimension;
  int uneven;
  int of_one_cell;
  int one_a_piece;
  int linear;      /* the cells of the first piece that has a group */
  int first_piece; /* that has a group */
} totals;

/* Puts `part` before what `sum` has. */
static void add(totals* sum, const totals* part) {
  if (part->count > 0) {
    sum->uneven |= part->uneven || (sum->count > 0 && sum->size != part->size);
    sum->count += part->count;
    sum->size = siac_max(sum->size, part->size);
    sum->dimension = part->dimension;
    sum->of_one_cell &= part->of_one_cell;
    sum->one_a_piece &= part->one_a_piece;
    sum->linear = part->linear;
    sum->first_piece = part->first_piece;
  }
}

static totals add_up_own(const recovery* job) {
  totals sum = {.of_one_cell = 1, .one_a_piece = 1};
  for (int piece = job->mesh->piece_count - 1; piece >= 0; --piece) {
    const siac_groups* groups = job->mesh->pieces + piece;
    add(&sum, &(totals){groups->count, groups->size, job->dimension, groups->uneven,
                        groups->of_one_cell, groups->count == 1,
                        groups->count > 0 && siac_cells_are_linear(job->cells + piece), piece});
  }
  return sum;
}

static siac_status add_up_all(const recovery* job, totals* sum, siac_error* error) {
  const totals own = add_up_own(job);
  siac_pool pool;
  SIAC_TRY(siac_share(&job->peers, &own, 1, sizeof own, &pool, error));
  *sum = (totals){.of_one_cell = 1, .one_a_piece = 1};
  for (int64_t peer = pool.count - 1; peer >= 0; --peer) {
    add(sum, (const totals*)pool.items + peer);
  }
  return SIAC_OK;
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
static int looks_merged(const totals* sum) {
  return !sum->of_one_cell &&
         (sum->count == 1 || (double)sum->size > pow(SIAC_MAX_NODES, sum->dimension) ||
          (sum->one_a_piece && (sum->uneven || sum->count <= MOST_MERGED_PIECES)) ||
          (sum->uneven && !sum->linear));
}

static siac_status refuse_uneven(const recovery* job, siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The elements have different numbers of points: their degree varies, or some "
                   "were cut%s or merged. Write every element whole, with the same nodes and with "
                   "points of its own, and filter before `clipping`%s or `merging points`.",
                   job->peers.share ? ", split between processes" : "",
                   job->peers.share ? ", `redistributing cells`" : "");
}

/* The lattice of the first process that has elements, with the largest rounding of any. It has no
 * members, since their order is each process's own. */
static siac_status agree_on_lattice(const recovery* job, int has_elements, siac_pattern* lattice,
                                    siac_error* error) {
  siac_pool pool;
  SIAC_TRY(
      siac_share(&job->peers, &job->mesh->pattern, has_elements, sizeof *lattice, &pool, error));
  const siac_pattern* all = pool.items;
  *lattice = all[0];
  lattice->member_at = NULL;
  lattice->member_share = NULL;
  for (int64_t peer = 1; peer < pool.count; ++peer) {
    if (!siac_patterns_agree(all, all + peer)) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The mesh is not a uniform Cartesian one: its pieces' elements have their "
                       "nodes in different places. Write every element with the same nodes.");
    }
    for (int direction = 0; direction < 3; ++direction) {
      lattice->noise[direction] = fmax(lattice->noise[direction], all[peer].noise[direction]);
    }
  }
  return SIAC_OK;
}

static siac_status locate_and_assemble(const recovery* job, siac_error* error) {
  siac_mesh* mesh = job->mesh;
  const totals sum = add_up_own(job);
  SIAC_TRY(siac_report_progress(&job->reporting, 0.3, error));
  if (sum.count > 0) {
    SIAC_TRY(siac_pattern_learn(job->cells + sum.first_piece, mesh->pieces + sum.first_piece,
                                job->dimension, &mesh->pattern, error));
  }
  siac_pattern lattice;
  SIAC_TRY(agree_on_lattice(job, sum.count > 0, &lattice, error));
  siac_bounds* bounds = siac_allocate_aligned(sum.count, sizeof *bounds);
  siac_status status = bounds ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the elements' bounds");
  int64_t first = 0;
  for (int piece = 0; first < sum.count && status == SIAC_OK; ++piece) {
    status = siac_pattern_locate(&mesh->pattern, job->cells + piece, mesh->pieces + piece,
                                 bounds + first, &job->execution, error);
    first += mesh->pieces[piece].count;
    if (status == SIAC_OK) {
      status = siac_report_progress(&job->reporting, 0.3 + 0.5 * (double)first / (double)sum.count,
                                    error);
    }
  }
  if (status == SIAC_OK) {
    status = siac_assemble(&lattice, bounds, sum.count, &job->peers, &job->execution,
                           &mesh->assembly, error);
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
  if (mesh->pattern.member_at) {
    mesh->pattern.member_at[0] = 0;
  }
  mesh->assembly.nodes = siac_nodes_defaults(1);
  return SIAC_OK;
}

static void blame_merging(siac_error* error) {
  const size_t length = strlen(error->message);
  (void)snprintf(
      error->message + length, sizeof error->message - length, "%s",
      " Its points are also merged, as by `merging points`, so each cell was taken for an "
      "element: filter the solver's own file.");
}

static siac_status recover(recovery* job, const siac_cells* const* pieces, siac_centring centring,
                           siac_error* error) {
  for (int piece = 0; piece < job->mesh->piece_count; ++piece) {
    SIAC_TRY(siac_cells_adopt(job->cells + piece, pieces[piece], error));
    SIAC_TRY(siac_cells_check_types(job->cells + piece, &job->dimension, error));
  }
  totals all;
  SIAC_TRY(group_pieces(job, centring == SIAC_CENTRING_CELLS, error));
  SIAC_TRY(add_up_all(job, &all, error));
  if (all.count == 0) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The input is empty: it has no cells, or only ghosts. Check that the file was "
                     "read.");
  }
  job->mesh->merged = looks_merged(&all);
  if (job->mesh->merged) {
    SIAC_TRY(group_pieces(job, 1, error));
    SIAC_TRY(add_up_all(job, &all, error));
  }
  const siac_status status =
      all.uneven ? refuse_uneven(job, error) : locate_and_assemble(job, error);
  if (status == SIAC_ERROR_UNSUPPORTED && job->mesh->merged && error) {
    blame_merging(error);
  }
  return status == SIAC_OK && centring == SIAC_CENTRING_CELLS ? centre_on_cells(job, error)
                                                              : status;
}

siac_status siac_mesh_create(const siac_cells* const* pieces, int piece_count,
                             siac_centring centring, const siac_execution* execution,
                             siac_mesh** mesh, siac_error* error) {
  return siac_mesh_create_shared(pieces, piece_count, centring, NULL, execution, mesh, error);
}

siac_status siac_mesh_create_shared(const siac_cells* const* pieces, int piece_count,
                                    siac_centring centring, const siac_peers* peers,
                                    const siac_execution* execution, siac_mesh** mesh,
                                    siac_error* error) {
  if (mesh) {
    *mesh = NULL;
  }
  if (!mesh || (!pieces && piece_count > 0) || piece_count < (peers ? 0 : 1) ||
      (centring != SIAC_CENTRING_POINTS && centring != SIAC_CENTRING_CELLS)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "There is no piece, no address for the mesh, or an unknown centring. Give all "
                     "three.");
  }
  recovery job = {0};
  SIAC_TRY(siac_peers_adopt(&job.peers, peers, error));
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

int64_t siac_mesh_places(const siac_mesh* mesh, const int64_t** places) {
  *places = mesh->assembly.held;
  return mesh->assembly.count;
}

int siac_mesh_is_merged(const siac_mesh* mesh) {
  return mesh->merged;
}

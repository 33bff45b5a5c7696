#include "import/recovery/mesh.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/vote.h"
#include "import/recovery/general.h"
#include "import/recovery/split_boxes.h"

/* A step may refuse on one process alone, between any two exchanges. So each exchange is preceded
 * by a vote, and a process that refuses votes once more, with its reason. */
typedef struct ballot {
  const siac_peers* peers;
  siac_error* refusal; /* that of the first process to refuse */
} ballot;

static siac_status vote(const ballot* box, const siac_error* refusal, siac_error* error) {
  siac_error first = *refusal;
  int refused = first.status != SIAC_OK;
  SIAC_TRY(siac_all_first(box->peers, &first, sizeof first, &refused, error));
  if (refused) {
    *box->refusal = first;
  }
  return SIAC_OK;
}

static int is_refused(const ballot* box) {
  return vote(box, &(siac_error){SIAC_OK, ""}, NULL) != SIAC_OK || box->refusal->status != SIAC_OK;
}

static int gather_unless_refused(const void* mine, size_t size, const void** all, size_t* total,
                                 void* context) {
  const ballot* box = context;
  return is_refused(box) || box->peers->share(mine, size, all, total, box->peers->context);
}

/* That vote starts with the peers' own. */
static int pass_unless_refused(const void* sent, size_t size, int to, void* received, size_t room,
                               int from, void* context) {
  const ballot* box = context;
  return to == SIAC_ALL_RANKS
             ? is_refused(box)
             : box->peers->pass(sent, size, to, received, room, from, box->peers->context);
}

typedef siac_status (*recovery_step)(const siac_pieces* pieces, siac_mesh* mesh, siac_error* error);

/* Runs a step. If it refuses on any process, that is no failure, and all get the same `refusal`. */
static siac_status attempt(recovery_step step, const siac_pieces* pieces, siac_mesh* mesh,
                           siac_error* refusal, siac_error* error) {
  ballot box = {&pieces->peers, refusal};
  siac_pieces voting = *pieces;
  if (pieces->peers.share) {
    voting.peers.share = gather_unless_refused;
    voting.peers.pass = pieces->peers.pass ? pass_unless_refused : NULL;
    voting.peers.context = &box;
  }
  siac_error own = {SIAC_OK, ""};
  own.status = step(&voting, mesh, &own);
  if (refusal->status != SIAC_OK) {
    return SIAC_OK;
  }
  if (own.status == SIAC_OK || own.status == SIAC_ERROR_UNSUPPORTED) {
    return vote(&box, &own, error);
  }
  return SIAC_FAIL(error, own.status, "%s", own.message);
}

static siac_status find_cartesian(const siac_pieces* pieces, siac_mesh* mesh, siac_error* error) {
  const siac_status status = siac_cartesian_recover(pieces, &mesh->cartesian, error);
  mesh->merged = mesh->cartesian.groups.merged;
  return status;
}

/* Takes over the groups, where the search for a Cartesian mesh got so far. */
static siac_status find_general(const siac_pieces* pieces, siac_mesh* mesh, siac_error* error) {
  siac_grouping groups = mesh->cartesian.groups;
  mesh->cartesian.groups = (siac_grouping){0};
  siac_cartesian_release(&mesh->cartesian);
  const siac_status status = siac_general_recover(pieces, &groups, &mesh->elements, error);
  mesh->merged = groups.merged;
  siac_grouping_release(&groups);
  return status;
}

static siac_status find_split_boxes(const siac_pieces* pieces, siac_mesh* mesh, siac_error* error) {
  return siac_split_boxes_find(&mesh->elements, &pieces->peers, &mesh->boxes, error);
}

static siac_status classify(const siac_pieces* pieces, siac_mesh* mesh, siac_error* error) {
  SIAC_TRY(attempt(find_cartesian, pieces, mesh, &mesh->not_cartesian, error));
  if (mesh->not_cartesian.status == SIAC_OK) {
    return SIAC_OK;
  }
  SIAC_TRY(attempt(find_general, pieces, mesh, &mesh->no_elements, error));
  if (mesh->no_elements.status != SIAC_OK) {
    siac_elements_release(&mesh->elements);
    mesh->merged = 0;
    mesh->kind = SIAC_MESH_UNSUPPORTED;
    return SIAC_OK;
  }
  siac_error not_split = {SIAC_OK, ""};
  SIAC_TRY(attempt(find_split_boxes, pieces, mesh, &not_split, error));
  mesh->kind = not_split.status == SIAC_OK ? SIAC_MESH_SPLIT_BOXES : SIAC_MESH_GENERAL;
  if (mesh->kind == SIAC_MESH_GENERAL) {
    siac_placement_release(&mesh->boxes);
  }
  return SIAC_OK;
}

/* `job` has its count, its centring and its choice of edges. */
static siac_status create(recovery_step recover, siac_pieces job, const siac_cells* const* pieces,
                          const siac_peers* peers, const siac_execution* execution,
                          siac_mesh** mesh, siac_error* error) {
  if (!mesh || (!pieces && job.count > 0) || job.count < (peers ? 0 : 1) ||
      (job.centring != SIAC_CENTRING_POINTS && job.centring != SIAC_CENTRING_CELLS)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "There is no piece, no address for the mesh, or an unknown centring. Give all "
                     "three.");
  }
  SIAC_TRY(siac_peers_adopt(&job.peers, peers, error));
  SIAC_TRY(siac_execution_adopt(&job.reporting, execution, error));
  job.execution = job.reporting;
  job.execution.progress = NULL;
  job.cells = siac_allocate_zeroed(job.count, sizeof *job.cells);
  *mesh = siac_allocate_zeroed(1, sizeof **mesh);
  siac_status status = job.cells && *mesh ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the mesh");
  for (int piece = 0; piece < job.count && status == SIAC_OK; ++piece) {
    status = siac_cells_adopt(job.cells + piece, pieces[piece], error);
  }
  status = status == SIAC_OK ? recover(&job, *mesh, error) : status;
  free(job.cells);
  return status;
}

static siac_status create_together(recovery_step recover, siac_pieces job,
                                   const siac_cells* const* pieces, const siac_peers* peers,
                                   const siac_execution* execution, siac_mesh** mesh,
                                   siac_error* error) {
  if (mesh) {
    *mesh = NULL;
  }
  siac_vote together;
  SIAC_TRY(siac_vote_open(&together, peers, error));
  const siac_status status = siac_vote_close(
      &together,
      create(recover, job, pieces, peers ? &together.peers : NULL, execution, mesh, error), error);
  if (status != SIAC_OK && mesh) {
    siac_mesh_destroy(*mesh);
    *mesh = NULL;
  }
  return status;
}

siac_status siac_mesh_classify(const siac_cells* const* pieces, int piece_count,
                               siac_centring centring, int any_edges, const siac_peers* peers,
                               const siac_execution* execution, siac_mesh** mesh,
                               siac_error* error) {
  const siac_pieces job = {.count = piece_count, .centring = centring, .any_edges = any_edges};
  return create_together(classify, job, pieces, peers, execution, mesh, error);
}

siac_status siac_mesh_recover(const siac_cells* const* pieces, int piece_count,
                              siac_centring centring, const siac_peers* peers,
                              const siac_execution* execution, siac_mesh** mesh,
                              siac_error* error) {
  return siac_mesh_classify(pieces, piece_count, centring, 0, peers, execution, mesh, error);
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
  const siac_pieces job = {.count = piece_count, .centring = centring};
  return create_together(find_cartesian, job, pieces, peers, execution, mesh, error);
}

void siac_mesh_destroy(siac_mesh* mesh) {
  if (mesh) {
    siac_cartesian_release(&mesh->cartesian);
    siac_elements_release(&mesh->elements);
    siac_placement_release(&mesh->boxes);
    free(mesh);
  }
}

siac_mesh_kind siac_mesh_classification(const siac_mesh* mesh, const char** why_not_cartesian) {
  if (why_not_cartesian) {
    *why_not_cartesian = !mesh                               ? "The mesh is null. Recover it first."
                         : mesh->kind == SIAC_MESH_CARTESIAN ? NULL
                                                             : mesh->not_cartesian.message;
  }
  return mesh ? mesh->kind : SIAC_MESH_UNSUPPORTED;
}

int64_t siac_mesh_element_count(const siac_mesh* mesh) {
  return mesh ? mesh->cartesian.placement.count + mesh->elements.count : 0;
}

static const siac_axes* axes_of(const siac_mesh* mesh) {
  if (mesh && mesh->kind == SIAC_MESH_SPLIT_BOXES) {
    return &mesh->boxes.axes;
  }
  return mesh && mesh->kind == SIAC_MESH_CARTESIAN ? &mesh->cartesian.placement.axes : NULL;
}

const siac_grid* siac_mesh_grid(const siac_mesh* mesh) {
  return axes_of(mesh) ? &axes_of(mesh)->grid : NULL;
}

const siac_nodes* siac_mesh_nodes(const siac_mesh* mesh) {
  return mesh && mesh->kind == SIAC_MESH_CARTESIAN ? &axes_of(mesh)->nodes : NULL;
}

void siac_mesh_placement(const siac_mesh* mesh, int directions[3], double corner[3]) {
  const siac_axes* axes = axes_of(mesh);
  for (int i = 0; i < 3; ++i) {
    if (directions) {
      directions[i] = axes ? axes->directions[i] : 0;
    }
    if (corner) {
      corner[i] = axes ? axes->corner[i] : 0;
    }
  }
}

int64_t siac_mesh_places(const siac_mesh* mesh, const int64_t** places) {
  if (places) {
    *places = mesh ? mesh->cartesian.placement.held : NULL;
  }
  return mesh ? mesh->cartesian.placement.count : 0;
}

int siac_mesh_is_merged(const siac_mesh* mesh) {
  return mesh && mesh->merged;
}

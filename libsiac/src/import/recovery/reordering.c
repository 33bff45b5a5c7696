#include "import/recovery/reordering.h"

#include "base/error.h"
#include "base/memory.h"
#include "import/recovery/node_volumes.h"
#include "import/recovery/pattern.h"

typedef struct reordering {
  const siac_pieces* pieces;
  siac_elements* elements;
  unsigned char* twisted;
  int type;
  siac_node_volumes volumes;
  siac_pattern learnt;
  siac_pattern found;
  uint32_t tried[SIAC_MAX_ELEMENT_NODES];
} reordering;

/* Returns whether it gave the nodes the pattern's order: if they then do not fold, or `regardless`.
 */
static int take_order(reordering* job, const siac_pattern* pattern, const siac_cells* cells,
                      uint32_t* nodes, int regardless) {
  if (pattern->parts == 0) {
    return 0;
  }
  for (int node = 0; node < pattern->key.count; ++node) {
    job->tried[node] = nodes[pattern->point_at[node]];
  }
  const int taken = regardless || !siac_nodes_may_fold(&job->volumes, cells, job->tried);
  if (taken) {
    memcpy(nodes, job->tried, (size_t)pattern->key.count * sizeof *nodes);
  }
  return taken;
}

static siac_status mend(reordering* job, const siac_cells* cells, int64_t element, int last_resort,
                        siac_error* error) {
  const siac_node_key* key = &job->volumes.set->key;
  uint32_t* nodes = job->elements->nodes + job->elements->node_at[element];
  int mended = take_order(job, &job->learnt, cells, nodes, last_resort);
  if (!mended && !last_resort) {
    SIAC_TRY(siac_pattern_find(cells, nodes, key->count, job->elements->dimension, key, &job->found,
                               error));
    mended = take_order(job, &job->found, cells, nodes, 0);
    if (mended) {
      job->learnt = job->found;
    }
  }
  job->twisted[element] = !mended;
  return SIAC_OK;
}

static siac_status reorder_type(reordering* job, siac_error* error) {
  const siac_elements* elements = job->elements;
  const siac_node_set* set = &elements->types[job->type].nodes;
  SIAC_TRY(siac_node_volumes_create(set, &job->volumes, error));
  job->learnt.parts = 0;
  int64_t excess = 0;
  for (int64_t e = 0; e < elements->count; ++e) {
    excess += elements->type_of[e] != job->type ? 0 : (job->twisted[e] ? 1 : -1);
  }
  /* Corners alone fit some order however tangled the mesh is, so most cells must need it. */
  if (set->key.count == set->modes.cell->corners && excess <= 0) {
    return SIAC_OK;
  }
  for (int last_resort = 0; last_resort < 2; ++last_resort) {
    for (int piece = 0; piece < job->pieces->count; ++piece) {
      for (int64_t e = elements->piece_at[piece]; e < elements->piece_at[piece + 1]; ++e) {
        if (elements->type_of[e] == job->type && job->twisted[e]) {
          SIAC_TRY(mend(job, job->pieces->cells + piece, e, last_resort, error));
        }
      }
    }
  }
  return SIAC_OK;
}

siac_status siac_reorder_nodes(const siac_pieces* pieces, siac_elements* elements,
                               unsigned char* twisted, siac_error* error) {
  reordering* job = siac_allocate_zeroed(1, sizeof *job);
  if (!job) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  job->pieces = pieces;
  job->elements = elements;
  job->twisted = twisted;
  siac_status status = SIAC_OK;
  for (; status == SIAC_OK && job->type < elements->type_count; ++job->type) {
    status = reorder_type(job, error);
    free(job->volumes.corners);
  }
  free(job);
  return status;
}

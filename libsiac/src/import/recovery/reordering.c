#include "import/recovery/reordering.h"

#include "base/error.h"
#include "base/memory.h"
#include "import/recovery/node_volumes.h"
#include "import/recovery/pattern.h"

/* Enough to pass a collapsed side, whose volume is 0 but for rounding. */
static const double SLACK = 0.01;

typedef struct reordering {
  const siac_pieces* pieces;
  siac_elements* elements;
  int type;
  siac_node_volumes volumes;
  siac_pattern learnt;
  siac_pattern found;
  uint32_t tried[SIAC_MAX_ELEMENT_NODES];
} reordering;

static int take_if_unfolded(reordering* job, const siac_pattern* pattern, const siac_cells* cells,
                            uint32_t* nodes) {
  for (int node = 0; pattern->parts > 0 && node < pattern->key.count; ++node) {
    job->tried[node] = nodes[pattern->point_at[node]];
  }
  const int unfolded =
      pattern->parts > 0 && !siac_nodes_fold(&job->volumes, cells, job->tried, SLACK);
  if (unfolded) {
    memcpy(nodes, job->tried, (size_t)pattern->key.count * sizeof *nodes);
  }
  return unfolded;
}

static siac_status mend(reordering* job, const siac_cells* cells, uint32_t* nodes, int learning,
                        siac_error* error) {
  const siac_node_key* key = &job->volumes.set->key;
  if (!take_if_unfolded(job, &job->learnt, cells, nodes) && learning) {
    SIAC_TRY(siac_pattern_find(cells, nodes, key->count, job->elements->dimension, key, &job->found,
                               error));
    if (take_if_unfolded(job, &job->found, cells, nodes)) {
      job->learnt = job->found;
    }
  }
  return SIAC_OK;
}

typedef enum pass { COUNTING, LEARNING, APPLYING } pass;

/* `excess` gets how many more of the type's elements fold than do not. */
static siac_status visit_folded(reordering* job, pass now, int64_t* excess, siac_error* error) {
  const siac_elements* elements = job->elements;
  *excess = 0;
  for (int piece = 0; piece < job->pieces->count; ++piece) {
    const siac_cells* cells = job->pieces->cells + piece;
    for (int64_t e = elements->piece_at[piece]; e < elements->piece_at[piece + 1]; ++e) {
      uint32_t* nodes = elements->nodes + elements->node_at[e];
      if (elements->type_of[e] == job->type) {
        const int folds = siac_nodes_fold(&job->volumes, cells, nodes, SLACK);
        *excess += folds ? 1 : -1;
        SIAC_TRY(folds && now != COUNTING ? mend(job, cells, nodes, now == LEARNING, error)
                                          : SIAC_OK);
      }
    }
  }
  return SIAC_OK;
}

static siac_status reorder_type(reordering* job, siac_error* error) {
  const siac_node_set* set = &job->elements->types[job->type].nodes;
  SIAC_TRY(siac_node_volumes_create(set, &job->volumes, error));
  job->learnt.parts = 0;
  int64_t excess = 0;
  SIAC_TRY(visit_folded(job, COUNTING, &excess, error));
  /* Corners alone fit some order however tangled the mesh is, so most cells must need it. */
  if (set->key.count == set->modes.cell->corners && excess <= 0) {
    return SIAC_OK;
  }
  SIAC_TRY(visit_folded(job, LEARNING, &excess, error));
  return visit_folded(job, APPLYING, &excess, error);
}

siac_status siac_reorder_nodes(const siac_pieces* pieces, siac_elements* elements,
                               siac_error* error) {
  reordering* job = siac_allocate_zeroed(1, sizeof *job);
  if (!job) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  job->pieces = pieces;
  job->elements = elements;
  siac_status status = SIAC_OK;
  for (; status == SIAC_OK && job->type < elements->type_count; ++job->type) {
    status = reorder_type(job, error);
    free(job->volumes.corners);
  }
  free(job);
  return status;
}

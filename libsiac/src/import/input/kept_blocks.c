#include "import/input/kept_blocks.h"

#include "base/collectives.h"
#include "import/input/redistribute.h"
#include "mesh/ghosts.h"

#include <math.h>

/* Cuts a block down to the box around the tuples that are not ghosts. Returns 0 if there are none.
 */
static int trim_ghosts(const unsigned char* marks, int at_points, siac_placed_block* block) {
  siac_block_axes* axes = &block->axes;
  int64_t n[3];
  siac_range kept[3] = {{0, 0}, {0, 0}, {0, 0}};
  for (int a = 0; a < 3; ++a) {
    n[a] = axes->counts[a] - (!at_points && axes->counts[a] > 1);
  }
  for (int64_t z = 0; z < n[2]; ++z) {
    for (int64_t y = 0; y < n[1]; ++y) {
      for (int64_t x = 0; x < n[0]; ++x) {
        if (!(*marks++ & SIAC_GHOST_DUPLICATE)) {
          kept[0] = siac_range_union(kept[0], siac_range_of(x));
          kept[1] = siac_range_union(kept[1], siac_range_of(y));
          kept[2] = siac_range_union(kept[2], siac_range_of(z));
        }
      }
    }
  }
  for (int a = 0; a < 3; ++a) {
    block->ghosts[a][0] = kept[a].first;
    block->ghosts[a][1] = n[a] - kept[a].end;
    axes->coordinates[a] += kept[a].first;
    axes->counts[a] -= n[a] - siac_range_length(kept[a]);
  }
  return !siac_ranges_are_empty(kept);
}

static siac_status list_blocks(siac_call* call, const siac_input* input, siac_joining* job) {
  SIAC_SCRATCH(call, job->blocks, input->piece_count);
  for (int i = 0; i < input->piece_count; ++i) {
    const siac_block* given = &input->pieces[i].block;
    const unsigned char* marks =
        given->ghosts[job->at_points ? SIAC_CENTRING_POINTS : SIAC_CENTRING_CELLS];
    siac_placed_block* block = &job->blocks[job->count];
    *block = (siac_placed_block){.piece = i, .elements = {{0, 1}, {0, 1}, {0, 1}}};
    SIAC_TRY(siac_block_find_axes(call, given, &block->axes));
    job->count += !marks || trim_ghosts(marks, job->at_points, block);
  }
  return SIAC_OK;
}

typedef struct orientation {
  int64_t dimension; /* -1 for no block */
  double direction[9];
} orientation;

static void keep_fullest(void* lower, const void* higher, size_t size) {
  if (((const orientation*)higher)->dimension > ((const orientation*)lower)->dimension) {
    memcpy(lower, higher, size);
  }
}

/* Takes the directions of the first block with the most axes. */
static siac_status choose_directions(siac_call* call, const siac_joining* job, siac_frame* frame) {
  orientation fullest = {.dimension = -1};
  for (const siac_placed_block* block = job->blocks; block < job->blocks + job->count; ++block) {
    orientation own = {.dimension = siac_block_dimension(block->axes.counts)};
    memcpy(own.direction, block->axes.direction, sizeof own.direction);
    keep_fullest(&fullest, &own, sizeof own);
  }
  SIAC_TRY(siac_reduce(call, &fullest, sizeof fullest, keep_fullest));
  memcpy(frame->direction, fullest.direction, sizeof frame->direction);
  return fullest.dimension >= 0
             ? SIAC_OK
             : SIAC_FAIL(call->error, SIAC_ERROR_DATA,
                         "The input is empty: it has only ghosts. Load the blocks that they copy.");
}

static int has_mark(const siac_piece* piece, siac_centring centring, int mark) {
  const unsigned char* ghosts = piece->block.ghosts[centring];
  int marks = 0;
  for (int64_t i = ghosts ? siac_piece_size(piece, centring) : 0; i > 0; --i) {
    marks |= ghosts[i - 1];
  }
  return marks & mark;
}

/* Drops flat copies. */
static siac_status choose_blocks(siac_call* call, const siac_catalogue* catalogue,
                                 siac_joining* job, const siac_frame* frame) {
  int64_t kept = 0;
  for (int64_t i = 0; i < job->count; ++i) {
    const siac_placed_block block = job->blocks[i];
    int aligned = 1;
    for (int entry = 0; entry < 9; ++entry) {
      aligned &= fabs(block.axes.direction[entry] - frame->direction[entry]) <= 1e-5;
    }
    if (siac_block_dimension(block.axes.counts) < catalogue->dimension &&
        !(job->at_points && aligned)) {
      continue;
    }
    if (!aligned) {
      return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                       "The blocks' axes point different ways, so they do not make one grid. Write "
                       "them with one orientation, or choose one by `extracting a block`.");
    }
    const siac_piece* piece = &catalogue->input->pieces[block.piece];
    if (has_mark(piece, SIAC_CENTRING_POINTS, SIAC_GHOST_HIDDEN_POINT) ||
        has_mark(piece, SIAC_CENTRING_CELLS, SIAC_GHOST_HIDDEN_CELL)) {
      return siac_refuse_missing_elements(call->error);
    }
    job->rounding = fmax(job->rounding, block.axes.rounding);
    job->blocks[kept++] = block;
  }
  job->total = job->count = kept;
  SIAC_TRY(siac_reduce(call, &job->total, sizeof job->total, siac_add_counts));
  SIAC_TRY(siac_reduce_max(call, &job->rounding));
  return job->total > 0 ? SIAC_OK : siac_refuse_missing_elements(call->error);
}

siac_status siac_keep_blocks(siac_call* call, const siac_catalogue* catalogue, siac_joining* job,
                             siac_frame* frame) {
  SIAC_TRY(list_blocks(call, catalogue->input, job));
  SIAC_TRY(choose_directions(call, job, frame));
  return choose_blocks(call, catalogue, job, frame);
}

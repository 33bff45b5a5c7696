#include "import/input/joining.h"

#include "base/collectives.h"
#include "import/input/block.h"
#include "import/input/redistribute.h"
#include "mesh/ghosts.h"
#include "siac/lattice.h"

#include <math.h>

typedef struct placed_block {
  siac_block_axes axes;
  int rank;
  int piece;
  siac_range elements[3];
} placed_block;

typedef struct joining {
  placed_block* blocks;
  int64_t count;
  int at_points;
  double rounding;
} joining;

static siac_status gather_blocks(siac_call* call, const siac_input* input, joining* job) {
  placed_block* own = NULL;
  int64_t length = 0;
  SIAC_SCRATCH(call, own, input->piece_count);
  for (int i = 0; i < input->piece_count; ++i) {
    own[i] = (placed_block){.rank = call->peers.rank, .piece = i, {{0, 1}, {0, 1}, {0, 1}}};
    SIAC_TRY(siac_block_find_axes(call, &input->pieces[i].block, &own[i].axes));
    length += own[i].axes.counts[0] + own[i].axes.counts[1] + own[i].axes.counts[2];
  }
  double* packed = NULL;
  SIAC_SCRATCH(call, packed, length);
  for (int64_t i = 0, at = 0; i < 3 * (int64_t)input->piece_count; ++i) {
    const siac_block_axes* axes = &own[i / 3].axes;
    memcpy(packed + at, axes->coordinates[i % 3], (size_t)axes->counts[i % 3] * sizeof *packed);
    at += axes->counts[i % 3];
  }
  siac_received blocks;
  siac_received coordinates;
  SIAC_TRY(siac_gather(call, own, input->piece_count, sizeof *own, &blocks));
  SIAC_TRY(siac_gather(call, packed, length, sizeof *packed, &coordinates));
  job->blocks = blocks.items;
  job->count = blocks.count;
  for (int64_t i = 0, at = 0; i < 3 * job->count; ++i) {
    siac_block_axes* axes = &job->blocks[i / 3].axes;
    axes->coordinates[i % 3] = (double*)coordinates.items + at;
    at += axes->counts[i % 3];
  }
  return SIAC_OK;
}

static int has_mark(const siac_piece* piece, siac_centring centring, int mark) {
  const unsigned char* ghosts = piece->block.ghosts[centring];
  int marks = 0;
  for (int64_t i = ghosts ? siac_piece_size(piece, centring) : 0; i > 0; --i) {
    marks |= ghosts[i - 1];
  }
  return marks & mark;
}

/* Drops flat copies, and takes the directions of the block with the most axes. */
static siac_status choose_blocks(siac_call* call, const siac_catalogue* catalogue, joining* job,
                                 siac_frame* frame) {
  const siac_block_axes* fullest = &job->blocks[0].axes;
  for (int64_t i = 1; i < job->count; ++i) {
    const siac_block_axes* axes = &job->blocks[i].axes;
    fullest =
        siac_block_dimension(axes->counts) > siac_block_dimension(fullest->counts) ? axes : fullest;
  }
  memcpy(frame->direction, fullest->direction, sizeof frame->direction);
  int64_t kept = 0;
  for (int64_t i = 0; i < job->count; ++i) {
    const placed_block block = job->blocks[i];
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
    if (block.rank == call->peers.rank) {
      const siac_piece* piece = &catalogue->input->pieces[block.piece];
      if (has_mark(piece, SIAC_CENTRING_POINTS, SIAC_GHOST_HIDDEN_POINT) ||
          has_mark(piece, SIAC_CENTRING_CELLS, SIAC_GHOST_HIDDEN_CELL)) {
        return siac_refuse_missing_elements(call->error);
      }
    }
    job->rounding = fmax(job->rounding, block.axes.rounding);
    job->blocks[kept++] = block;
  }
  job->count = kept;
  return SIAC_OK;
}

/* The distinct coordinates of all the blocks along one direction, with room for one more. */
static siac_status merge_coordinates(siac_call* call, const joining* job, int direction,
                                     double** merged, int64_t* count) {
  *count = 0;
  for (int64_t i = 0; i < job->count; ++i) {
    *count += job->blocks[i].axes.counts[direction];
  }
  SIAC_SCRATCH(call, *merged, *count + 1);
  double spacing[2] = {INFINITY, INFINITY}; /* along this direction, and along the others */
  for (int64_t i = 0, at = 0; i < job->count; ++i) {
    const siac_block_axes* axes = &job->blocks[i].axes;
    memcpy(*merged + at, axes->coordinates[direction],
           (size_t)axes->counts[direction] * sizeof **merged);
    at += axes->counts[direction];
    for (int along = 0; along < 3; ++along) {
      const double* x = axes->coordinates[along];
      for (int64_t j = 1; j < axes->counts[along]; ++j) {
        spacing[along != direction] = fmin(spacing[along != direction], x[j] - x[j - 1]);
      }
    }
  }
  const double least = isfinite(spacing[0]) ? spacing[0] : (isfinite(spacing[1]) ? spacing[1] : 0);
  return job->count == 1 ? SIAC_OK
                         : siac_lattice_merge(*merged, count, least, job->rounding, call->error);
}

/* Each merged coordinate is the lowest of those that it stands for. */
static int64_t index_in(const double* merged, int64_t count, double coordinate) {
  int64_t low = 0;
  for (int64_t high = count; high - low > 1;) {
    const int64_t middle = (low + high) / 2;
    *(coordinate < merged[middle] ? &high : &low) = middle;
  }
  return low;
}

static siac_status place_blocks(joining* job, int direction, int axis, const double* merged,
                                int64_t count, siac_error* error) {
  const int64_t spare = !job->at_points && count > 1;
  for (placed_block* block = job->blocks; block < job->blocks + job->count; ++block) {
    const double* x = block->axes.coordinates[direction];
    const int64_t points = block->axes.counts[direction];
    const int64_t first = job->count == 1 ? 0 : index_in(merged, count, x[0]);
    if (points == spare ||
        (job->count > 1 && index_in(merged, count, x[points - 1]) != first + points - 1)) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The blocks' elements do not line up: the mesh is adaptively refined (AMR), "
                       "or its blocks overlap. Run the solver on a uniform mesh, or choose one "
                       "level by `extracting a block`.");
    }
    block->elements[axis] = (siac_range){first, first + points - spare};
  }
  return SIAC_OK;
}

static siac_status add_axis(siac_call* call, const joining* job, double* merged, int64_t count,
                            siac_grid* grid) {
  const int axis = grid->dimension++;
  const int64_t elements = count - !job->at_points;
  double* edges = merged;
  int uniform = 0;
  if (job->at_points) {
    SIAC_SCRATCH(call, edges, elements + 1);
    SIAC_TRY(
        siac_lattice_snap_centres(merged, elements, job->rounding, edges, &uniform, call->error));
  } else {
    SIAC_TRY(siac_lattice_snap(edges, elements, job->rounding, &uniform, call->error));
  }
  grid->elements[axis] = elements;
  grid->lower[axis] = edges[0];
  grid->upper[axis] = edges[elements];
  grid->edges[axis] = uniform ? NULL : edges;
  return SIAC_OK;
}

siac_status siac_join_blocks(siac_call* call, const siac_catalogue* catalogue,
                             siac_centring centring, siac_grid* grid, siac_frame* frame,
                             siac_range (*boxes)[3]) {
  joining job = {.at_points = centring == SIAC_CENTRING_POINTS};
  SIAC_TRY(gather_blocks(call, catalogue->input, &job));
  SIAC_TRY(choose_blocks(call, catalogue, &job, frame));
  grid->dimension = 0;
  for (int direction = 0; direction < 3; ++direction) {
    double* merged = NULL;
    int64_t count = 0;
    SIAC_TRY(merge_coordinates(call, &job, direction, &merged, &count));
    /* A direction with one point is not an axis, so the next takes its place. */
    SIAC_TRY(place_blocks(&job, direction, grid->dimension, merged, count, call->error));
    frame->plane[direction] = merged[0];
    if (count > 1) {
      frame->axes[grid->dimension] = direction;
      SIAC_TRY(add_axis(call, &job, merged, count, grid));
    }
  }
  if (grid->dimension == 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                     "The grid is a single point, so it has no axis to filter along. Give two "
                     "points or more, or store the element as cell data.");
  }
  double held = 0.0;
  for (const placed_block* block = job.blocks; block < job.blocks + job.count; ++block) {
    held += (double)siac_ranges_volume(block->elements);
    if (block->rank == call->peers.rank) {
      siac_ranges_copy(boxes[block->piece], block->elements);
    }
  }
  /* Holes that the count shows are refused before anything as large as the grid is allocated. */
  const int64_t* n = grid->elements;
  return held < (double)n[0] * (double)n[1] * (double)n[2]
             ? siac_refuse_missing_elements(call->error)
             : SIAC_OK;
}

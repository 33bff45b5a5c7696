#include "import/input/joining.h"

#include "base/collectives.h"
#include "import/input/block.h"
#include "import/input/redistribute.h"
#include "mesh/ghosts.h"
#include "mesh/grid.h"
#include "siac/lattice.h"

#include <math.h>

typedef struct placed_block {
  siac_block_axes axes;
  int rank;
  int piece;
  siac_range elements[3];
  int64_t ghosts[3][2]; /* the layers cut from the axes, below and above */
} placed_block;

typedef struct joining {
  placed_block* blocks;
  int64_t count;
  int at_points;
  double rounding;
} joining;

/* Cuts a block down to the box around the tuples that are not ghosts. Returns 0 if there are none.
 */
static int trim_ghosts(const unsigned char* marks, int at_points, placed_block* block) {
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

static siac_status gather_blocks(siac_call* call, const siac_input* input, joining* job) {
  placed_block* own = NULL;
  int64_t length = 0;
  SIAC_SCRATCH(call, own, input->piece_count);
  int count = 0;
  for (int i = 0; i < input->piece_count; ++i) {
    const siac_block* given = &input->pieces[i].block;
    const unsigned char* marks =
        given->ghosts[job->at_points ? SIAC_CENTRING_POINTS : SIAC_CENTRING_CELLS];
    placed_block* block = &own[count];
    *block =
        (placed_block){.rank = call->peers.rank, .piece = i, .elements = {{0, 1}, {0, 1}, {0, 1}}};
    SIAC_TRY(siac_block_find_axes(call, given, &block->axes));
    if (!marks || trim_ghosts(marks, job->at_points, block)) {
      length += block->axes.counts[0] + block->axes.counts[1] + block->axes.counts[2];
      ++count;
    }
  }
  double* packed = NULL;
  SIAC_SCRATCH(call, packed, length);
  for (int64_t i = 0, at = 0; i < 3 * (int64_t)count; ++i) {
    const siac_block_axes* axes = &own[i / 3].axes;
    memcpy(packed + at, axes->coordinates[i % 3], (size_t)axes->counts[i % 3] * sizeof *packed);
    at += axes->counts[i % 3];
  }
  siac_received blocks;
  siac_received coordinates;
  SIAC_TRY(siac_gather(call, own, count, sizeof *own, &blocks));
  SIAC_TRY(siac_gather(call, packed, length, sizeof *packed, &coordinates));
  job->blocks = blocks.items;
  job->count = blocks.count;
  if (job->count == 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_DATA,
                     "The input is empty: it has only ghosts. Load the blocks that they copy.");
  }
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
  if (job->count > 1 && job->at_points &&
      spacing[0] <= siac_coordinate_rounding(**merged, (*merged)[*count - 1])) {
    return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                     "The grid repeats its points where elements meet, so its pieces cannot be "
                     "joined. Read it as one block, on one process.");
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
    const int64_t* ghosts = block->ghosts[direction];
    if (count == 1 && ghosts[0] + ghosts[1] > 0) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "Along one axis all the points but one are ghosts, which leaves the "
                       "elements' size unknown. Store the elements as cell data.");
    }
    block->elements[axis] = (siac_range){first - ghosts[0], first + points - spare + ghosts[1]};
  }
  return SIAC_OK;
}

static siac_status set_centred_axis(siac_call* call, const double* centres, int64_t count,
                                    double rounding, int axis, siac_grid* grid) {
  double* edges = NULL;
  int uniform = 0;
  SIAC_SCRATCH(call, edges, count + 1);
  SIAC_TRY(siac_lattice_snap_centres(centres, count, rounding, edges, &uniform, call->error));
  grid->elements[axis] = count;
  grid->lower[axis] = edges[0];
  grid->upper[axis] = edges[count];
  grid->edges[axis] = uniform ? NULL : edges;
  return SIAC_OK;
}

static siac_status set_axes(siac_call* call, const joining* job, double* const coordinates[3],
                            const int64_t counts[3], siac_grid* grid, siac_node_grid* nodal) {
  SIAC_TRY(
      nodal ? siac_node_grid_find(call, grid->dimension, coordinates, counts, job->rounding, nodal)
            : SIAC_OK);
  for (int axis = 0; axis < 3 && axis < grid->dimension; ++axis) {
    if (nodal && nodal->found) {
      grid->elements[axis] = counts[axis];
    } else if (job->at_points) {
      SIAC_TRY(set_centred_axis(call, coordinates[axis], counts[axis], job->rounding, axis, grid));
    } else {
      SIAC_TRY(siac_set_grid_axis(grid, axis, coordinates[axis], counts[axis] - 1, job->rounding,
                                  call->error));
    }
  }
  return SIAC_OK;
}

siac_status siac_join_blocks(siac_call* call, const siac_catalogue* catalogue,
                             siac_centring centring, siac_grid* grid, siac_frame* frame,
                             siac_range (*boxes)[3], siac_node_grid* nodal) {
  joining job = {.at_points = centring == SIAC_CENTRING_POINTS};
  SIAC_TRY(gather_blocks(call, catalogue->input, &job));
  SIAC_TRY(choose_blocks(call, catalogue, &job, frame));
  double* coordinates[3] = {NULL, NULL, NULL};
  int64_t counts[3] = {1, 1, 1};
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
      coordinates[grid->dimension] = merged;
      counts[grid->dimension++] = count;
    }
  }
  if (grid->dimension == 0) {
    return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                     "The grid is a single point, so it has no axis to filter along. Give two "
                     "points or more, or store the element as cell data.");
  }
  SIAC_TRY(set_axes(call, &job, coordinates, counts, grid, nodal));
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

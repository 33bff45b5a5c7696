#include "import/input/joining.h"

#include "base/collectives.h"
#include "import/input/kept_blocks.h"
#include "import/input/redistribute.h"
#include "mesh/grid.h"
#include "siac/lattice.h"

#include <math.h>

/* By their bits, which, unlike NaNs, have an order. */
static int compare_bits(const void* a, const void* b) {
  return memcmp(a, b, sizeof(double));
}

/* Replaces this rank's coordinates by those of all, with room for one more. Only a lone block's
 * keep their order and their repeats. */
static siac_status share_coordinates(siac_call* call, const siac_joining* job, double** coordinates,
                                     int64_t* count) {
  siac_received all = {NULL, *count, NULL};
  if (job->total == 1) {
    SIAC_TRY(siac_take_first(call, *coordinates, *count, sizeof(double), &all));
  } else {
    const siac_status status =
        siac_all_unite(&call->peers, *coordinates, &all.count, sizeof(double), compare_bits,
                       &all.items, call->error);
    all.items = siac_scope_adopt(&call->scratch, all.items);
    SIAC_TRY(status);
    SIAC_TRY(all.items ? SIAC_OK : SIAC_FAIL_MEMORY(call->error, "the blocks' coordinates"));
  }
  *count = all.count;
  SIAC_SCRATCH(call, *coordinates, *count + 1);
  memcpy(*coordinates, all.items, (size_t)*count * sizeof(double));
  return SIAC_OK;
}

/* The distinct coordinates of all the blocks along one direction, with room for one more. */
static siac_status merge_coordinates(siac_call* call, const siac_joining* job, int direction,
                                     double** merged, int64_t* count) {
  *count = 0;
  for (int64_t i = 0; i < job->count; ++i) {
    *count += job->blocks[i].axes.counts[direction];
  }
  SIAC_SCRATCH(call, *merged, *count);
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
  SIAC_TRY(share_coordinates(call, job, merged, count));
  if (job->total == 1) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_reduce(call, spacing, sizeof spacing, siac_keep_least));
  const double least = isfinite(spacing[0]) ? spacing[0] : (isfinite(spacing[1]) ? spacing[1] : 0);
  SIAC_TRY(siac_lattice_merge(*merged, count, least, job->rounding, call->error));
  return job->at_points && spacing[0] <= siac_coordinate_rounding(**merged, (*merged)[*count - 1])
             ? SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                         "The grid repeats its points where elements meet, so its pieces cannot be "
                         "joined. Read it as one block, on one process.")
             : SIAC_OK;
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

static siac_status place_blocks(siac_joining* job, int direction, int axis, const double* merged,
                                int64_t count, siac_error* error) {
  const int64_t spare = !job->at_points && count > 1;
  for (siac_placed_block* block = job->blocks; block < job->blocks + job->count; ++block) {
    const double* x = block->axes.coordinates[direction];
    const int64_t points = block->axes.counts[direction];
    const int64_t first = job->total == 1 ? 0 : index_in(merged, count, x[0]);
    if (points == spare ||
        (job->total > 1 && index_in(merged, count, x[points - 1]) != first + points - 1)) {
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

static siac_status set_axes(siac_call* call, const siac_joining* job, double* const coordinates[3],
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
  siac_joining job = {.at_points = centring == SIAC_CENTRING_POINTS};
  SIAC_TRY(siac_keep_blocks(call, catalogue, &job, frame));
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
  for (const siac_placed_block* block = job.blocks; block < job.blocks + job.count; ++block) {
    held += (double)siac_ranges_volume(block->elements);
    siac_ranges_copy(boxes[block->piece], block->elements);
  }
  SIAC_TRY(siac_reduce_sum(call, &held));
  /* Holes that the count shows are refused before anything as large as the grid is allocated. */
  const int64_t* n = grid->elements;
  return held < (double)n[0] * (double)n[1] * (double)n[2]
             ? siac_refuse_missing_elements(call->error)
             : SIAC_OK;
}

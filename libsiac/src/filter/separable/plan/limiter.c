#include "filter/separable/plan/limiter.h"

#include "base/error.h"
#include "filter/separable/plan/chunks.h"
#include "filter/separable/plan/nearby.h"
#include "filter/separable/plan/relief.h"

/* A piece beside a break is missing, half an element long, or a whole one. */
enum { LENGTHS = 3, KINDS_OF_BREAK = LENGTHS * LENGTHS };

/* Further along a piece, a jet has little weight and its ratios change little more. */
static const double CHECKED_PART = 0.6;

/* A peak that no element comes near has lower breaks beside it. This part of the gap is spare, once
 * it is past that part of the range. Both were tuned on upwind solves of bumps and steps. */
static const double SPARE_PART = 0.4;
static const double LEAST_GAP = 0.3;

/* About what the relief and the nearby ranges hold for each break and component. */
enum { VALUES_PER_BREAK = 32 };

typedef struct limiter {
  const siac_job* job;
  siac_point_matrix bases[3]; /* the data's, over an element */
} limiter;

/* Along one axis. Fewer must do in 3D, where they cost their cube. */
static int points_in_piece(const siac_plan* plan, int axis) {
  const int degree = plan->axes[axis].kernel.degree;
  return plan->dimension < 3 ? 2 * degree + 2 : degree + 1;
}

static void add_ratios(siac_point_matrix* matrix, double t, double length) {
  double hermite[SIAC_MAX_MODES];
  siac_hermite_end(matrix->functions - 1, 0, t, length, hermite, 0);
  for (int j = 0; j < matrix->functions; ++j) {
    hermite[j] /= j > 0 ? hermite[0] : 1.0;
  }
  hermite[0] = 1.0;
  siac_point_matrix_add(matrix, hermite);
}

static void fill_ratios(const siac_plan* plan, int axis, int kind, siac_point_matrix* matrix) {
  const int above = kind / LENGTHS;
  const double lengths[2] = {-0.5 * (kind % LENGTHS), 0.5 * above};
  const int count = points_in_piece(plan, axis);
  matrix->functions = plan->axes[axis].kernel.degree + 1;
  add_ratios(matrix, 0.0, 1.0);
  for (int side = 0; axis < plan->dimension && side < 2; ++side) {
    for (int i = 1; lengths[side] != 0 && i <= count; ++i) {
      add_ratios(matrix, CHECKED_PART * i / count, lengths[side]);
    }
  }
}

/* In half elements, as far as the next break. */
static int piece_length(const siac_axis* axis, double to_wall, double to_other_wall) {
  return (int)(2 * fmin(to_wall, axis->kernel.degree % 2 == 0 && to_other_wall == 0 ? 0.5 : 1.0));
}

static int kind_of_break(const siac_axis* axis, int64_t index) {
  const siac_place place = siac_break_position(axis, index).place;
  const double below = place.x - place.lower_wall;
  const double above = place.upper_wall - place.x;
  return piece_length(axis, below, above) + LENGTHS * piece_length(axis, above, below);
}

static int list_ratios(const siac_plan* plan, siac_blend* blend) {
  blend->matrices = siac_allocate_zeroed(3 * KINDS_OF_BREAK, sizeof *blend->matrices);
  for (int axis = 0; axis < 3; ++axis) {
    const siac_range breaks = blend->nodes[axis];
    blend->ratios[axis] = siac_allocate_aligned(siac_range_length(breaks), sizeof(void*));
    if (!blend->matrices || !blend->ratios[axis]) {
      return 0;
    }
    for (int64_t i = breaks.first; i < breaks.end; ++i) {
      const int kind = axis < plan->dimension ? kind_of_break(&plan->axes[axis], i) : 0;
      siac_point_matrix* matrix = &blend->matrices[axis * KINDS_OF_BREAK + kind];
      if (matrix->points == 0) {
        fill_ratios(plan, axis, kind, matrix);
      }
      blend->ratios[axis][i - breaks.first] = matrix;
    }
  }
  return 1;
}

static void fill_bases(const siac_plan* plan, siac_point_matrix bases[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const int count = 2 * points_in_piece(plan, axis) + 1;
    siac_wide points[SIAC_MOST_GRID_POINTS];
    for (int i = 0; i < count; ++i) {
      points[i] = 2.0L * i / (count - 1) - 1;
    }
    siac_basis_at_points(plan, axis, count, points, &bases[axis]);
  }
}

static double spare_for(double gap, siac_bounds range) {
  const double excess = gap - LEAST_GAP * (range.highest - range.lowest);
  return excess > 0 ? SPARE_PART * excess : 0.0;
}

static siac_jet_bounds bounds_for(siac_relief relief, siac_firmness firmness, siac_bounds nearby,
                                  double noise) {
  const siac_bounds range = siac_bounds_union(relief.range, nearby);
  return (siac_jet_bounds){siac_tolerated_bounds(range, firmness, noise), nearby,
                           spare_for(relief.reached.lowest - range.lowest, range),
                           spare_for(range.highest - relief.reached.highest, range)};
}

static void bound_row(const siac_job* job, const siac_reliefs* reliefs, const siac_nearby* nearby,
                      int component, int64_t y, int64_t z) {
  const siac_blend* blend = &job->blend;
  const siac_range x = reliefs->breaks[0];
  int64_t i = component * siac_ranges_volume(blend->nodes) +
              siac_ranges_offset(blend->nodes, x.first, y, z);
  for (int64_t node[3] = {x.first, y, z}; node[0] < x.end; ++node[0], ++i) {
    if (blend->weight[i] == 1.0) {
      continue;
    }
    const siac_relief relief = siac_relief_at(reliefs, component, node);
    const siac_firmness firmness = siac_firmness_of(relief);
    if (firmness.below + firmness.above > 0) {
      blend->bounds[i] =
          bounds_for(relief, firmness, siac_nearby_bounds(nearby, node)[component], job->noise);
      blend->is_bounded[i] = 1;
    }
  }
}

static int is_rough(const siac_blend* blend, const siac_range box[3]) {
  return (siac_blend_needs(blend, box) >> SIAC_FALLBACK_MAP & 1) != 0;
}

/* Cuts off the box's outer layers for as long as they have the whole kernel. */
static void trim(const siac_blend* blend, siac_range box[3]) {
  for (int side = 0; side < 6; ++side) {
    siac_range* range = &box[side / 2];
    while (siac_range_length(*range) > 1) {
      siac_range layer[3] = {box[0], box[1], box[2]};
      layer[side / 2] = siac_range_of(side % 2 ? range->end - 1 : range->first);
      if (is_rough(blend, layer)) {
        break;
      }
      *range = (siac_range){range->first + 1 - side % 2, range->end - side % 2};
    }
  }
}

static siac_status bound_chunk(const void* context, const siac_range chunk[3],
                               const siac_execution* serial) {
  const limiter* l = context;
  const siac_job* job = l->job;
  const siac_blend weights = {
      .nodes = {job->blend.nodes[0], job->blend.nodes[1], job->blend.nodes[2]},
      .components = job->blend.components,
      .weight = job->blend.weight};
  if (!is_rough(&weights, chunk)) {
    return SIAC_OK;
  }
  siac_range box[3] = {chunk[0], chunk[1], chunk[2]};
  trim(&weights, box);
  siac_reliefs reliefs;
  siac_nearby nearby = {0};
  const int ready = siac_reliefs_initialize(&reliefs, job, box, serial) &&
                    siac_nearby_initialize(&nearby, job, l->bases, box, serial);
  for (int c = 0; ready && c < weights.components; ++c) {
    for (int64_t z = box[2].first; z < box[2].end; ++z) {
      for (int64_t y = box[1].first; y < box[1].end; ++y) {
        bound_row(job, &reliefs, &nearby, c, y, z);
      }
    }
  }
  siac_reliefs_release(&reliefs);
  siac_nearby_release(&nearby);
  return ready ? SIAC_OK : SIAC_ERROR_MEMORY;
}

siac_status siac_find_limits(siac_job* job, const siac_execution* execution, siac_error* error) {
  siac_blend* blend = &job->blend;
  if (!is_rough(blend, blend->nodes)) {
    return SIAC_OK;
  }
  const int64_t count = siac_ranges_volume(blend->nodes) * blend->components;
  blend->is_bounded = siac_allocate_zeroed(count, 1);
  blend->bounds = siac_allocate_aligned(count, sizeof *blend->bounds);
  limiter* l = siac_allocate_zeroed(1, sizeof *l);
  if (!blend->is_bounded || !blend->bounds || !l || !list_ratios(job->plan, blend)) {
    free(l);
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's limiter");
  }
  l->job = job;
  fill_bases(job->plan, l->bases);
  const siac_status status = siac_for_each_chunk(blend->nodes, job->plan->dimension,
                                                 (int64_t)VALUES_PER_BREAK * blend->components,
                                                 bound_chunk, l, execution, error);
  free(l);
  return status;
}

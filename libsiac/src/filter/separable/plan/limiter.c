#include "filter/separable/plan/limiter.h"

#include "base/error.h"
#include "filter/separable/plan/chunks.h"
#include "filter/separable/plan/cramped.h"
#include "filter/separable/plan/cut.h"
#include "filter/separable/plan/nearby.h"
#include "filter/separable/plan/reach.h"
#include "filter/separable/plan/relief.h"

static int most_dofs(const int dofs[3]) {
  return (int)siac_max(dofs[0], siac_max(dofs[1], dofs[2]));
}

/* Accurate data cannot be overshot by much, while the reach may overstate a smooth peak by far more
 * than their error. So data whose allowance is under this part of their range are left alone. At a
 * jump, the allowance falls with the degree. */
static double accurate_part(const int dofs[3]) {
  return 0.008 / most_dofs(dofs);
}

/* The allowances next to a break can miss a jump: they cancel in a stripe one element wide, and do
 * not look along diagonals. So a part of it counts too, if it is a large part of the range. */
static double least_allowance(siac_relief relief, int cramped) {
  static const double JUMP_AS_ALLOWANCE = 0.1;
  static const double LARGE_JUMP = 0.4;
  const double range = relief.range.highest - relief.range.lowest;
  return JUMP_AS_ALLOWANCE * relief.jump *
         (cramped ? 1 : 1 - siac_fade(relief.jump, LARGE_JUMP * range));
}

/* About what the relief holds for each break and component. */
enum { VALUES_PER_BREAK = 32 };

/* What is kept of a bounded jet's relief. */
typedef struct surroundings {
  siac_bounds range;
  siac_bounds reached;
  siac_firmness firmness;
  double least_allowed;
} surroundings;

struct siac_limiter {
  const siac_job* job;
  siac_reach reach;
  siac_nearby nearby;
  surroundings* around; /* laid out as the blend's arrays, and set where a jet is bounded */
};

static int64_t blend_index(const siac_blend* blend, int component, const int64_t node[3]) {
  return component * siac_ranges_volume(blend->nodes) +
         siac_ranges_offset(blend->nodes, node[0], node[1], node[2]);
}

static int stays_within(siac_bounds bounds, double value, siac_bounds reach) {
  return value + reach.lowest >= bounds.lowest && value + reach.highest <= bounds.highest;
}

/* Most jets pass one of two quick tests, against a range that can only be too narrow. */
static void limit_jet(const void* context, const siac_node_result* jet) {
  const siac_limiter* limiter = context;
  const siac_job* job = limiter->job;
  const surroundings* around =
      &limiter->around[blend_index(&job->blend, jet->component, jet->node)];
  const double value = jet->dofs[0];
  const double radius = siac_jet_radius(&limiter->reach, jet);
  const siac_bounds bounds = siac_tolerated_bounds(around->range, around->firmness, job->noise);
  if (!isfinite(value + radius) || stays_within(bounds, value, (siac_bounds){-radius, radius})) {
    return;
  }
  const siac_bounds reach = siac_jet_reach(&limiter->reach, jet);
  if (stays_within(bounds, value, reach)) {
    return;
  }
  const siac_nearby_data nearby = siac_data_near(&limiter->nearby, jet);
  const siac_bounds ends = siac_bounds_union(around->range, nearby.range);
  const double strength =
      1 - siac_fade(fmax(nearby.allowed, around->least_allowed),
                    accurate_part(job->input.dofs) * (ends.highest - ends.lowest));
  if (strength > 0) {
    const siac_jet_limits limits = {siac_tolerated_bounds(ends, around->firmness, job->noise), ends,
                                    around->reached, strength};
    siac_cut_jet(&limiter->reach, jet, reach, &limits);
  }
}

static void bound_row(const siac_limiter* limiter, const siac_reliefs* reliefs, int component,
                      int64_t y, int64_t z) {
  const siac_job* job = limiter->job;
  const siac_blend* blend = &job->blend;
  const int any_cramped = siac_is_cramped(job->plan, reliefs->breaks);
  int64_t node[3] = {reliefs->breaks[0].first, y, z};
  for (int64_t i = blend_index(blend, component, node); node[0] < reliefs->breaks[0].end;
       ++node[0], ++i) {
    const siac_range here[3] = {siac_range_of(node[0]), siac_range_of(y), siac_range_of(z)};
    const int cramped = any_cramped && siac_is_cramped(job->plan, here);
    if (blend->weight[i] == 1.0 && !cramped) {
      continue;
    }
    const siac_relief relief = siac_relief_at(reliefs, component, node);
    siac_firmness firmness =
        blend->weight[i] == 1.0 ? (siac_firmness){0, 0} : siac_firmness_of(relief);
    if (cramped) {
      const double least = siac_cramped_firmness(relief, most_dofs(job->input.dofs) - 1);
      firmness = (siac_firmness){fmax(firmness.below, least), fmax(firmness.above, least)};
    }
    if (firmness.below + firmness.above > 0) {
      limiter->around[i] =
          (surroundings){relief.range, relief.reached, firmness, least_allowance(relief, cramped)};
      blend->is_bounded[i] = 1;
    }
  }
}

/* It reads the weights alone, since other threads are marking jets. */
static int is_rough(const siac_job* job, const siac_range box[3]) {
  const siac_blend* blend = &job->blend;
  const siac_blend weights = {.nodes = {blend->nodes[0], blend->nodes[1], blend->nodes[2]},
                              .components = blend->components,
                              .weight = blend->weight};
  return (siac_blend_needs(&weights, box) >> SIAC_FALLBACK_MAP & 1) != 0 ||
         siac_is_cramped(job->plan, box);
}

/* Cuts off the box's outer layers for as long as they have the whole kernel. */
static void trim(const siac_job* job, siac_range box[3]) {
  for (int side = 0; side < 6; ++side) {
    siac_range* range = &box[side / 2];
    while (siac_range_length(*range) > 1) {
      siac_range layer[3] = {box[0], box[1], box[2]};
      layer[side / 2] = siac_range_of(side % 2 ? range->end - 1 : range->first);
      if (is_rough(job, layer)) {
        break;
      }
      *range = (siac_range){range->first + 1 - side % 2, range->end - side % 2};
    }
  }
}

static siac_status bound_chunk(const void* context, const siac_range chunk[3],
                               const siac_execution* serial) {
  const siac_limiter* limiter = context;
  const siac_job* job = limiter->job;
  const siac_blend* blend = &job->blend;
  if (!is_rough(job, chunk)) {
    return SIAC_OK;
  }
  siac_range box[3] = {chunk[0], chunk[1], chunk[2]};
  trim(job, box);
  siac_reliefs reliefs;
  const int ready = siac_reliefs_initialize(&reliefs, limiter->job, box, serial);
  for (int c = 0; ready && c < blend->components; ++c) {
    for (int64_t z = box[2].first; z < box[2].end; ++z) {
      for (int64_t y = box[1].first; y < box[1].end; ++y) {
        bound_row(limiter, &reliefs, c, y, z);
      }
    }
  }
  siac_reliefs_release(&reliefs);
  return ready ? SIAC_OK : SIAC_ERROR_MEMORY;
}

static int allocate_limiter(siac_job* job) {
  siac_blend* blend = &job->blend;
  siac_limiter* limiter = job->limiter = siac_allocate_zeroed(1, sizeof *limiter);
  if (!limiter) {
    return 0;
  }
  int points[3];
  for (int axis = 0; axis < 3; ++axis) {
    points[axis] = 2 * siac_points_in_piece(job->plan, axis) + 1;
  }
  const int64_t count = siac_ranges_volume(blend->nodes) * blend->components;
  limiter->job = job;
  limiter->around = siac_allocate_aligned(count, sizeof *limiter->around);
  blend->is_bounded = siac_allocate_zeroed(count, 1);
  blend->limit = limit_jet;
  blend->context = limiter;
  return limiter->around && blend->is_bounded && siac_reach_initialize(&limiter->reach, job) &&
         siac_nearby_initialize(&limiter->nearby, job, points);
}

siac_status siac_add_limiter(siac_job* job, const siac_execution* execution, siac_error* error) {
  const siac_blend* blend = &job->blend;
  if (!is_rough(job, blend->nodes)) {
    return SIAC_OK;
  }
  if (!allocate_limiter(job)) {
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's limiter");
  }
  return siac_for_each_chunk(blend->nodes, job->plan->dimension,
                             (int64_t)VALUES_PER_BREAK * blend->components, bound_chunk,
                             job->limiter, execution, error);
}

void siac_limiter_destroy(siac_limiter* limiter) {
  if (limiter) {
    siac_reach_release(&limiter->reach);
    siac_nearby_release(&limiter->nearby);
    free(limiter->around);
    free(limiter);
  }
}

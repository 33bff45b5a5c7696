#include "filter/separable/plan/limiter.h"

#include "base/error.h"
#include "filter/separable/plan/chunks.h"
#include "filter/separable/plan/nearby.h"
#include "filter/separable/plan/piece.h"
#include "filter/separable/plan/relief.h"

#include <stdatomic.h>

/* The same for every chunk. */
typedef struct limiter {
  const siac_job* job;
  siac_job unlimited;
  siac_piece_grid grid;
  atomic_int* has_cut;
} limiter;

/* The pieces that touch one chunk's breaks. A piece has the index of its lowest break. */
typedef struct workspace {
  const limiter* limiter;
  const siac_range* own;
  siac_range pieces[3];
  siac_relief* reliefs;
  siac_range breaks[3]; /* of the pieces that a bound binds */
  double* jets;
  siac_cut* cuts; /* the deepest so far, for each jet */
  siac_nearby nearby;
  double* scratch;
} workspace;

typedef void (*piece_function)(workspace* w, const int64_t piece[3], int component,
                               siac_relief relief, siac_firmness firmness);

static void for_each_bound_piece(workspace* w, piece_function function) {
  const siac_job* job = w->limiter->job;
  const siac_range* box = w->pieces;
  const siac_relief* relief = w->reliefs;
  int64_t i[3];
  for (int c = 0; c < job->input.components; ++c) {
    for (i[2] = box[2].first; i[2] < box[2].end; ++i[2]) {
      for (i[1] = box[1].first; i[1] < box[1].end; ++i[1]) {
        for (i[0] = box[0].first; i[0] < box[0].end; ++i[0], ++relief) {
          const siac_firmness firmness = siac_firmness_of(*relief);
          if (firmness.below + firmness.above > 0) {
            function(w, i, c, *relief, firmness);
          }
        }
      }
    }
  }
}

static void corner_of(const int64_t piece[3], int corner, int64_t node[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    node[axis] = piece[axis] + (corner >> axis & 1);
  }
}

static int64_t blend_index(const siac_blend* blend, int component, const int64_t node[3]) {
  return component * siac_ranges_volume(blend->nodes) +
         siac_ranges_offset(blend->nodes, node[0], node[1], node[2]);
}

static int64_t jet_index(const workspace* w, const int64_t node[3], int component) {
  return siac_ranges_offset(w->breaks, node[0], node[1], node[2]) *
             w->limiter->job->input.components +
         component;
}

static int lacks_kernel(const siac_job* job, const int64_t piece[3], int component) {
  for (int corner = 0; corner < 1 << job->plan->dimension; ++corner) {
    int64_t node[3];
    corner_of(piece, corner, node);
    if (job->blend.weight[blend_index(&job->blend, component, node)] < 1.0) {
      return 1;
    }
  }
  return 0;
}

static void want_jets(workspace* w, const int64_t piece[3], int component, siac_relief relief,
                      siac_firmness firmness) {
  (void)relief, (void)firmness;
  const siac_job* job = w->limiter->job;
  if (lacks_kernel(job, piece, component)) {
    for (int axis = 0; axis < 3; ++axis) {
      const siac_range ends = {piece[axis], piece[axis] + 1 + (axis < job->plan->dimension)};
      w->breaks[axis] = siac_range_union(w->breaks[axis], ends);
    }
  }
}

/* Returns 0 for the two breaks of an interface, which have no piece between them. */
static int measure_piece(const siac_plan* plan, const int64_t piece[3], int whole[3]) {
  int exists = 1;
  for (int axis = 0; axis < 3 && axis < plan->dimension; ++axis) {
    const siac_position low = siac_break_position(&plan->axes[axis], piece[axis]);
    const siac_position high = siac_break_position(&plan->axes[axis], piece[axis] + 1);
    whole[axis] = (double)(high.element - low.element) + high.place.x - low.place.x == 1.0;
    exists = exists && low.segment == high.segment;
  }
  return exists;
}

static int is_within(siac_bounds inner, siac_bounds outer) {
  return inner.lowest >= outer.lowest && inner.highest <= outer.highest;
}

/* Finds the piece's jets. Returns 0 if they are plainly within the bounds, or not finite. */
static int may_overshoot(const workspace* w, const int64_t index[3], int component,
                         siac_bounds bounds, siac_spline_piece* piece) {
  const siac_piece_grid* grid = &w->limiter->grid;
  int may = 0;
  for (int corner = 0; corner < 1 << grid->dimension; ++corner) {
    int64_t node[3];
    corner_of(index, corner, node);
    piece->jets[corner] = w->jets + jet_index(w, node, component) * grid->dofs;
    const siac_bounds hull = siac_jet_hull(grid, piece->jets[corner]);
    if (!isfinite(hull.highest - hull.lowest)) {
      return 0;
    }
    may = may || !is_within(hull, bounds);
  }
  return may;
}

static void limit_piece(workspace* w, const int64_t index[3], int component, siac_relief relief,
                        siac_firmness firmness) {
  const siac_job* job = w->limiter->job;
  const int corners = 1 << w->limiter->grid.dimension;
  siac_spline_piece piece = {0};
  if (!lacks_kernel(job, index, component) ||
      !may_overshoot(w, index, component, siac_tolerated_bounds(relief.range, firmness, job->noise),
                     &piece) ||
      !measure_piece(job->plan, index, piece.whole)) {
    return;
  }
  int64_t node[3];
  siac_bounds nearby = relief.range;
  for (int corner = 0; corner < corners; ++corner) {
    corner_of(index, corner, node);
    const siac_bounds own = siac_nearby_bounds(&w->nearby, node)[component];
    piece.anchors[corner] = siac_bounds_clamp(own, piece.jets[corner][0]);
    nearby = siac_bounds_union(nearby, own);
  }
  siac_cut cuts[SIAC_MOST_CORNERS];
  siac_piece_cuts(&w->limiter->grid, &piece, siac_tolerated_bounds(nearby, firmness, job->noise),
                  w->scratch, cuts);
  for (int corner = 0; corner < corners; ++corner) {
    corner_of(index, corner, node);
    siac_cut* cut = &w->cuts[jet_index(w, node, component)];
    const siac_cut* more = &cuts[corner];
    *cut = (siac_cut){fmax(cut->shrink, more->shrink),
                      fabs(more->drop) > fabs(cut->drop) ? more->drop : cut->drop};
    if (siac_range_holds(w->own[0], node[0]) && siac_range_holds(w->own[1], node[1]) &&
        siac_range_holds(w->own[2], node[2]) && (cut->shrink > 0 || cut->drop != 0)) {
      const int64_t i = blend_index(&job->blend, component, node);
      atomic_store_explicit(w->limiter->has_cut, 1, memory_order_relaxed);
      job->blend.shrink[i] = cut->shrink;
      job->blend.offset[i] = cut->shrink * piece.jets[corner][0] - cut->drop;
    }
  }
}

static siac_status limit_pieces(workspace* w, const siac_execution* serial) {
  const limiter* l = w->limiter;
  w->reliefs = siac_find_reliefs(l->job, w->pieces, serial);
  if (!w->reliefs) {
    return SIAC_ERROR_MEMORY;
  }
  for_each_bound_piece(w, want_jets);
  if (siac_ranges_volume(w->breaks) == 0) {
    return SIAC_OK;
  }
  w->jets = siac_allocate_aligned(
      siac_product(siac_ranges_volume(w->breaks), siac_input_node_size(&l->job->input)),
      sizeof(double));
  w->cuts = siac_allocate_zeroed(
      siac_product(siac_ranges_volume(w->breaks), l->job->input.components), sizeof *w->cuts);
  w->scratch = siac_allocate_aligned(SIAC_PIECE_SCRATCH * (int64_t)l->grid.points, sizeof(double));
  if (!w->jets || !w->cuts || !w->scratch ||
      !siac_nearby_initialize(&w->nearby, l->job, l->grid.bases, w->breaks)) {
    return SIAC_ERROR_MEMORY;
  }
  SIAC_TRY(siac_job_store_jets(&l->unlimited, w->breaks, w->jets, serial, NULL));
  for_each_bound_piece(w, limit_piece);
  return SIAC_OK;
}

static int is_rough(const siac_blend* blend, const siac_range box[3]) {
  return (siac_blend_needs(blend, box) >> SIAC_FALLBACK_MAP & 1) != 0;
}

/* Cuts off the box's outer layers of pieces for as long as they have the whole kernel. */
static void trim(const siac_blend* blend, siac_range box[3]) {
  for (int side = 0; side < 6; ++side) {
    siac_range* range = &box[side / 2];
    while (siac_range_length(*range) > 2) {
      siac_range layer[3] = {box[0], box[1], box[2]};
      layer[side / 2] = side % 2 ? (siac_range){range->end - 2, range->end}
                                 : (siac_range){range->first, range->first + 2};
      if (is_rough(blend, layer)) {
        break;
      }
      *range = (siac_range){range->first + 1 - side % 2, range->end - side % 2};
    }
  }
}

static siac_status limit_chunk(const void* context, const siac_range chunk[3],
                               const siac_execution* serial) {
  const limiter* l = context;
  workspace w = {.limiter = l, .own = chunk};
  siac_range breaks[3];
  for (int axis = 0; axis < 3; ++axis) {
    breaks[axis] = siac_range_intersection((siac_range){chunk[axis].first - 1, chunk[axis].end + 1},
                                           l->job->extents.judged[axis]);
  }
  if (!is_rough(&l->unlimited.blend, breaks)) {
    return SIAC_OK;
  }
  trim(&l->unlimited.blend, breaks);
  for (int axis = 0; axis < 3; ++axis) {
    w.pieces[axis] =
        (siac_range){breaks[axis].first, breaks[axis].end - (axis < l->grid.dimension)};
  }
  const siac_status status = limit_pieces(&w, serial);
  siac_nearby_release(&w.nearby);
  free(w.reliefs);
  free(w.jets);
  free(w.cuts);
  free(w.scratch);
  return status;
}

siac_status siac_limit_overshoot(siac_job* job, const siac_execution* execution,
                                 siac_error* error) {
  siac_blend* blend = &job->blend;
  if (!is_rough(blend, blend->nodes)) {
    return SIAC_OK;
  }
  const siac_job unlimited = *job;
  const int64_t count = siac_ranges_volume(blend->nodes) * blend->components;
  blend->shrink = siac_allocate_aligned(count, sizeof(double));
  blend->offset = siac_allocate_aligned(count, sizeof(double));
  limiter* l = siac_allocate_zeroed(1, sizeof *l);
  if (!blend->shrink || !blend->offset || !l) {
    free(l);
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's limiter");
  }
  memset(blend->shrink, 0, (size_t)count * sizeof(double));
  memset(blend->offset, 0, (size_t)count * sizeof(double));
  atomic_int has_cut = 0;
  l->has_cut = &has_cut;
  l->job = job;
  l->unlimited = unlimited;
  siac_piece_grid_initialize(&l->grid, job->plan);
  const siac_status status =
      siac_for_each_chunk(job->extents.breaks, job->plan->dimension,
                          siac_input_node_size(&job->input), limit_chunk, l, execution, error);
  free(l);
  if (!has_cut) {
    free(blend->shrink);
    free(blend->offset);
    blend->shrink = blend->offset = NULL;
  }
  return status;
}

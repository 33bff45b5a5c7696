#include "filter/separable/plan/nearby.h"

static siac_range elements_around(const siac_axis* axis, int64_t index) {
  const siac_position p = siac_break_position(axis, index);
  return siac_range_intersection(
      (siac_range){p.element - (p.place.x < 1), p.element + 1 + (p.place.x > 0)},
      (siac_range){p.segment->first, p.segment->end});
}

int siac_nearby_initialize(siac_nearby* nearby, const siac_job* job,
                           const siac_point_matrix bases[3], const siac_range breaks[3],
                           const siac_execution* serial) {
  *nearby = (siac_nearby){.job = job, .bases = bases, .breaks = breaks};
  for (int axis = 0; axis < 3; ++axis) {
    const int present = axis < job->plan->dimension;
    siac_range* around = nearby->around[axis] =
        siac_allocate_aligned(siac_range_length(breaks[axis]), sizeof *around);
    if (!around) {
      return 0;
    }
    for (int64_t i = breaks[axis].first; i < breaks[axis].end; ++i, ++around) {
      *around = present ? elements_around(&job->plan->axes[axis], i) : siac_range_of(0);
      nearby->elements[axis] = siac_range_union(nearby->elements[axis], *around);
    }
  }
  const int64_t count = siac_ranges_volume(breaks) + siac_ranges_volume(nearby->elements);
  nearby->scratch = siac_allocate_aligned(siac_input_node_size(&job->input), sizeof(double));
  nearby->known = siac_allocate_zeroed(count, 1);
  nearby->bounds =
      siac_allocate_aligned(siac_product(count, job->input.components), sizeof(siac_bounds));
  return nearby->scratch && nearby->known && nearby->bounds &&
         siac_select_loops(serial->simd, &nearby->loops, NULL) == SIAC_OK;
}

void siac_nearby_release(siac_nearby* nearby) {
  for (int axis = 0; axis < 3; ++axis) {
    free(nearby->around[axis]);
  }
  free(nearby->scratch);
  free(nearby->known);
  free(nearby->bounds);
}

/* Returns 1, after emptying its bounds, the first time that an entry is asked for. */
static int is_new(const siac_nearby* nearby, int64_t index) {
  const int components = nearby->job->input.components;
  if (nearby->known[index]) {
    return 0;
  }
  for (int c = 0; c < components; ++c) {
    nearby->bounds[index * components + c] = siac_no_bounds();
  }
  return nearby->known[index] = 1;
}

static void add_row(const siac_nearby* nearby, siac_range x, int64_t y, int64_t z,
                    siac_bounds* bounds) {
  const int components = nearby->job->input.components;
  int64_t index =
      siac_ranges_volume(nearby->breaks) + siac_ranges_offset(nearby->elements, x.first, y, z);
  for (int64_t element[3] = {x.first, y, z}; element[0] < x.end; ++element[0], ++index) {
    siac_bounds* own = nearby->bounds + index * components;
    if (is_new(nearby, index)) {
      siac_add_element_extremes(nearby->job, nearby->loops, nearby->bases, element, nearby->scratch,
                                own);
    }
    for (int c = 0; c < components; ++c) {
      bounds[c] = siac_bounds_union(bounds[c], own[c]);
    }
  }
}

const siac_bounds* siac_nearby_bounds(const siac_nearby* nearby, const int64_t node[3]) {
  const int64_t index = siac_ranges_offset(nearby->breaks, node[0], node[1], node[2]);
  siac_bounds* bounds = nearby->bounds + index * nearby->job->input.components;
  if (is_new(nearby, index)) {
    siac_range box[3];
    for (int axis = 0; axis < 3; ++axis) {
      box[axis] = nearby->around[axis][node[axis] - nearby->breaks[axis].first];
    }
    for (int64_t z = box[2].first; z < box[2].end; ++z) {
      for (int64_t y = box[1].first; y < box[1].end; ++y) {
        add_row(nearby, box[0], y, z, bounds);
      }
    }
  }
  return bounds;
}

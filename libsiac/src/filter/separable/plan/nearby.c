#include "filter/separable/plan/nearby.h"

#include "filter/separable/plan/adaptive.h"

enum { UNKNOWN, CLAIMED, KNOWN };

static siac_range elements_around(const siac_plan* plan, int axis, int64_t index) {
  if (axis >= plan->dimension) {
    return siac_range_of(0);
  }
  const siac_position p = siac_break_position(&plan->axes[axis], index);
  return siac_range_intersection(
      (siac_range){p.element - (p.place.x < 1), p.element + 1 + (p.place.x > 0)},
      (siac_range){p.segment->first, p.segment->end});
}

int siac_nearby_initialize(siac_nearby* nearby, const siac_job* job, const int points[3]) {
  nearby->job = job;
  nearby->residuals = siac_residuals_array(job);
  for (int axis = 0; axis < 3; ++axis) {
    const siac_range breaks = job->extents.breaks[axis];
    nearby->elements[axis] = siac_range_union(elements_around(job->plan, axis, breaks.first),
                                              elements_around(job->plan, axis, breaks.end - 1));
    siac_wide places[SIAC_MOST_GRID_POINTS];
    for (int i = 0; i < points[axis]; ++i) {
      places[i] = 2.0L * i / (points[axis] - 1) - 1;
    }
    siac_basis_at_points(job->plan, axis, points[axis], places, &nearby->bases[axis]);
  }
  const int64_t count = siac_product(siac_ranges_volume(nearby->elements), job->input.components);
  nearby->states = siac_allocate_zeroed(count, sizeof *nearby->states);
  nearby->bounds = siac_allocate_aligned(count, sizeof *nearby->bounds);
  return nearby->states && nearby->bounds;
}

void siac_nearby_release(siac_nearby* nearby) {
  free(nearby->states);
  free(nearby->bounds);
}

/* Threads that ask at once all find the same, and the first keeps it. */
static siac_bounds element_bounds(const siac_nearby* nearby, const siac_loops* loops, int component,
                                  const int64_t e[3]) {
  const siac_input_array* input = &nearby->job->input;
  const int64_t i =
      siac_ranges_offset(nearby->elements, e[0], e[1], e[2]) * input->components + component;
  if (atomic_load_explicit(&nearby->states[i], memory_order_acquire) == KNOWN) {
    return nearby->bounds[i];
  }
  const siac_bounds found = siac_element_extremes(input, loops, nearby->bases, e, component);
  unsigned char expected = UNKNOWN;
  if (atomic_compare_exchange_strong(&nearby->states[i], &expected, CLAIMED)) {
    nearby->bounds[i] = found;
    atomic_store_explicit(&nearby->states[i], KNOWN, memory_order_release);
  }
  return found;
}

siac_nearby_data siac_data_near(const siac_nearby* nearby, const siac_node_result* jet) {
  const int allowance = jet->component * nearby->job->residuals.kinds + SIAC_ALLOWED;
  siac_range box[3];
  for (int axis = 0; axis < 3; ++axis) {
    box[axis] = elements_around(nearby->job->plan, axis, jet->node[axis]);
  }
  siac_nearby_data found = {siac_no_bounds(), 0.0};
  int64_t e[3];
  for (e[2] = box[2].first; e[2] < box[2].end; ++e[2]) {
    for (e[1] = box[1].first; e[1] < box[1].end; ++e[1]) {
      for (e[0] = box[0].first; e[0] < box[0].end; ++e[0]) {
        const double allowed = *siac_input_tensor(&nearby->residuals, e, allowance, NULL);
        found.allowed = allowed > found.allowed ? allowed : found.allowed;
        found.range =
            siac_bounds_union(found.range, element_bounds(nearby, jet->loops, jet->component, e));
      }
    }
  }
  return found;
}

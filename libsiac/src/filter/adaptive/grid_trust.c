#include "filter/adaptive/grid_trust.h"

#include "base/scan.h"

enum { WEIGHT_OF_A_VERTEX = 64 };

typedef struct axis_vertex {
  siac_position position;
  int near_change;
} axis_vertex;

typedef struct trust_finding {
  const siac_job* job;
  siac_grid_trust* trust;
  axis_vertex* along[3];
} trust_finding;

static int is_near_change(const siac_grid_axes* axes, int axis, int64_t element) {
  const siac_grid* grid = axes->grid;
  const int exists = grid->periodic[axis] || (element >= 0 && element < grid->elements[axis]);
  return exists && axes->near_change[axis] &&
         axes->near_change[axis][siac_wrap(element, grid->elements[axis])];
}

static void place_vertices(const trust_finding* job, int axis, siac_range elements) {
  const siac_grid_axes* axes = job->trust->axes;
  for (int64_t element = elements.first; element < elements.end; ++element) {
    axis_vertex* lower =
        job->along[axis] + siac_grid_vertex(axes, axis, element) - job->trust->vertices[axis].first;
    for (int side = 0; side < 2; ++side) {
      lower[side] = (axis_vertex){siac_element_position(job->job->plan->axes + axis, element, side),
                                  is_near_change(axes, axis, element) ||
                                      is_near_change(axes, axis, element + 2 * side - 1)};
    }
  }
}

static int64_t find_at_vertices(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const trust_finding* job = context;
  const siac_range* vertices = job->trust->vertices;
  for (int64_t vertex = first; vertex < end; ++vertex) {
    int64_t index[3];
    siac_position positions[3];
    int near_change = 0;
    siac_ranges_index(vertices, vertex, index);
    for (int axis = 0; axis < 3; ++axis) {
      const axis_vertex* along = job->along[axis] + index[axis] - vertices[axis].first;
      positions[axis] = along->position;
      near_change |= along->near_change;
    }
    job->trust->values[vertex] = near_change ? 0 : siac_job_trust(job->job, positions);
  }
  return -1;
}

static int are_all(const double* values, int64_t count, double value) {
  int64_t same = 0;
  while (same < count && values[same] == value) {
    ++same;
  }
  return same == count;
}

siac_status siac_grid_trust_find(siac_call* call, const siac_grid_axes* axes, const siac_job* job,
                                 const siac_range elements[3], siac_grid_trust* trust) {
  *trust = (siac_grid_trust){.axes = axes};
  const int changes = axes->near_change[0] || axes->near_change[1] || axes->near_change[2];
  if (!job || are_all(job->trusts, siac_ranges_volume(job->extents.breaks), !changes)) {
    trust->whole = job && !changes;
    return SIAC_OK;
  }
  trust_finding finding = {job, trust, {NULL, NULL, NULL}};
  siac_grid_vertices(axes, elements, trust->vertices);
  for (int axis = 0; axis < 3; ++axis) {
    SIAC_SCRATCH(call, finding.along[axis], siac_range_length(trust->vertices[axis]));
    if (axis < axes->grid->dimension) {
      place_vertices(&finding, axis, elements[axis]);
    }
  }
  const int64_t count = siac_ranges_volume(trust->vertices);
  SIAC_SCRATCH(call, trust->values, count);
  SIAC_TRY(siac_scan(&call->quiet, count, WEIGHT_OF_A_VERTEX, find_at_vertices, &finding, NULL,
                     call->error));
  trust->whole = are_all(trust->values, count, 1);
  trust->values = trust->whole || are_all(trust->values, count, 0) ? NULL : trust->values;
  return SIAC_OK;
}

int siac_trust_in_element(const siac_grid_trust* trust, const int64_t element[3]) {
  if (!trust->values) {
    return trust->whole ? SIAC_SOME_TRUST : SIAC_SOME_DISTRUST;
  }
  const double* first = trust->values + siac_grid_corner(trust->axes, trust->vertices, element, 0);
  const int64_t row = siac_range_length(trust->vertices[0]);
  const int64_t layer = row * siac_range_length(trust->vertices[1]);
  int found = 0;
  for (int corner = 0; corner < 1 << trust->axes->grid->dimension; ++corner) {
    const double value = first[(corner & 1) + (corner >> 1 & 1) * row + (corner >> 2) * layer];
    found |= (value < 1 ? SIAC_SOME_DISTRUST : 0) | (value > 0 ? SIAC_SOME_TRUST : 0);
  }
  return found;
}

#include "import/recovery/split_boxes.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/tolerance.h"
#include "mesh/vectors.h"

/* Volumes are counted exactly, in units of which a box has this many. */
enum { UNITS_A_BOX = 48 };

/* The intervals between the grid's lines along x, y or z. */
typedef struct interval_list {
  int64_t count;
  int64_t capacity;
  siac_node_span* spans;
} interval_list;

typedef struct box_search {
  const siac_elements* elements;
  const siac_peers* peers;
  interval_list along[3];
  double noise;
  siac_placement* boxes;
} box_search;

static siac_status refuse(siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED, "The elements do not tile the boxes of a grid.");
}

static double length_of(siac_node_span span) {
  return span.upper - span.lower;
}

static siac_node_span span_along(const siac_element_map* map, int direction) {
  siac_node_span span = {INFINITY, -INFINITY};
  for (int c = 0; c < map->cell->corners; ++c) {
    span.lower = fmin(span.lower, map->corners[c][direction]);
    span.upper = fmax(span.upper, map->corners[c][direction]);
  }
  return span;
}

/* 0, 1 or 2 for a coordinate at the start, middle or end of a span, and -1 for any other. */
static int half_steps(siac_node_span span, double x, double tolerance) {
  const double halves = 2 * (x - span.lower) / length_of(span);
  const int nearest = (halves > 0.5) + (halves > 1.5);
  return fabs(halves - nearest) <= 4 * fmax(tolerance, SIAC_TIGHTEST_TOLERANCE) ? nearest : -1;
}

/* The first interval that ends above x. */
static int64_t find_interval(const interval_list* list, double x) {
  int64_t low = 0;
  for (int64_t high = list->count; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (list->spans[middle].upper > x) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

/* Adds a span, joining it with the intervals that it overlaps by more than rounding. */
static siac_status add_span(interval_list* list, siac_node_span span, siac_error* error) {
  if (!list->spans || list->count == list->capacity) {
    list->capacity = 2 * list->capacity + 16;
    siac_node_span* grown = realloc(list->spans, (size_t)list->capacity * sizeof span);
    if (!grown) {
      return SIAC_FAIL_MEMORY(error, "the grid of elements");
    }
    list->count = list->spans ? list->count : 0; /* for static analysis */
    list->spans = grown;
  }
  const double margin = length_of(span) / 8;
  const int64_t first = find_interval(list, span.lower + margin);
  int64_t end = first;
  for (const double limit = span.upper - margin;
       end < list->count && list->spans[end].lower < limit; ++end) {
    span.lower = fmin(span.lower, list->spans[end].lower);
    span.upper = fmax(span.upper, list->spans[end].upper);
  }
  if (end != first + 1) {
    memmove(list->spans + first + 1, list->spans + end, (size_t)(list->count - end) * sizeof span);
  }
  list->count += first + 1 - end;
  list->spans[first] = span;
  return SIAC_OK;
}

typedef struct mesh_extent {
  siac_bounding_box bounds;
  double noise;
  int spanned[3]; /* by some element */
} mesh_extent;

static siac_status collect_spans(box_search* job, mesh_extent* own, siac_error* error) {
  for (int64_t element = 0; element < job->elements->count; ++element) {
    const siac_element_map map = siac_element_map_of(job->elements, element);
    const double tolerance = job->elements->tolerance[element];
    double shortest = 0;
    double longest = 0;
    siac_element_edges(&map, &shortest, &longest);
    own->noise = fmax(own->noise, tolerance * shortest);
    int fits = map.curved_terms == 0;
    for (int direction = 0; direction < 3 && fits; ++direction) {
      const siac_node_span span = span_along(&map, direction);
      own->bounds.lower[direction] = fmin(own->bounds.lower[direction], span.lower);
      own->bounds.upper[direction] = fmax(own->bounds.upper[direction], span.upper);
      if (length_of(span) > 2 * tolerance * shortest) {
        own->spanned[direction] = 1;
        for (int c = 0; c < map.cell->corners; ++c) {
          fits &= half_steps(span, map.corners[c][direction], tolerance) >= 0;
        }
        SIAC_TRY(add_span(job->along + direction, span, error));
      }
    }
    SIAC_TRY(fits ? SIAC_OK : refuse(error));
  }
  return SIAC_OK;
}

static siac_status set_axis(box_search* job, int axis, siac_error* error) {
  siac_axes* axes = &job->boxes->axes;
  interval_list* list = job->along + axes->directions[axis];
  void* all = NULL;
  int64_t count = list->count;
  siac_status status = siac_all_unite(job->peers, list->spans, &count, sizeof *list->spans,
                                      siac_compare_spans, &all, error);
  for (int64_t i = 0; status == SIAC_OK && job->peers->share && i < count; ++i) {
    status = add_span(list, ((const siac_node_span*)all)[i], error);
  }
  free(all);
  SIAC_TRY(status);
  double* edges = axes->edges[axis] = siac_allocate_zeroed(list->count + 1, sizeof(double));
  if (!edges) {
    return SIAC_FAIL_MEMORY(error, "the elements' edges");
  }
  for (int64_t i = 0; i < list->count; ++i) {
    if (i > 0 && !(fabs(list->spans[i].lower - edges[i]) <=
                   2 * siac_tolerance(length_of(list->spans[i]), job->noise, 0.01))) {
      return refuse(error);
    }
    edges[i] = list->spans[i].lower;
    edges[i + 1] = list->spans[i].upper;
  }
  axes->grid.elements[axis] = list->count;
  return siac_axes_snap(axes, axis, job->noise, error);
}

static void join_extents(void* lower, const void* higher, size_t size) {
  (void)size;
  mesh_extent* all = lower;
  const mesh_extent* part = higher;
  all->noise = fmax(all->noise, part->noise);
  siac_bounding_box_join(&all->bounds, &part->bounds);
  for (int i = 0; i < 3; ++i) {
    all->spanned[i] |= part->spanned[i];
  }
}

static siac_status find_grid(box_search* job, siac_error* error) {
  mesh_extent all = {.bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}}};
  SIAC_TRY(collect_spans(job, &all, error));
  SIAC_TRY(siac_all_reduce(job->peers, &all, sizeof all, join_extents, error));
  job->noise = all.noise;
  siac_axes* axes = &job->boxes->axes;
  axes->grid = siac_grid_defaults();
  axes->grid.dimension = 0;
  for (int i = 0; i < 3; ++i) {
    axes->corner[i] = all.bounds.lower[i];
    if (all.spanned[i]) {
      axes->directions[axes->grid.dimension++] = i;
    } else if (all.bounds.upper[i] - all.bounds.lower[i] > 4 * job->noise) {
      return refuse(error);
    }
  }
  SIAC_TRY(axes->grid.dimension == job->elements->dimension ? SIAC_OK : refuse(error));
  for (int axis = 0; axis < axes->grid.dimension; ++axis) {
    SIAC_TRY(set_axis(job, axis, error));
  }
  return siac_product(siac_product3(axes->grid.elements), UNITS_A_BOX) < 0 ? refuse(error)
                                                                           : SIAC_OK;
}

/* Sets an element's box, and returns its volume in units; 0 unless it is affine and fits. */
static int64_t place_element(const box_search* job, int64_t element) {
  const siac_axes* axes = &job->boxes->axes;
  const siac_element_map map = siac_element_map_of(job->elements, element);
  double halves[SIAC_MAX_CORNERS][3] = {{0}};
  int64_t place = 0;
  for (int axis = axes->grid.dimension - 1; axis >= 0; --axis) {
    const int direction = axes->directions[axis];
    const interval_list* list = job->along + direction;
    const siac_node_span span = span_along(&map, direction);
    const int64_t interval = find_interval(list, (span.lower + span.upper) / 2);
    for (int c = 0; c < map.cell->corners; ++c) {
      halves[c][axis] = interval == list->count
                            ? -1
                            : half_steps(list->spans[interval], map.corners[c][direction],
                                         job->elements->tolerance[element]);
      if (halves[c][axis] < 0) {
        return 0;
      }
    }
    place = place * list->count + interval;
  }
  job->boxes->place[element] = place;
  siac_jacobian at;
  siac_element_jacobian(&(siac_element_map){map.cell, halves, 0, NULL}, (double[3]){0}, &at);
  for (int c = 0; c < map.cell->corners; ++c) {
    double affine[3] = {halves[0][0], halves[0][1], halves[0][2]};
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(affine, map.cell->corner[c][axis], at.tangent[axis]);
    }
    if (siac_distance(affine, halves[c]) > 0) {
      return 0;
    }
  }
  return llround(fabs(at.measure) * map.cell->volume * (UNITS_A_BOX >> map.cell->dimension));
}

static siac_status fill_boxes(const box_search* job, siac_error* error) {
  job->boxes->count = job->elements->count;
  job->boxes->place = siac_allocate_aligned(job->elements->count, sizeof *job->boxes->place);
  if (!job->boxes->place) {
    return SIAC_FAIL_MEMORY(error, "the grid of elements");
  }
  int64_t volume = 0;
  for (int64_t element = 0; element < job->elements->count; ++element) {
    const int64_t units = place_element(job, element);
    SIAC_TRY(units > 0 ? SIAC_OK : refuse(error));
    volume += units;
  }
  SIAC_TRY(siac_all_reduce(job->peers, &volume, sizeof volume, siac_add_counts, error));
  return volume == UNITS_A_BOX * siac_product3(job->boxes->axes.grid.elements) ? SIAC_OK
                                                                               : refuse(error);
}

siac_status siac_split_boxes_find(const siac_elements* elements, const siac_peers* peers,
                                  siac_placement* boxes, siac_error* error) {
  /* One value for each box would lose most of what constants on its pieces hold. */
  int split = 0;
  int even = elements->types[0].nodes.key.order[0] > 0;
  for (int type = 0; type < elements->type_count; ++type) {
    const siac_node_set* nodes = &elements->types[type].nodes;
    split |= nodes->modes.cell->simplex_axes > 1;
    for (int axis = 0; axis < elements->dimension; ++axis) {
      even &= nodes->key.order[axis] == elements->types[0].nodes.key.order[0];
    }
  }
  box_search job = {.elements = elements, .peers = peers, .boxes = boxes};
  siac_status status = split && even ? find_grid(&job, error) : refuse(error);
  status = status == SIAC_OK ? fill_boxes(&job, error) : status;
  for (int i = 0; i < 3; ++i) {
    free(job.along[i].spans);
  }
  return status;
}

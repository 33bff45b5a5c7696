#include "filter/patch/selection.h"

#include "base/integers.h"
#include "base/memory.h"
#include "filter/patch/frames.h"
#include "mesh/vectors.h"

/* The alignment below which a surface is too far from a graph over its tangent plane. */
static const double STEEPEST = 0.4;
/* A patch's radius is at least this many times the distance to any element at its vertex. */
static const double LEAST_RADIUS = 1.3;

int siac_selector_allocate(const siac_unstructured* mesh, siac_selector* selector) {
  /* A list is written one entry past its end. */
  const int64_t count = siac_max(mesh->elements.count, mesh->vertices.count) + 1;
  *selector = (siac_selector){.list.items = siac_allocate_zeroed(count, sizeof(int32_t)),
                              .list.scales = siac_allocate_zeroed(count, sizeof(double)),
                              .nearest = siac_allocate_zeroed(count, sizeof(double)),
                              .spare = siac_allocate_zeroed(count, sizeof(double)),
                              .vertices = siac_allocate_zeroed(count, sizeof(int32_t)),
                              .seen_element = siac_allocate_zeroed(count, sizeof(uint32_t)),
                              .seen_vertex = siac_allocate_zeroed(count, sizeof(uint32_t))};
  return selector->list.items && selector->list.scales && selector->nearest && selector->spare &&
         selector->vertices && selector->seen_element && selector->seen_vertex;
}

void siac_selector_release(siac_selector* selector) {
  free(selector->list.items);
  free(selector->list.scales);
  free(selector->nearest);
  free(selector->spare);
  free(selector->vertices);
  free(selector->seen_element);
  free(selector->seen_vertex);
}

/* The n-th smallest of the numbers, counting from 0. It overwrites both arrays. */
static double nth_smallest(double* numbers, double* spare, int count, int n) {
  for (;;) {
    const double pivot = numbers[n];
    int below = 0;
    int above = 0;
    for (int i = 0; i < count; ++i) {
      const double number = numbers[i];
      numbers[below] = spare[above] = number;
      below += number < pivot;
      above += number > pivot;
    }
    if (n < below) {
      count = below;
    } else if (n < count - above) {
      return pivot;
    } else {
      double* const used = numbers;
      numbers = spare;
      spare = used;
      n -= count - above;
      count = above;
    }
  }
}

/* How many elements a wide fit wants. From degree 3 on, the fit's own error outgrows what more
 * elements would average out. */
static int wanted_count(const siac_patch_plan* plan, int64_t vertex, int degree) {
  static const double by_shape[] = {6, 40, 22, 140, 66, 100};
  const siac_unstructured* mesh = plan->mesh;
  double sum = 0;
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    sum += by_shape[mesh->elements.types[mesh->elements.type_of[*element]].nodes.key.shape];
  }
  const double radius = degree < 3 ? 1 : (degree == 3 ? 0.92 : 0.72);
  return (int)(sum / (double)siac_lists_length(&mesh->hats.support, vertex) *
                   pow(radius, plan->monomials.dimension) +
               0.51);
}

/* Appends the items of one of some lists that this search has not seen, and returns the new count.
 * A branch here could not be predicted. */
static inline int append_unseen(const siac_lists* lists, int64_t index, uint32_t* seen,
                                uint32_t search, int32_t* items, int count) {
  SIAC_FOR_EACH(at, *lists, index) {
    const int32_t item = items[count] = *at;
    count += seen[item] != search;
    seen[item] = search;
  }
  return count;
}

typedef struct ring_search {
  const siac_patch_plan* plan;
  siac_selector* selector; /* its list's scales hold squared distances, for now */
  const double* direction;
  siac_local_frame metric;
} ring_search;

/* Adds the elements at the first `count` of the selector's vertices. */
static void add_ring(const ring_search* job, int count) {
  const siac_unstructured* mesh = job->plan->mesh;
  siac_selector* selector = job->selector;
  siac_scaled_items list = selector->list;
  int end = list.count;
  for (int at = 0; at < count; ++at) {
    end = append_unseen(&mesh->hats.support, selector->vertices[at], selector->seen_element,
                        selector->search, list.items, end);
  }
  const siac_local_frame metric = job->metric;
  for (int at = list.count; at < end; ++at) {
    const int32_t element = list.items[at];
    if (!mesh->bent || siac_alignment(job->plan, element, job->direction) >= STEEPEST) {
      double offset[3];
      siac_subtract(mesh->vertices.centre[element], metric.origin, offset);
      const double y[3] = {siac_dot(metric.axes[0], offset), siac_dot(metric.axes[1], offset),
                           siac_dot(metric.axes[2], offset)};
      list.items[list.count] = element;
      list.scales[list.count++] = siac_dot(y, y);
    }
  }
  selector->list = list;
}

/* A squared radius with room for all the elements so far. */
static double radius_around(siac_scaled_items list) {
  double furthest = 0;
  for (int at = 0; at < list.count; ++at) {
    furthest = list.scales[at] > furthest ? list.scales[at] : furthest;
  }
  return LEAST_RADIUS * LEAST_RADIUS * furthest;
}

/* Adds ring after ring, from the elements that are still among the nearest, so that no gap is ever
 * crossed. Returns the squared radius: that of the first element that is not wanted. */
static double search_rings(const ring_search* job, int32_t vertex, int wanted) {
  siac_selector* selector = job->selector;
  const siac_scaled_items* list = &selector->list;
  selector->list.count = 0;
  selector->vertices[0] = vertex;
  selector->seen_vertex[vertex] = ++selector->search;
  add_ring(job, 1);
  const double least = radius_around(*list);
  double radius = INFINITY;
  for (int ring = 1, first = 0; ring < SIAC_PATCH_RINGS; ++ring) {
    int vertices = 0;
    for (; first < list->count; ++first) {
      /* The margin keeps rounding from deciding between elements that are equally far. */
      if (list->scales[first] < (1 - 1e-6) * radius) {
        vertices =
            append_unseen(&job->plan->mesh->hats.of_element, list->items[first],
                          selector->seen_vertex, selector->search, selector->vertices, vertices);
      }
    }
    add_ring(job, vertices);
    int nearer = 0;
    for (int at = 0; at < list->count; ++at) {
      selector->nearest[nearer] = list->scales[at];
      nearer += list->scales[at] < radius;
    }
    if (nearer > wanted) {
      radius = fmax(least, nth_smallest(selector->nearest, selector->spare, nearer, wanted));
    }
  }
  return isinf(radius) ? radius_around(*list) : radius;
}

/* Lists the elements of a wide fit, given the axes and the direction of the mesh at its vertex. */
static siac_scaled_items list_nearest(const siac_patch_plan* plan, int32_t vertex, int degree,
                                      const siac_local_frame* tangents, const double direction[3],
                                      siac_selector* selector) {
  double spread[6] = {0};
  SIAC_FOR_EACH(element, plan->mesh->hats.support, vertex) {
    for (int entry = 0; entry < 6; ++entry) {
      spread[entry] += plan->moments[*element].spread[entry];
    }
  }
  ring_search job = {plan, selector, direction, *tangents};
  memcpy(job.metric.origin, plan->mesh->vertices.position[vertex], sizeof job.metric.origin);
  siac_make_round(plan->monomials.dimension, spread, job.metric.axes);
  const double reciprocal = 1 / search_rings(&job, vertex, wanted_count(plan, vertex, degree));
  siac_scaled_items list = {0, selector->list.items, selector->list.scales};
  for (int at = 0; at < selector->list.count; ++at) {
    const double closeness = 1 - list.scales[at] * reciprocal;
    list.items[list.count] = list.items[at];
    list.scales[list.count] = closeness;
    list.count += closeness > 1e-6;
  }
  return list;
}

/* Lists the elements at a vertex, with their fractions of the volume. */
static siac_scaled_items list_star(const siac_patch_plan* plan, int64_t vertex,
                                   const siac_selector* selector) {
  siac_scaled_items list = {0, selector->list.items, selector->list.scales};
  double volume = 0;
  SIAC_FOR_EACH(element, plan->mesh->hats.support, vertex) {
    list.items[list.count] = *element;
    volume += list.scales[list.count++] = plan->moments[*element].volume;
  }
  for (int at = 0; at < list.count; ++at) {
    list.scales[at] /= volume;
  }
  return list;
}

int siac_select_patches(const siac_patch_plan* plan, const siac_vertex_group* group,
                        siac_fit_kind kind, siac_selector* selector, siac_patches* patches) {
  const int wide = kind == SIAC_WIDE_FIT;
  *patches = (siac_patches){.degree = group->degree,
                            .fit_degree = siac_fit_degree(kind, group->degree),
                            .terms = siac_fit_terms(plan, kind, group->degree),
                            .elements = {patches->elements.slots, 0, patches->elements.capacity},
                            .factor = patches->factor};
  for (int lane = 0; lane < group->count; ++lane) {
    const int32_t vertex = group->vertices[lane];
    siac_local_frame frame = {0};
    double direction[3] = {0, 0, 0};
    if (!siac_find_tangents(plan, vertex, frame.axes, direction)) {
      continue;
    }
    const siac_scaled_items list =
        wide ? list_nearest(plan, vertex, group->degree, &frame, direction, selector)
             : list_star(plan, vertex, selector);
    for (int at = 0; !wide && at < list.count; ++at) {
      list.scales[at] = sqrt(list.scales[at]);
    }
    siac_fit_frame(plan, plan->mesh->vertices.position[vertex], list, &frame);
    for (int i = 0; i < 3; ++i) {
      patches->frames.origin[i].at[lane] = frame.origin[i];
      for (int axis = 0; axis < 3; ++axis) {
        patches->frames.axes[axis][i].at[lane] = frame.axes[axis][i];
      }
    }
    patches->passes[lane] = 1;
    if (!siac_slots_add(&patches->elements, lane, list, plan->keys, SIAC_RULE_KEY * (int)kind)) {
      return 0;
    }
  }
  return 1;
}

int siac_select_damping(const siac_patch_plan* plan, int64_t vertex, double scale,
                        siac_selector* selector, int lane, siac_slots* elements) {
  const siac_scaled_items list = list_star(plan, vertex, selector);
  for (int at = 0; at < list.count; ++at) {
    list.scales[at] = scale;
  }
  return siac_slots_add(elements, lane, list, plan->keys, SIAC_RULE_KEY * SIAC_DAMPING_RULE);
}

int siac_select_stars(const siac_patch_plan* plan, const siac_vertex_group* group,
                      const siac_patches* patches, siac_selector* selector, siac_slots* stars) {
  stars->count = 0;
  for (int lane = 0; lane < group->count; ++lane) {
    if (patches->passes[lane] > 0 &&
        !siac_slots_add(stars, lane, list_star(plan, group->vertices[lane], selector), plan->keys,
                        SIAC_RULE_KEY * SIAC_NARROW_FIT)) {
      return 0;
    }
  }
  return 1;
}

int siac_select_corners(const siac_patch_plan* plan, const siac_vertex_group* group,
                        siac_selector* selector, siac_slots* corners) {
  const siac_unstructured* mesh = plan->mesh;
  corners->count = 0;
  for (int lane = 0; lane < group->count; ++lane) {
    siac_scaled_items list = {0, selector->list.items, selector->list.scales};
    ++selector->search;
    SIAC_FOR_EACH(element, mesh->hats.support, group->vertices[lane]) {
      const int type = mesh->elements.type_of[*element];
      const int end = append_unseen(&mesh->vertices.corners, *element, selector->seen_vertex,
                                    selector->search, list.items, list.count);
      while (list.count < end) {
        list.scales[list.count++] = plan->rules[type][group->degree][SIAC_WIDE_FIT].modes;
      }
    }
    if (!siac_slots_add(corners, lane, list, NULL, 0)) {
      return 0;
    }
  }
  return 1;
}

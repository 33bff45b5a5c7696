#include "filter/patch/selection.h"

#include "base/integers.h"
#include "base/memory.h"
#include "mesh/vectors.h"

#include <float.h>

/* Squared cosines of an element's tilt against the tangent plane. Beyond the first, a vertex is at
 * a crease. Beyond the second, a surface is too far from a graph over that plane. */
static const double CREASE = 0.6;
static const double STEEPEST = 0.4;
/* A patch's radius is at least this many times the distance to any element at its vertex. */
static const double LEAST_RADIUS = 1.3;
/* The scale of the damping rows, which bounds how far noise is amplified. */
static const double DAMPING = 0.1;

int siac_selector_allocate(const siac_unstructured* mesh, siac_selector* selector) {
  const int64_t count = mesh->elements.count;
  *selector = (siac_selector){siac_allocate_zeroed(2 * count, sizeof(int32_t)),
                              siac_allocate_zeroed(2 * count, sizeof(double)),
                              siac_allocate_zeroed(count, sizeof(double)),
                              siac_allocate_zeroed(count, sizeof(uint32_t)),
                              siac_allocate_zeroed(mesh->vertices.count, sizeof(uint32_t)),
                              0};
  return selector->elements && selector->scales && selector->nearest && selector->seen_element &&
         selector->seen_vertex;
}

void siac_selector_release(siac_selector* selector) {
  free(selector->elements);
  free(selector->scales);
  free(selector->nearest);
  free(selector->seen_element);
  free(selector->seen_vertex);
}

static void normalise(double vector[3]) {
  const double scale = 1 / sqrt(siac_dot(vector, vector));
  for (int i = 0; i < 3; ++i) {
    vector[i] *= scale;
  }
}

static double alignment(const siac_patch_plan* plan, int32_t element, const double direction[3]) {
  const double cosine = siac_dot(plan->moments[element].direction, direction);
  return plan->monomials.dimension == 3 ? 1 : cosine * cosine;
}

/* Sets orthonormal axes along the mesh at a vertex, and its mean tangent or normal. Returns 0 at a
 * crease. */
static int find_tangents(const siac_patch_plan* plan, int64_t vertex, double axes[3][3],
                         double direction[3]) {
  const siac_lists* support = &plan->mesh->hats.support;
  const int dimension = plan->monomials.dimension;
  memcpy(axes, (double[3][3]){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, 9 * sizeof(double));
  if (dimension == 3) {
    return 1;
  }
  const double* first = plan->moments[support->items[support->at[vertex]]].direction;
  SIAC_FOR_EACH(element, *support, vertex) {
    const double* own = plan->moments[*element].direction;
    siac_add_scaled(direction, siac_dot(own, first) < 0 ? -1 : 1, own);
  }
  normalise(direction);
  const double away[3] = {0, fabs(direction[1]) < 0.7, !(fabs(direction[1]) < 0.7)};
  memset(axes, 0, 9 * sizeof(double));
  memcpy(axes[0], direction, sizeof *axes);
  if (dimension == 2) {
    siac_cross(away, direction, axes[0]);
    normalise(axes[0]);
    siac_cross(direction, axes[0], axes[1]);
  }
  int smooth = 1;
  SIAC_FOR_EACH(element, *support, vertex) {
    smooth &= alignment(plan, *element, direction) >= CREASE;
  }
  return smooth;
}

static double spread_along(const double s[6], const double a[3], const double b[3]) {
  return a[0] * (s[0] * b[0] + s[1] * b[1] + s[3] * b[2]) +
         a[1] * (s[1] * b[0] + s[2] * b[1] + s[4] * b[2]) +
         a[2] * (s[3] * b[0] + s[4] * b[1] + s[5] * b[2]);
}

/* Makes the axes orthonormal under a covariance, so that what has it becomes round. */
static void make_round(int dimension, const double spread[6], double axes[3][3]) {
  for (int a = 0; a < dimension; ++a) {
    const double whole = spread_along(spread, axes[a], axes[a]);
    for (int b = 0; b < a; ++b) {
      siac_add_scaled(axes[a], -spread_along(spread, axes[a], axes[b]), axes[b]);
    }
    const double scale = 1 / sqrt(fmax(spread_along(spread, axes[a], axes[a]), 1e-16 * whole));
    for (int i = 0; i < 3; ++i) {
      axes[a][i] *= scale;
    }
  }
}

/* Centres the frame on the patch and makes the patch round, which conditions the monomials best. */
static void fit_frame(const siac_patch_plan* plan, const double vertex[3], siac_patch* patch) {
  double total = 0;
  double mean[3] = {0, 0, 0};
  double spread[6] = {0};
  for (int at = 0; at < patch->count; ++at) {
    const double weight = patch->scales[at] * patch->scales[at];
    double offset[3];
    siac_subtract(plan->mesh->vertices.centre[patch->elements[at]], vertex, offset);
    total += weight;
    siac_add_scaled(mean, weight, offset);
    for (int i = 0, entry = 0; i < 3; ++i) {
      for (int j = 0; j <= i; ++j, ++entry) {
        spread[entry] +=
            weight * (plan->moments[patch->elements[at]].spread[entry] + offset[i] * offset[j]);
      }
    }
  }
  for (int i = 0, entry = 0; i < 3; ++i) {
    mean[i] /= total;
    patch->frame.origin[i] = vertex[i] + mean[i];
    for (int j = 0; j <= i; ++j, ++entry) {
      spread[entry] = 4 * (spread[entry] / total - mean[i] * mean[j]);
    }
  }
  make_round(plan->monomials.dimension, spread, patch->frame.axes);
}

/* Moves the numbers below a limit to the front, without branching, and returns their count. */
static int partition(double* numbers, int count, double limit) {
  int below = 0;
  for (int i = 0; i < count; ++i) {
    const double number = numbers[i];
    numbers[i] = numbers[below];
    numbers[below] = number;
    below += number < limit;
  }
  return below;
}

/* The n-th smallest of the numbers, counting from 0. Reorders them. */
static double nth_smallest(double* numbers, int count, int n) {
  for (;;) {
    const double pivot = numbers[n];
    int below = partition(numbers, count, pivot);
    if (n < below) {
      count = below;
      continue;
    }
    const int equal = partition(numbers + below, count - below, pivot + pivot * DBL_EPSILON);
    below += equal;
    if (n < below || equal == 0) {
      return pivot;
    }
    numbers += below;
    count -= below;
    n -= below;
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

typedef struct ring_search {
  const siac_patch_plan* plan;
  siac_selector* selector; /* its scales hold squared distances, for now */
  const double* vertex;
  const double* direction;
  double metric[3][3];
  int count;
} ring_search;

static void add_support(ring_search* job, int64_t vertex) {
  const siac_unstructured* mesh = job->plan->mesh;
  siac_selector* selector = job->selector;
  selector->seen_vertex[vertex] = selector->search;
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    if (selector->seen_element[*element] != selector->search &&
        (!mesh->bent || alignment(job->plan, *element, job->direction) >= STEEPEST)) {
      selector->seen_element[*element] = selector->search;
      double offset[3];
      siac_subtract(mesh->vertices.centre[*element], job->vertex, offset);
      const double y[3] = {siac_dot(job->metric[0], offset), siac_dot(job->metric[1], offset),
                           siac_dot(job->metric[2], offset)};
      selector->elements[job->count] = *element;
      selector->scales[job->count++] = siac_dot(y, y);
    }
  }
}

/* Adds ring after ring, from the elements that are still among the nearest, so that no gap is ever
 * crossed. Returns the squared radius: that of the first element that is not wanted. */
static double search_rings(ring_search* job, int wanted) {
  siac_selector* selector = job->selector;
  double least = 0;
  for (int at = 0; at < job->count; ++at) {
    least = fmax(least, LEAST_RADIUS * LEAST_RADIUS * selector->scales[at]);
  }
  double radius = INFINITY;
  for (int ring = 1, first = 0; ring < SIAC_PATCH_RINGS; ++ring) {
    for (const int end = job->count; first < end; ++first) {
      /* The margin keeps rounding from deciding between elements that are equally far. */
      if (selector->scales[first] < (1 - 1e-6) * radius) {
        SIAC_FOR_EACH(next, job->plan->mesh->hats.of_element, selector->elements[first]) {
          if (selector->seen_vertex[*next] != selector->search) {
            add_support(job, *next);
          }
        }
      }
    }
    int nearer = 0;
    for (int at = 0; at < job->count; ++at) {
      selector->nearest[nearer] = selector->scales[at];
      nearer += selector->scales[at] <= radius;
    }
    radius =
        nearer > wanted ? fmax(least, nth_smallest(selector->nearest, nearer, wanted)) : radius;
  }
  for (int at = 0; isinf(radius) && at < job->count; ++at) {
    least = fmax(least, LEAST_RADIUS * LEAST_RADIUS * selector->scales[at]);
  }
  return isinf(radius) ? least : radius;
}

/* A batch holds elements of one type. */
static void sort_by_type(const unsigned char* type_of, int32_t* elements, double* scales,
                         int count) {
  for (int next = 1; next < count; ++next) {
    const int32_t element = elements[next];
    const double scale = scales[next];
    int place = next;
    for (; place > 0 && type_of[elements[place - 1]] > type_of[element]; --place) {
      elements[place] = elements[place - 1];
      scales[place] = scales[place - 1];
    }
    elements[place] = element;
    scales[place] = scale;
  }
}

void siac_select_patch(const siac_patch_plan* plan, int64_t vertex, siac_fit_kind kind,
                       siac_selector* selector, siac_patch* patch) {
  const siac_unstructured* mesh = plan->mesh;
  *patch = (siac_patch){
      .elements = selector->elements, .scales = selector->scales, .factor = patch->factor};
  double direction[3] = {0, 0, 0};
  if (!find_tangents(plan, vertex, patch->frame.axes, direction)) {
    return;
  }
  double spread[6] = {0};
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    patch->degree = (int)siac_max(patch->degree, plan->degree[mesh->elements.type_of[*element]]);
    for (int entry = 0; entry < 6; ++entry) {
      spread[entry] += plan->moments[*element].spread[entry];
    }
  }
  ring_search job = {plan, selector, mesh->vertices.position[vertex], direction, {{0}}, 0};
  memcpy(job.metric, patch->frame.axes, sizeof job.metric);
  make_round(plan->monomials.dimension, spread, job.metric);
  ++selector->search;
  add_support(&job, vertex);
  const double radius = kind == SIAC_WIDE_FIT
                            ? search_rings(&job, wanted_count(plan, vertex, patch->degree))
                            : INFINITY;
  for (int at = 0; at < job.count; ++at) {
    const int32_t element = selector->elements[at];
    const double closeness = 1 - selector->scales[at] / radius;
    if (closeness > 1e-6) {
      patch->elements[patch->count] = element;
      patch->scales[patch->count++] =
          kind == SIAC_WIDE_FIT
              ? closeness
              : sqrt(plan->moments[element].volume / plan->moments[patch->elements[0]].volume);
    }
  }
  sort_by_type(mesh->elements.type_of, patch->elements, patch->scales, patch->count);
  fit_frame(plan, job.vertex, patch);
  patch->terms = siac_fit_terms(plan, kind, patch->degree);
}

void siac_damp_patch(const siac_patch_plan* plan, int64_t vertex, siac_patch* patch) {
  int32_t* elements = patch->elements + patch->count;
  double* scales = patch->scales + patch->count;
  SIAC_FOR_EACH(element, plan->mesh->hats.support, vertex) {
    elements[patch->damping_count] = *element;
    scales[patch->damping_count++] = DAMPING;
  }
  sort_by_type(plan->mesh->elements.type_of, elements, scales, patch->damping_count);
}

/* Going from an element to its neighbours. */
#include "mesh/collapsed.h"
#include "mesh/location.h"
#include "mesh/vectors.h"

/* The widest gap between two elements that a walk crosses, in reference coordinates. Curved faces
 * with hanging vertices leave gaps, and so do the kinks of a surface. */
static const double WIDEST_GAP = 0.05;
enum { LONGEST_WALK = 4096 };

/* A walk at the side of an element, looking for the next. */
typedef struct crossing_search {
  const siac_unstructured* mesh;
  const double* target;
  double point[3];
  siac_location best;
  double best_progress;
} crossing_search;

/* The fraction of the way from one point in a reference cell to another that stays inside. */
static double fraction_inside(const siac_reference* cell, const double from[3], const double to[3],
                              double slack) {
  double start[SIAC_MAX_FACES] = {0};
  double end[SIAC_MAX_FACES] = {0};
  siac_reference_depths(cell, from, start);
  siac_reference_depths(cell, to, end);
  double fraction = 1;
  for (int face = 0; face < cell->faces; ++face) {
    if (end[face] < -slack) {
      fraction = fmin(fraction, fmax(start[face] + slack, 0) / (start[face] - end[face]));
    }
  }
  return fraction;
}

/* Aims from a location at the target, exactly if the element's map reaches that far. */
static void aim(const siac_element_map* map, const siac_location* from, const double target[3],
                double xi[3]) {
  memcpy(xi, from->xi, sizeof from->xi);
  if (isinf(siac_element_invert(map, target, xi))) {
    siac_follow_tangents(map, from->xi, target, xi);
  }
}

/* Prefers the neighbour in which the walk gets furthest. */
static int try_crossing(void* context, const siac_location* near, double depth) {
  crossing_search* job = context;
  const siac_elements* elements = &job->mesh->elements;
  const siac_element_map map = siac_element_map_of(elements, near->element);
  const double slack = fmax(-depth, 0) + SIAC_ON_A_SIDE;
  const int gaps = job->mesh->bent || job->mesh->nonconforming;
  if (!gaps && slack > 8 * elements->tolerance[near->element]) {
    return 0;
  }
  siac_location from = *near;
  siac_reference_clamp(map.cell, from.xi);
  double xi[3];
  aim(&map, &from, job->target, xi);
  const double progress = fraction_inside(map.cell, from.xi, xi, SIAC_ON_A_SIDE) - slack;
  const double length = siac_distance(from.xi, xi);
  /* It must lead into the element, or at least no further out of it than across the gap. */
  const int leads_in = (progress + slack) * length > 1e3 * SIAC_ON_A_SIDE ||
                       siac_reference_depth(map.cell, xi) >= -slack;
  if (leads_in && progress > job->best_progress) {
    job->best = from;
    job->best_progress = progress;
  }
  return 0;
}

static int take_if_inside(void* context, const siac_location* near, double depth) {
  (void)depth;
  *(siac_location*)context = *near;
  return 1;
}

int siac_walk(const siac_unstructured* mesh, const double point[3], siac_location* at) {
  int64_t previous = -1;
  for (int step = 0; step < LONGEST_WALK; ++step) {
    const siac_element_map map = siac_element_map_of(&mesh->elements, at->element);
    siac_location within = *at;
    if (siac_is_collapsed(&mesh->vertices, at->element) &&
        siac_seek_within(mesh, point, &within) <= SIAC_ON_A_SIDE) {
      *at = within;
      return 1;
    }
    double xi[3];
    aim(&map, at, point, xi);
    const double fraction = fraction_inside(map.cell, at->xi, xi, SIAC_ON_A_SIDE);
    double side[3];
    for (int axis = 0; axis < 3; ++axis) {
      side[axis] = at->xi[axis] + fraction * (xi[axis] - at->xi[axis]);
    }
    crossing_search job = {mesh, point, {0, 0, 0}, {-1, {0, 0, 0}}, -INFINITY};
    if (fraction < 1) {
      siac_element_point(&map, side, job.point);
      siac_visit_neighbours(mesh, at->element, job.point, WIDEST_GAP, try_crossing, &job);
    }
    if (fraction < 1 && job.best.element < 0) {
      /* The straight way between two points next to a concave wall cuts through the wall. */
      siac_visit_neighbours(mesh, at->element, point, SIAC_ON_A_SIDE, take_if_inside, &job.best);
      if (job.best.element >= 0) {
        *at = job.best;
        return 1;
      }
    }
    if (job.best.element < 0 || job.best.element == previous) {
      /* Two elements that each send the walk to the other have the point in the gap between. */
      siac_reference_clamp(map.cell, xi);
      memcpy(at->xi, xi, sizeof xi);
      return fraction == 1 || job.best.element >= 0;
    }
    previous = at->element;
    *at = job.best;
  }
  return 0;
}

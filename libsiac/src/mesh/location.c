#include "mesh/location.h"

#include "base/error.h"
#include "mesh/vectors.h"

/* How far off a flat surface a point may be, in longest edges. */
static const double OFF_FLAT = 1e-3;
/* The widest gap between two elements that a walk crosses, in reference coordinates. Curved faces
 * with hanging vertices leave gaps, and so do the kinks of a surface. */
static const double WIDEST_GAP = 0.05;
enum { LONGEST_WALK = 4096 };

static double surface_margin(const siac_unstructured* mesh) {
  return mesh->elements.dimension == 3 ? 0 : (mesh->bent ? SIAC_OFF_SURFACE : OFF_FLAT);
}

void siac_complete_point(const siac_unstructured* mesh, const double point[3], double x[3]) {
  for (int i = 0; i < 3; ++i) {
    x[i] = i < mesh->spanned_axes ? point[i] : (mesh->bounds.lower[i] + mesh->bounds.upper[i]) / 2;
  }
}

siac_status siac_location_prepare(siac_unstructured* mesh, siac_error* error) {
  if (mesh->tree.items) {
    return SIAC_OK;
  }
  siac_box_tree* tree = &mesh->tree;
  const siac_status status = siac_box_tree_reserve(tree, mesh->elements.count, error);
  if (status != SIAC_OK) {
    siac_box_tree_release(tree);
    return status;
  }
  tree->count = 0;
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    if (mesh->ring[element] <= 1) {
      tree->items[tree->count++] = (siac_box_item){
          siac_element_bounds(&mesh->elements, element, surface_margin(mesh)), element};
    }
  }
  siac_box_tree_build(tree);
  return SIAC_OK;
}

typedef struct point_search {
  const siac_unstructured* mesh;
  const double* point;
  siac_location best;
  double best_miss;
} point_search;

/* Within this of a side, a point is in the elements on both. The first in the mesh's own order then
 * holds it, so that the answer does not depend on where the search began. */
static const double ON_A_SIDE = 1e-10;

static int try_element(void* context, int64_t element) {
  point_search* job = context;
  const siac_unstructured* mesh = job->mesh;
  const siac_element_map map = siac_element_map_of(&mesh->elements, element);
  siac_location at = {element, {map.cell->centre[0], map.cell->centre[1], map.cell->centre[2]}};
  double off = siac_element_invert(&map, job->point, at.xi);
  const double depth = siac_reference_depth(map.cell, at.xi);
  if (off > 0 && isfinite(off)) {
    double shortest = 0;
    double longest = 0;
    siac_element_edges(&map, &shortest, &longest);
    off /= longest;
  }
  /* Off a convex kink, a point is above neither element. */
  const double allowed = 2 * mesh->elements.tolerance[element] + (mesh->bent ? 2 * off : 0);
  if (!(off <= surface_margin(mesh) && depth >= -allowed)) {
    return 0;
  }
  const double miss = fmax(-depth, 0) + (mesh->bent ? off : 0);
  if (miss < job->best_miss - ON_A_SIDE ||
      (miss <= job->best_miss + ON_A_SIDE &&
       siac_precedes(mesh->vertices.centre[element], mesh->vertices.centre[job->best.element]))) {
    job->best = at;
    job->best_miss = miss;
  }
  return depth > ON_A_SIDE && miss <= ON_A_SIDE;
}

int siac_find_element(const siac_unstructured* mesh, const double point[3], siac_location* at) {
  point_search job = {mesh, point, {-1, {0, 0, 0}}, INFINITY};
  if (at->element < 0 || mesh->ring[at->element] > 1 || !try_element(&job, at->element)) {
    const siac_bounding_box box = siac_bounding_box_around(point, 0);
    siac_box_tree_search(&mesh->tree, &box, try_element, &job);
  }
  *at = job.best;
  return at->element >= 0;
}

static int is_listed_before(const siac_hats* hats, int64_t element, const int32_t* end,
                            int32_t other) {
  int listed = 0;
  for (const int32_t* vertex = hats->of_element.items + hats->of_element.at[element];
       !listed && vertex < end; ++vertex) {
    listed = siac_lists_hold(&hats->of_element, other, *vertex);
  }
  return listed;
}

static double squared_distance(const double a[3], const double b[3]) {
  double way[3];
  siac_subtract(a, b, way);
  return siac_dot(way, way);
}

static double squared_radius(const siac_element_map* map, const double centre[3]) {
  double most = 0;
  for (int c = 0; c < map->cell->corners; ++c) {
    const double square = squared_distance(map->corners[c], centre);
    most = square > most ? square : most;
  }
  return most;
}

/* Where a point would be if the map were affine from a place on. */
static void follow_tangents(const siac_element_map* map, const double from[3],
                            const double point[3], double xi[3]) {
  siac_jacobian at;
  siac_element_jacobian(map, from, &at);
  double way[3];
  siac_subtract(point, map->corners[0], way);
  siac_subtract(way, at.offset, way);
  for (int axis = 0; axis < 3; ++axis) {
    xi[axis] = from[axis] + siac_dot(at.dual[axis], way);
  }
}

/* Inverting a curved map is costly. Two estimates of the inverse are cheap: from the corners alone,
 * and from the tangents nearest to that. If they agree, they are both nearly right. */
static int is_clearly_beyond(const siac_element_map* map, const double point[3], double reach) {
  siac_element_map straight = *map;
  straight.curved_terms = 0;
  double first[3] = {map->cell->centre[0], map->cell->centre[1], map->cell->centre[2]};
  if (map->curved_terms == 0 || isinf(siac_element_invert(&straight, point, first)) ||
      siac_reference_depth(map->cell, first) >= -reach) {
    return 0;
  }
  double nearest[3] = {first[0], first[1], first[2]};
  double second[3];
  siac_reference_clamp(map->cell, nearest);
  follow_tangents(map, nearest, point, second);
  return siac_reference_depth(map->cell, second) < -1.25 * reach - 3 * siac_distance(first, second);
}

void siac_visit_neighbours(const siac_unstructured* mesh, int64_t element, const double point[3],
                           double reach, siac_neighbour_visitor visit, void* context) {
  SIAC_FOR_EACH(vertex, mesh->hats.of_element, element) {
    SIAC_FOR_EACH(other, mesh->hats.support, *vertex) {
      const siac_element_map map = siac_element_map_of(&mesh->elements, *other);
      const double* centre = mesh->vertices.centre[*other];
      const double radius = squared_radius(&map, centre);
      const double margin = 1 + 4 * reach + (map.curved_terms > 0 ? 0.25 : 0);
      if (*other == element || squared_distance(point, centre) > radius * margin * margin ||
          is_listed_before(&mesh->hats, element, vertex, *other) ||
          is_clearly_beyond(&map, point, reach)) {
        continue;
      }
      siac_location near = {*other,
                            {map.cell->centre[0], map.cell->centre[1], map.cell->centre[2]}};
      const double off = siac_element_invert(&map, point, near.xi);
      /* Round a crease, a point is as far from an element as it is off its plane. */
      const double depth =
          fmin(siac_reference_depth(map.cell, near.xi), 0) - off / (2 * sqrt(radius));
      if (isfinite(off) && depth >= -reach && visit(context, &near, depth)) {
        return;
      }
    }
  }
}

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
    follow_tangents(map, from->xi, target, xi);
  }
}

/* Prefers the neighbour in which the walk gets furthest. */
static int try_crossing(void* context, const siac_location* near, double depth) {
  crossing_search* job = context;
  const siac_elements* elements = &job->mesh->elements;
  const siac_element_map map = siac_element_map_of(elements, near->element);
  const double slack = fmax(-depth, 0) + ON_A_SIDE;
  const int gaps = job->mesh->bent || job->mesh->nonconforming;
  if (!gaps && slack > 8 * elements->tolerance[near->element]) {
    return 0;
  }
  siac_location from = *near;
  siac_reference_clamp(map.cell, from.xi);
  double xi[3];
  aim(&map, &from, job->target, xi);
  const double progress = fraction_inside(map.cell, from.xi, xi, ON_A_SIDE) - slack;
  const double length = siac_distance(from.xi, xi);
  /* It must lead into the element, or at least no further out of it than across the gap. */
  const int leads_in =
      (progress + slack) * length > 1e3 * ON_A_SIDE || siac_reference_depth(map.cell, xi) >= -slack;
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
    double xi[3];
    aim(&map, at, point, xi);
    const double fraction = fraction_inside(map.cell, at->xi, xi, ON_A_SIDE);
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
      siac_visit_neighbours(mesh, at->element, point, ON_A_SIDE, take_if_inside, &job.best);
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

#include "mesh/location.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/collapsed.h"
#include "mesh/periodic.h"
#include "mesh/vectors.h"

/* How far off a flat surface a point may be, in longest edges. */
static const double OFF_FLAT = 1e-3;
/* The two sides of a gap face each other: this is the most that their normals' cosine may be. */
static const double FACING = -0.5;

static double surface_margin(const siac_unstructured* mesh) {
  return mesh->elements.dimension == 3 ? 0 : (mesh->bent ? SIAC_OFF_SURFACE : OFF_FLAT);
}

void siac_complete_point(const siac_unstructured* mesh, const double point[3], double x[3]) {
  for (int i = 0; i < 3; ++i) {
    x[i] = i < mesh->spanned_axes ? point[i] : (mesh->bounds.lower[i] + mesh->bounds.upper[i]) / 2;
  }
}

static int is_searched(const siac_unstructured* mesh, int64_t element) {
  return mesh->ring[element] <= 1 && !siac_is_image(mesh, element);
}

/* Off a bent surface, a point need not be near the element that it is found in. */
static int is_guided(const siac_unstructured* mesh, int64_t element) {
  return !mesh->bent && is_searched(mesh, element) &&
         siac_element_map_of(&mesh->elements, element).curved_terms > 0;
}

static const siac_guide* guide_of(const siac_unstructured* mesh, int64_t element) {
  return mesh->guides && is_guided(mesh, element) ? mesh->guides + element : NULL;
}

static siac_status make_guides(siac_unstructured* mesh, siac_error* error) {
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    if (is_guided(mesh, element)) {
      if (!mesh->guides) {
        mesh->guides = siac_allocate_aligned(mesh->elements.count, sizeof *mesh->guides);
      }
      if (!mesh->guides) {
        return SIAC_FAIL_MEMORY(error, "searching the mesh");
      }
      mesh->guides[element] = siac_guide_to(&mesh->elements, element);
    }
  }
  return SIAC_OK;
}

siac_status siac_location_prepare(siac_unstructured* mesh, siac_error* error) {
  if (mesh->tree.items) {
    return SIAC_OK;
  }
  SIAC_TRY(make_guides(mesh, error));
  siac_box_tree* tree = &mesh->tree;
  const siac_status status = siac_box_tree_reserve(tree, mesh->elements.count, error);
  if (status != SIAC_OK) {
    siac_box_tree_release(tree);
    return status;
  }
  tree->count = 0;
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    if (is_searched(mesh, element)) {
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

/* Of elements that are equally near, the first in the mesh's own order holds a point. So the answer
 * does not depend on where the search began. */
static void offer(point_search* job, const siac_location* at, double miss) {
  const siac_vertices* vertices = &job->mesh->vertices;
  if (miss < job->best_miss - SIAC_ON_A_SIDE ||
      (miss <= job->best_miss + SIAC_ON_A_SIDE &&
       siac_precedes(vertices->centre[at->element], vertices->centre[job->best.element]))) {
    job->best = *at;
    job->best_miss = miss;
  }
}

double siac_invert_afresh(const siac_unstructured* mesh, const double point[3], siac_location* at) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, at->element);
  const siac_guide* guide = guide_of(mesh, at->element);
  memcpy(at->xi, map.cell->centre, sizeof at->xi);
  return !guide || siac_guide_towards(guide, &map, point, at->xi)
             ? siac_element_invert(&map, point, at->xi)
             : INFINITY;
}

static int try_element(void* context, int64_t element) {
  point_search* job = context;
  const siac_unstructured* mesh = job->mesh;
  const siac_element_map map = siac_element_map_of(&mesh->elements, element);
  siac_location at = {.element = element};
  double off = siac_invert_afresh(mesh, job->point, &at);
  if (!isfinite(off)) {
    return 0;
  }
  const double depth = siac_reference_depth(map.cell, at.xi);
  if (off > 0) {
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
  offer(job, &at, miss);
  return depth > SIAC_ON_A_SIDE && miss <= SIAC_ON_A_SIDE;
}

double siac_seek_within(const siac_unstructured* mesh, const double point[3], siac_location* at) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, at->element);
  double shortest = 0;
  double longest = 0;
  siac_element_edges(&map, &shortest, &longest);
  memcpy(at->xi, map.cell->centre, sizeof at->xi);
  const double miss = siac_invert_within(&map, point, at->xi) / shortest;
  return miss <= 2 * mesh->elements.tolerance[at->element] ? miss : INFINITY;
}

/* The unit normal of the one face that a location is beyond. Returns 0 if there is not just one. */
static int way_out(const siac_unstructured* mesh, const siac_location* at, double normal[3]) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, at->element);
  double depths[SIAC_MAX_FACES] = {0};
  siac_reference_depths(map.cell, at->xi, depths);
  siac_jacobian jacobian;
  siac_element_jacobian(&map, at->xi, &jacobian);
  int count = 0;
  for (int face = 0; face < map.cell->faces; ++face) {
    if (depths[face] < -mesh->elements.tolerance[at->element]) {
      double inwards[3];
      siac_depth_gradient(map.cell, face, &jacobian, inwards);
      memset(normal, 0, sizeof inwards);
      siac_add_scaled(normal, -1 / sqrt(siac_dot(inwards, inwards)), inwards);
      ++count;
    }
  }
  return count == 1;
}

static int hangs_on(const siac_unstructured* mesh, int64_t element, int64_t host) {
  int hangs = 0;
  SIAC_FOR_EACH(vertex, mesh->vertices.corners, element) {
    const siac_host* side = siac_host_of(&mesh->hats.hosts, *vertex);
    int held = side != NULL;
    for (int i = 0; held && i < side->count; ++i) {
      held = siac_lists_hold(&mesh->vertices.corners, host, side->parents[i]);
    }
    hangs |= held;
  }
  return hangs;
}

typedef struct gap_search {
  point_search* search;
  siac_location side;
  double normal[3];
} gap_search;

static int try_other_side(void* context, const siac_location* near, double depth) {
  const gap_search* job = context;
  const siac_unstructured* mesh = job->search->mesh;
  const int is_fine = hangs_on(mesh, near->element, job->side.element);
  double normal[3] = {0, 0, 0};
  (void)depth;
  if ((is_fine || hangs_on(mesh, job->side.element, near->element)) &&
      way_out(mesh, near, normal) && siac_dot(normal, job->normal) < FACING) {
    siac_location at = is_fine ? *near : job->side;
    const siac_reference* cell = siac_element_map_of(&mesh->elements, at.element).cell;
    const double miss = -siac_reference_depth(cell, at.xi);
    siac_reference_clamp(cell, at.xi);
    offer(job->search, &at, miss);
  }
  return 0;
}

/* For a point that the quick search misses: next to a collapsed side, in a wildly curved element,
 * or in the gap at a curved face with hanging vertices. There it is moved onto the finer side. */
static int try_harder(void* context, int64_t element) {
  point_search* job = context;
  const siac_unstructured* mesh = job->mesh;
  const siac_element_map map = siac_element_map_of(&mesh->elements, element);
  const siac_guide* guide = guide_of(mesh, element);
  const int ruled_out = guide && siac_guide_rules_out(guide, &map, job->point);
  if (ruled_out && mesh->hats.hanging == 0) {
    return 0;
  }
  gap_search gap = {
      job, {element, {map.cell->centre[0], map.cell->centre[1], map.cell->centre[2]}}, {0}};
  const double off = siac_element_invert(&map, job->point, gap.side.xi);
  if (mesh->hats.hanging > 0 && !mesh->bent &&
      off <= OFF_FLAT * siac_distance(map.corners[0], mesh->vertices.centre[element]) &&
      siac_reference_depth(map.cell, gap.side.xi) >= -SIAC_HANGING_REACH &&
      way_out(mesh, &gap.side, gap.normal)) {
    siac_visit_neighbours(mesh, element, job->point, 2 * SIAC_HANGING_REACH, try_other_side, &gap);
  }
  if (!ruled_out &&
      (isinf(off) || map.curved_terms > 0 || siac_is_collapsed(&mesh->vertices, element))) {
    siac_location at = {element, {0, 0, 0}};
    const double miss = siac_seek_within(mesh, job->point, &at);
    if (isfinite(miss)) {
      offer(job, &at, miss);
    }
  }
  return 0;
}

int siac_find_element(const siac_unstructured* mesh, const double point[3], siac_location* at) {
  double x[3] = {point[0], point[1], point[2]};
  siac_wrap_point(mesh, x);
  point_search job = {mesh, x, {-1, {0, 0, 0}}, INFINITY};
  if (at->element < 0 || !is_searched(mesh, at->element) || !try_element(&job, at->element)) {
    const siac_bounding_box box = siac_bounding_box_around(x, 0);
    siac_box_tree_search(&mesh->tree, &box, try_element, &job);
    if (job.best.element < 0) {
      siac_box_tree_search(&mesh->tree, &box, try_harder, &job);
    }
  }
  *at = job.best;
  return at->element >= 0;
}

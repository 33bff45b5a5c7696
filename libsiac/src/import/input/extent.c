#include "import/input/extent.h"

#include "base/collectives.h"
#include "mesh/element_points.h"
#include "mesh/vectors.h"

/* Of the diagonal: the thickness of a mesh that lies along x, or along x and y. */
static const double THIN = 1e-7;
enum { BULGE_PARTS = 4 };

typedef struct rank_extent {
  siac_bounding_box bounds;
  double count;
  double direction[3]; /* the first element's tangent or normal */
  double tolerance;    /* of that, as an angle */
} rank_extent;

/* Along the first axes; an element of a flat mesh leaves the others by its tolerance. */
static int holds(const siac_bounding_box* outer, const siac_bounding_box* inner, int axes) {
  int held = 1;
  for (int i = 0; i < 3; ++i) {
    const double size = inner->upper[i] - inner->lower[i];
    held &= (outer->lower[i] <= inner->lower[i] && inner->upper[i] <= outer->upper[i]) ||
            (i >= axes && size <= 1e-4 * (inner->upper[0] - inner->lower[0]));
  }
  return held;
}

static void add_bulge(const siac_element_map* map, siac_bounding_box* bounds) {
  enum { MOST = (BULGE_PARTS + 1) * (BULGE_PARTS + 1) * (BULGE_PARTS + 1) };
  int lattice[MOST][3];
  double xi[MOST][3];
  double x[MOST][3];
  const int count = (int)siac_reference_lattice(
      map->cell, (int[3]){BULGE_PARTS, BULGE_PARTS, BULGE_PARTS}, lattice);
  for (int point = 0; point < count; ++point) {
    for (int axis = 0; axis < 3; ++axis) {
      xi[point][axis] = (double)lattice[point][axis] / BULGE_PARTS;
    }
  }
  siac_element_points(map, count, xi, x);
  for (int point = 0; point < count; ++point) {
    const siac_bounding_box at = siac_bounding_box_around(x[point], 0);
    siac_bounding_box_join(bounds, &at);
  }
}

static rank_extent measure_own(const siac_elements* own) {
  rank_extent extent = {siac_bounding_box_empty(), (double)own->count, {0, 0, 0}, 0};
  for (int64_t element = 0; element < own->count; ++element) {
    const siac_element_map map = siac_element_map_of(own, element);
    for (int c = 0; c < map.cell->corners; ++c) {
      const siac_bounding_box at = siac_bounding_box_around(map.corners[c], 0);
      siac_bounding_box_join(&extent.bounds, &at);
    }
  }
  for (int64_t element = 0; element < own->count; ++element) {
    const siac_element_map map = siac_element_map_of(own, element);
    if (map.curved_terms > 0) {
      const siac_bounding_box box = siac_element_bounds(own, element, 0);
      if (!holds(&extent.bounds, &box, own->dimension)) {
        add_bulge(&map, &extent.bounds);
      }
    }
  }
  if (own->count > 0 && own->dimension < 3) {
    const siac_element_map map = siac_element_map_of(own, 0);
    siac_jacobian at;
    siac_element_jacobian(&map, map.cell->centre, &at);
    double normal[3];
    siac_cross(at.tangent[0], at.tangent[1], normal);
    siac_add_scaled(extent.direction, 1 / at.measure, own->dimension == 1 ? at.tangent[0] : normal);
    extent.tolerance = own->tolerance[0];
  }
  return extent;
}

static int leaves_plane(const siac_elements* own, int64_t element, const rank_extent* plane) {
  const siac_element_map map = siac_element_map_of(own, element);
  double longest = 0;
  double furthest = 0;
  for (int term = 1; term < map.cell->corners + map.curved_terms; ++term) {
    double vector[3];
    double across[3];
    siac_subtract(map.corners[term], term < map.cell->corners ? map.corners[0] : (double[3]){0},
                  vector);
    siac_cross(vector, plane->direction, across);
    longest = fmax(longest, sqrt(siac_dot(vector, vector)));
    furthest = fmax(furthest, own->dimension == 1 ? sqrt(siac_dot(across, across))
                                                  : fabs(siac_dot(vector, plane->direction)));
  }
  return furthest > 4 * (own->tolerance[element] + plane->tolerance) * longest;
}

/* The direction is that of the first rank with elements. */
static void join_extents(void* lower, const void* higher, size_t size) {
  rank_extent* all = lower;
  const rank_extent* part = higher;
  if (all->count == 0) {
    memcpy(all, part, size);
  } else {
    all->count += part->count;
    siac_bounding_box_join(&all->bounds, &part->bounds);
  }
}

siac_status siac_measure_extent(siac_call* call, const siac_elements* own,
                                siac_unstructured* mesh) {
  rank_extent all = measure_own(own);
  SIAC_TRY(siac_reduce(call, &all, sizeof all, join_extents));
  mesh->bounds = all.bounds;
  mesh->total = (int64_t)all.count;
  const double thin = THIN * siac_distance(mesh->bounds.lower, mesh->bounds.upper);
  mesh->spanned_axes = 3;
  while (mesh->spanned_axes > own->dimension &&
         mesh->bounds.upper[mesh->spanned_axes - 1] - mesh->bounds.lower[mesh->spanned_axes - 1] <=
             thin) {
    --mesh->spanned_axes;
  }
  mesh->bent = 0;
  for (int64_t element = 0;
       !mesh->bent && mesh->spanned_axes > own->dimension && element < own->count; ++element) {
    mesh->bent = leaves_plane(own, element, &all);
  }
  SIAC_TRY(siac_reduce_any(call, &mesh->bent));
  const double side = siac_dot(all.direction, (double[3]){0.01, 0.1, 1}) < 0 ? -1 : 1;
  memset(mesh->normal, 0, sizeof mesh->normal);
  siac_add_scaled(mesh->normal, own->dimension == 2 && !mesh->bent ? side : 0, all.direction);
  return SIAC_OK;
}

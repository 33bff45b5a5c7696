#include "import/recovery/pattern.h"

#include "base/error.h"
#include "base/memory.h"
#include "import/recovery/corners.h"
#include "mesh/elements.h"
#include "mesh/vectors.h"

/* A point is at a node if it is so much nearer to that than to any other. */
static const double CLEARLY_NEARER = 0.5;
enum { NO_POINT = UINT16_MAX };

typedef struct point_cloud {
  int count;
  double (*points)[3];
  double (*xi)[3]; /* under the map of the corners that are being tried */
  int corners[SIAC_MAX_CORNERS];
} point_cloud;

/* A pyramid takes the map of a hexahedron whose top is its apex. */
static int map_to_reference(const point_cloud* cloud, siac_cell_shape shape) {
  const int pyramid = shape == SIAC_CELL_PYRAMID;
  double corners[SIAC_MAX_CORNERS][3];
  const siac_element_map map = {siac_reference_of(pyramid ? SIAC_CELL_HEXAHEDRON : shape), corners,
                                0, NULL};
  for (int c = 0; c < map.cell->corners; ++c) {
    memcpy(corners[c], cloud->points[cloud->corners[pyramid && c > 4 ? 4 : c]], sizeof *corners);
  }
  int found = 1;
  for (int point = 0; found && point < cloud->count; ++point) {
    memcpy(cloud->xi[point], map.cell->centre, sizeof *cloud->xi);
    if (pyramid && point == cloud->corners[4]) {
      cloud->xi[point][2] = 1;
    } else {
      found = isfinite(siac_element_invert(&map, cloud->points[point], cloud->xi[point]));
    }
  }
  return found;
}

static int match_nodes(const point_cloud* cloud, const siac_node_set* set, siac_pattern* pattern) {
  memset(pattern->point_at, 0xFF, (size_t)cloud->count * sizeof *pattern->point_at);
  for (int point = 0; point < cloud->count; ++point) {
    int nearest = 0;
    double least[2] = {INFINITY, INFINITY};
    for (int node = 0; node < cloud->count; ++node) {
      const double distance = siac_distance(cloud->xi[point], set->position[node]);
      nearest = distance < least[0] ? node : nearest;
      least[1] = fmin(least[1], fmax(least[0], distance));
      least[0] = fmin(least[0], distance);
    }
    if (!(least[0] < CLEARLY_NEARER * least[1]) || pattern->point_at[nearest] != NO_POINT) {
      return 0;
    }
    pattern->point_at[nearest] = (uint16_t)point;
  }
  return 1;
}

static siac_status try_key(const point_cloud* cloud, const siac_node_key* key,
                           siac_pattern* pattern, siac_error* error) {
  siac_node_set set;
  const siac_status status = siac_node_set_create(key, &set, error);
  for (siac_family family = 0; status == SIAC_OK && !pattern->parts && family < SIAC_FAMILY_GAUSS;
       ++family) {
    siac_node_set_place(&set, family);
    pattern->parts = match_nodes(cloud, &set, pattern);
    pattern->key = *key;
  }
  siac_node_set_release(&set);
  return status;
}

/* Each square layer of the lattice is cut along one diagonal, whose points both halves get. */
static int split_pyramid(const point_cloud* cloud, siac_pattern* pattern) {
  int order = 1;
  while (siac_cell_nodes(SIAC_CELL_PYRAMID, order) < cloud->count) {
    ++order;
  }
  pattern->key = siac_node_key_of(SIAC_CELL_TETRAHEDRON, order);
  const int count = pattern->key.count;
  if (siac_cell_nodes(SIAC_CELL_PYRAMID, order) != cloud->count || count > SIAC_MAX_DENSE_NODES) {
    return 0;
  }
  int lattice[SIAC_MAX_DENSE_NODES][3];
  siac_node_key_lattice(&pattern->key, lattice);
  memset(pattern->point_at, 0xFF, 2 * (size_t)count * sizeof *pattern->point_at);
  for (int point = 0; point < cloud->count; ++point) {
    const double* xi = cloud->xi[point];
    const int k = (int)lround(xi[2] * order);
    const int i = (int)lround(xi[0] * (order - k));
    const int j = (int)lround(xi[1] * (order - k));
    for (int half = i < j; half <= (i <= j); ++half) {
      const int node =
          siac_lattice_search(count, lattice, half ? (int[3]){i, j - i, k} : (int[3]){i - j, j, k});
      if (node < 0 || pattern->point_at[half * count + node] != NO_POINT) {
        return 0;
      }
      pattern->point_at[half * count + node] = (uint16_t)point;
    }
  }
  return 2;
}

static siac_status try_shape(const point_cloud* cloud, siac_cell_shape shape, siac_pattern* pattern,
                             siac_error* error) {
  if (shape == SIAC_CELL_PYRAMID) {
    pattern->parts = split_pyramid(cloud, pattern);
    return SIAC_OK;
  }
  siac_node_key key = {shape, {0, 0, 0}, cloud->count};
  while (!pattern->parts && siac_node_key_advance(&key)) {
    SIAC_TRY(try_key(cloud, &key, pattern, error));
  }
  return SIAC_OK;
}

siac_status siac_pattern_find(const siac_cells* cells, const uint32_t* points, int count,
                              int dimension, const siac_node_key* key, siac_pattern* pattern,
                              siac_error* error) {
  pattern->parts = 0;
  point_cloud cloud = {.count = count,
                       .points = siac_allocate_zeroed(2 * (int64_t)count, sizeof *cloud.points)};
  if (!cloud.points) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  cloud.xi = cloud.points + count;
  for (int point = 0; point < count; ++point) {
    siac_cells_position(cells, points[point], cloud.points[point]);
  }
  const siac_extremes extremes = siac_find_extremes(dimension, count, cloud.points);
  siac_status status = SIAC_OK;
  for (siac_cell_shape shape = 0; status == SIAC_OK && !pattern->parts && shape < SIAC_CELL_OTHER;
       ++shape) {
    if ((key ? key->shape == (int)shape : siac_cell_dimension(shape) == dimension) &&
        siac_order_corners(&extremes, shape, cloud.corners) && map_to_reference(&cloud, shape)) {
      status =
          key ? try_key(&cloud, key, pattern, error) : try_shape(&cloud, shape, pattern, error);
    }
  }
  free(cloud.points);
  return status;
}

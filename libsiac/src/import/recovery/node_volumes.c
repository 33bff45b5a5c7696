#include "import/recovery/node_volumes.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/vectors.h"

#include <string.h>

static const double LEAST_VOLUME = 0.01; /* of the mean */

/* The tangent of a line, the normal of a surface, or a volume along z. */
static void span_at(int dimension, double (*x)[3], const siac_node_corner* corner, double span[3]) {
  double edges[3][3] = {{0}};
  for (int axis = 0; axis < dimension; ++axis) {
    siac_subtract(x[corner->next[axis]], x[corner->node], edges[axis]);
  }
  siac_cross(edges[0], edges[1], span);
  if (dimension == 1) {
    memcpy(span, edges[0], sizeof *edges);
  } else if (dimension == 3) {
    span[2] = siac_dot(span, edges[2]);
    span[0] = span[1] = 0;
  }
}

static int find_next(const siac_node_set* set, int node, int axis, int step) {
  int next = -1;
  for (int side = 0; next < 0 && side < 2; ++side, step = -step) {
    int place[3];
    memcpy(place, set->lattice[node], sizeof place);
    place[axis] += step;
    next = siac_lattice_search(set->key.count, set->lattice, place);
  }
  return next;
}

siac_status siac_node_volumes_create(const siac_node_set* set, siac_node_volumes* volumes,
                                     siac_error* error) {
  const int dimension = set->modes.cell->dimension;
  /* Between a simplex's upright cells lie others that point backwards. */
  const int ways = set->modes.cell->simplex_axes > 1 ? 2 : 1;
  *volumes = (siac_node_volumes){
      set, 0, siac_allocate_zeroed(ways * set->key.count, sizeof *volumes->corners)};
  if (!volumes->corners) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  for (int i = 0; i < ways * set->key.count; ++i) {
    siac_node_corner corner = {.node = i / ways};
    int complete = 1;
    for (int axis = 0; axis < dimension; ++axis) {
      corner.next[axis] = find_next(set, corner.node, axis, i % ways ? -1 : 1);
      complete &= corner.next[axis] >= 0;
    }
    if (complete) {
      double span[3];
      span_at(dimension, set->position, &corner, span);
      corner.scale = 1 / span[dimension == 1 ? 0 : 2];
      volumes->corners[volumes->count] = corner;
      volumes->count += isfinite(corner.scale) != 0;
    }
  }
  return SIAC_OK;
}

int siac_nodes_may_fold(const siac_node_volumes* volumes, const siac_cells* cells,
                        const uint32_t* nodes) {
  double x[SIAC_MAX_ELEMENT_NODES][3];
  double spans[SIAC_MAX_ELEMENT_NODES][3];
  for (int node = 0; node < volumes->set->key.count; ++node) {
    siac_cells_position(cells, nodes[node], x[node]);
  }
  double sum[3] = {0, 0, 0};
  for (int i = 0; i < volumes->count; ++i) {
    span_at(volumes->set->modes.cell->dimension, x, volumes->corners + i, spans[i]);
    siac_add_scaled(sum, volumes->corners[i].scale, spans[i]);
  }
  /* Its direction alone, since the square of a tiny volume would vanish. */
  const double size = hypot(hypot(sum[0], sum[1]), sum[2]);
  const double direction[3] = {sum[0] / size, sum[1] / size, sum[2] / size};
  const double limit = LEAST_VOLUME * size / volumes->count;
  int folds = 0;
  for (int i = 0; i < volumes->count; ++i) {
    folds |= !(volumes->corners[i].scale * siac_dot(spans[i], direction) > limit);
  }
  return folds;
}

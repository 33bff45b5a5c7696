/* Separable maps: an operator along each axis. */
#ifndef SIAC_SEPARABLE_ENGINE_MAPS_H
#define SIAC_SEPARABLE_ENGINE_MAPS_H

#include "filter/quantities.h"
#include "filter/separable/operator/operator.h"

enum { SIAC_MAX_MAPS = SIAC_MAX_PARTIALS };

/* Maps with the same input nodes, the same output nodes, and groups of the same nodes. Each may
 * read just the first few dofs of a node. */
typedef struct siac_maps {
  int count;
  const siac_operator* along[SIAC_MAX_MAPS][3];
} siac_maps;

/* Those of the maps whose bit is set. */
static inline siac_maps siac_maps_chosen(const siac_maps* maps, unsigned bits) {
  siac_maps chosen = {0};
  for (int map = 0; map < maps->count; ++map) {
    if (bits >> map & 1) {
      memcpy(chosen.along[chosen.count++], maps->along[map], sizeof maps->along[map]);
    }
  }
  return chosen;
}

/* The most nodes in any window along an axis. */
static inline int siac_maps_widest(const siac_maps* maps, int axis) {
  int64_t widest = 0;
  for (int s = 0; s < maps->count; ++s) {
    widest = siac_max(widest, maps->along[s][axis]->widest);
  }
  return (int)widest;
}

/* The input nodes that any of the maps reads for some groups along an axis. */
static inline siac_range siac_maps_window(const siac_maps* maps, int axis, siac_range groups) {
  siac_range window = {0, 0};
  for (int s = 0; s < maps->count; ++s) {
    window = siac_range_union(window, siac_operator_window(maps->along[s][axis], groups));
  }
  return window;
}

/* How many of the latest input nodes one map must keep, if nodes arrive in order and groups are
 * mapped `batch` at a time as soon as all the maps can. Near a wall, a window may begin before, or
 * end after, that of a later group. */
static inline int64_t siac_maps_depth(const siac_maps* maps, int map, int axis, siac_range groups,
                                      int batch) {
  int64_t depth = 1;
  int64_t end = INT64_MIN;
  for (int64_t first = groups.first; first < groups.end; first += batch) {
    const siac_range some = {first, siac_min(first + batch, groups.end)};
    end = siac_max(end, siac_maps_window(maps, axis, some).end);
    depth = siac_max(depth, end - siac_operator_window(maps->along[map][axis], some).first);
  }
  return depth;
}

#endif

/* Blending several maps' results into one, node by node and component by component. */
#ifndef SIAC_SEPARABLE_ENGINE_BLEND_H
#define SIAC_SEPARABLE_ENGINE_BLEND_H

#include "filter/separable/engine/maps.h"
#include "filter/separable/simd/loops.h"

/* The pass's maps, in order. */
enum { SIAC_PREFERRED_MAP, SIAC_FALLBACK_MAP, SIAC_BLENDED_MAPS };

/* One component of one node's result. */
typedef struct siac_node_result {
  int component;
  int64_t node[3];
  double* dofs;
  int64_t strides[3];
  const siac_loops* loops;
} siac_node_result;

/* With P and F those maps' results, and W that of the wall map, a node gets
 *     weight ((1 - wall_share) P + wall_share W) + (1 - weight) F,
 * which `limit` may then change if the node is bounded. Each array is [component][z][y][x] over the
 * box of nodes. All but `weight` may be null, which means zeros. */
typedef struct siac_blend {
  siac_range nodes[3];
  int components;
  double* weight;
  double* wall_share;
  siac_maps wall_map;
  siac_range interior[3]; /* the wall's share is 0 within this box */
  unsigned char* is_bounded;
  void (*limit)(const void* context, const siac_node_result* result); /* from many threads */
  const void* context;
} siac_blend;

/* A bit for each map that some nodes need, and one more if any of them is bounded. Whole groups are
 * computed, so the nodes may overhang the blend's box; the overhang is unused. */
enum { SIAC_BOUNDED = 1 << SIAC_BLENDED_MAPS };
unsigned siac_blend_needs(const siac_blend* blend, const siac_range nodes[3]);

/* Whether those needs are just one map's result, as it is. */
static inline int siac_needs_one_map(unsigned needs) {
  return (needs & (needs - 1)) == 0;
}

/* Blends the results that `needs` names into the first of them. They are in order, laid out alike,
 * and hold one row of nodes in each of some layers. `dofs` are a node's, and `scratch` is as long
 * as a line. */
void siac_blend_blocks(const siac_blend* blend, unsigned needs, const siac_range nodes[3],
                       const int dofs[3], const siac_loops* loops, double* scratch,
                       const siac_lines* results);

#endif

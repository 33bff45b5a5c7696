/* A blend's wall map, computed only in the slabs of a tile that lie beside walls. Each slab has a
 * filter stage of its own, which runs in step with the tile's. */
#ifndef SIAC_SEPARABLE_ENGINE_WALL_SLABS_H
#define SIAC_SEPARABLE_ENGINE_WALL_SLABS_H

#include "filter/separable/engine/blend.h"
#include "filter/separable/engine/filter_stage.h"

typedef struct siac_wall_slab {
  siac_range nodes[3];
  siac_filter_stage stage;
} siac_wall_slab;

typedef struct siac_wall_slabs {
  const siac_blend* blend;
  int count;
  siac_wall_slab slabs[6];
} siac_wall_slabs;

/* Finds the slabs of some nodes in which the wall map has a share. `main` is the tile's stage. */
void siac_wall_slabs_lay_out(siac_wall_slabs* walls, const siac_blend* blend,
                             const siac_filter_stage* main, const siac_range nodes[3],
                             siac_arena* arena);

/* As siac_filter_stage_read_for(). */
void siac_wall_slabs_read_for(siac_wall_slabs* walls, siac_range layers);

/* Gives the wall map its share of the preferred map's block, for one row in each of those layers.
 */
void siac_wall_slabs_mix(siac_wall_slabs* walls, int64_t y, siac_range layers,
                         const siac_lines* block);

#endif

/* Cutting a pass into tiles, and running one. */
#ifndef SIAC_SEPARABLE_ENGINE_TILE_H
#define SIAC_SEPARABLE_ENGINE_TILE_H

#include "filter/separable/engine/arena.h"
#include "filter/separable/engine/pass.h"

/* tiling.c */

typedef struct siac_tiling {
  int64_t parts[3];
  int64_t groups[3]; /* in each part but the last */
  int64_t tiles_in_task;
} siac_tiling;

siac_tiling siac_tiling_choose(const siac_pass* pass, int threads);
void siac_tiling_tile(const siac_tiling* tiling, const siac_pass* pass, int64_t index,
                      siac_range tile[3]);

/* tile.c */

/* Returns 0 if memory runs out. Call the loops' end_streaming afterwards. */
int siac_tile_run(const siac_pass* pass, const siac_range tile[3], const siac_loops* loops,
                  siac_scratch* scratch);

#endif

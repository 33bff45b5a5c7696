/* Cutting a pass into tiles: small enough to stay in cache, large enough that little of the input
 * is read twice for their halos, and enough of them for the threads. */
#ifndef SIAC_SEPARABLE_ENGINE_TILING_H
#define SIAC_SEPARABLE_ENGINE_TILING_H

#include "filter/separable/engine/pass.h"

typedef struct siac_tiling {
  int64_t parts[3];
  int64_t groups[3]; /* in each part but the last */
  int64_t tiles_in_task;
} siac_tiling;

siac_tiling siac_tiling_choose(const siac_pass* pass, int threads);
void siac_tiling_tile(const siac_tiling* tiling, const siac_pass* pass, int64_t index,
                      siac_range tile[3]);

#endif

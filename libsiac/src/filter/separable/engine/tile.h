/* One tile on its way from the input to the consumer. */
#ifndef SIAC_SEPARABLE_ENGINE_TILE_H
#define SIAC_SEPARABLE_ENGINE_TILE_H

#include "filter/separable/engine/arena.h"
#include "filter/separable/engine/pass.h"

/* Returns 0 if memory runs out. Call the loops' end_streaming afterwards. */
int siac_tile_run(const siac_pass* pass, const siac_range tile[3], const siac_loops* loops,
                  siac_scratch* scratch);

#endif

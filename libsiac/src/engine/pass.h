/* The engine: one threaded pass of separable maps over a box of output sites. */
#ifndef SIAC_ENGINE_PASS_H
#define SIAC_ENGINE_PASS_H

#include "engine/bank.h"
#include "engine/source.h"

/* Each map's output for sites `x` of one row. */
typedef struct siac_strips {
  siac_range x;
  int64_t y;
  int64_t z;
  siac_rows maps[SIAC_MAX_MAPS];
  const siac_loops* loops;
} siac_strips;

typedef struct siac_pass {
  const siac_source* source;
  /* An optional step between the source and `maps`. With `shares` it has two maps, blended site
   * by site: that share of the first, and the rest of the second. */
  siac_maps jets;
  const siac_source* shares;
  siac_maps maps;
  siac_range outputs[3];
  int sites_per_element; /* of the outputs, to size the tiles */
  /* Called from many threads, once for each output site. */
  void (*consume)(const void* context, const siac_strips* strips);
  const void* context;
} siac_pass;

/* Takes an adopted execution. */
siac_status siac_pass_run(const siac_pass* pass, const siac_execution* execution,
                          siac_error* error);

/* tiling.c */

typedef struct siac_tiling {
  int64_t parts[3];
} siac_tiling;

siac_tiling siac_tiling_choose(const siac_pass* pass, int threads);
void siac_tiling_tile(const siac_tiling* tiling, const siac_pass* pass, int64_t index,
                      siac_range tile[3]);

#endif

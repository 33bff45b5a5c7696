/* The engine: one threaded pass of separable maps over a box of output sites. */
#ifndef SIAC_SEPARABLE_ENGINE_PASS_H
#define SIAC_SEPARABLE_ENGINE_PASS_H

#include "filter/separable/engine/maps.h"
#include "filter/separable/engine/source.h"

/* Each map's output for sites `x` of one row. */
typedef struct siac_strips {
  siac_range x;
  int64_t y;
  int64_t z;
  siac_rows maps[SIAC_MAX_MAPS];
  const siac_loops* loops;
} siac_strips;

/* One number for each site of a box. */
typedef struct siac_output_array {
  void* data;
  siac_type type;
  siac_range sites[3];
} siac_output_array;

typedef struct siac_pass {
  const siac_source* source;
  /* With `shares` there are two maps, blended into one site by site: that share of the first, and
   * the rest of the second. */
  siac_maps maps;
  const siac_source* shares;
  /* An optional second step, which interpolates that one result. */
  siac_maps interpolation;
  siac_range outputs[3];
  int sites_per_element; /* of the outputs, to size the tiles */
  /* Called from many threads, once for each output site. */
  void (*consume)(const void* context, const siac_strips* strips);
  const void* context;
  /* If the consumer does nothing but store one interpolated value, where it would. The engine may
   * then store it instead. */
  void* values;
  siac_type value_type;
} siac_pass;

/* Takes an adopted execution. */
siac_status siac_pass_run(const siac_pass* pass, const siac_execution* execution,
                          siac_error* error);

/* The maps that give the outputs. */
static inline const siac_maps* siac_pass_last_maps(const siac_pass* pass) {
  return pass->interpolation.count > 0 ? &pass->interpolation : &pass->maps;
}

/* How many results the consumer gets. */
static inline int siac_pass_result_count(const siac_pass* pass) {
  return pass->shares && pass->interpolation.count == 0 ? 1 : siac_pass_last_maps(pass)->count;
}

#endif

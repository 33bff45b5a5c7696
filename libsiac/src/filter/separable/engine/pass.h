/* What the engine is asked for: separable maps over a box of output nodes. */
#ifndef SIAC_SEPARABLE_ENGINE_PASS_H
#define SIAC_SEPARABLE_ENGINE_PASS_H

#include "filter/separable/engine/blend.h"
#include "filter/separable/engine/input.h"
#include "filter/separable/engine/maps.h"

/* Each map's output for nodes `x` of one row. */
typedef struct siac_row_view {
  siac_range x;
  int64_t y;
  int64_t z;
  siac_lines maps[SIAC_MAX_MAPS];
  const siac_loops* loops;
} siac_row_view;

/* One number for each node of a box. */
typedef struct siac_output_array {
  void* data;
  siac_type type;
  siac_range nodes[3];
} siac_output_array;

typedef struct siac_pass {
  const siac_input_array* input;
  siac_maps maps;
  const siac_blend* blend; /* if not null, makes one result of those maps' */
  /* An optional second step, which interpolates that one result. */
  siac_maps interpolation;
  siac_range outputs[3];
  int nodes_per_element; /* of the outputs, to size the tiles */
  /* Called from many threads, once for each output node. */
  void (*consume)(const void* context, const siac_row_view* view);
  const void* context;
  /* If the consumer does nothing but store one interpolated value, where it would. The engine may
   * then store it instead. */
  siac_output_array values;
} siac_pass;

/* The maps that give the outputs. */
static inline const siac_maps* siac_pass_last_maps(const siac_pass* pass) {
  return pass->interpolation.count > 0 ? &pass->interpolation : &pass->maps;
}

/* How many results the consumer gets. */
static inline int siac_pass_result_count(const siac_pass* pass) {
  return pass->blend && pass->interpolation.count == 0 ? 1 : siac_pass_last_maps(pass)->count;
}

#endif

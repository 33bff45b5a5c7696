/* A tile's second stage: separable maps with narrow windows, from blocks of jets to samples.
 *
 * A block goes through all three axes while it is in cache. Only the last few rows, and the last
 * layers of a batch, are kept for the blocks that follow. */
#ifndef SIAC_SEPARABLE_ENGINE_SAMPLER_H
#define SIAC_SEPARABLE_ENGINE_SAMPLER_H

#include "filter/separable/engine/apply.h"
#include "filter/separable/engine/pass.h"

/* Takes each map's output for a group along y and some along z. */
typedef void (*siac_block_sink)(void* context, const siac_lines* blocks, int64_t y_group,
                                siac_range z_groups);

typedef struct siac_sampler_buffers {
  double* rows;   /* [y][layer][z dof][y dof][line] */
  double* layers; /* [layer][y group, and a spare][z dof][y row][line] */
  double* block;  /* [z row][y row][line] */
} siac_sampler_buffers;

typedef struct siac_sampler {
  siac_applier* applier;
  const siac_maps* maps;
  int components;
  siac_block_sink sink;
  void* sink_context;
  const siac_output_array* array; /* if not null, takes the place of the sink */
  const siac_range* tile;
  siac_range groups[3];
  siac_range inputs[3];
  int64_t depths[3]; /* the rows and the layers kept */
  int64_t width;
  int64_t line; /* [component][x] */
  int64_t row_size;
  int64_t block_stride; /* between z dofs or rows in `layers` and `block` */
  siac_range layers;    /* of the batch under way */
  siac_range z_groups;  /* that it completes */
  int64_t next_y_group;
  siac_sampler_buffers buffers[SIAC_MAX_MAPS];
} siac_sampler;

/* Prepares a sampler whose members up to `tile` are set for batches of at most this many layers. */
void siac_sampler_lay_out(siac_sampler* sampler, int batch, siac_arena* arena);

/* Batches of layers must come in order, and so must the rows in each. */
void siac_sampler_start_batch(siac_sampler* sampler, siac_range layers);
void siac_sampler_put_row(siac_sampler* sampler, const siac_lines* jets, int64_t y);

#endif

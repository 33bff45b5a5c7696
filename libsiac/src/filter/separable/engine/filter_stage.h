/* A tile's first stage: separable maps with wide windows, streamed from the input.
 *
 * Each row of nodes is mapped along x as it is read, and each finished layer along y, into a ring
 * of the layers that the map along z still needs. So nothing larger than a few layers of a tile is
 * ever stored. The stage feeds several such maps from one reading. */
#ifndef SIAC_SEPARABLE_ENGINE_FILTER_STAGE_H
#define SIAC_SEPARABLE_ENGINE_FILTER_STAGE_H

#include "filter/separable/engine/apply.h"
#include "filter/separable/engine/input.h"

/* One map's buffers, each indexed [z dof][y][y dof][component][x dof][x]. */
typedef struct siac_map_buffers {
  const siac_operator* const* along;
  siac_range inputs[3];
  int64_t width; /* of a line along x */
  double* mapped_along_x;
  int64_t mapped_stride; /* between z dofs, as are the other strides */
  double* ring;
  int64_t ring_stride;
  int64_t ring_depth;
  double* block;
  int64_t block_stride;
} siac_map_buffers;

typedef struct siac_filter_stage {
  siac_applier* applier;
  const siac_input_array* input;
  siac_maps maps;
  siac_map_buffers buffers[SIAC_MAX_MAPS];
  siac_range groups[3];
  siac_range inputs[3];
  int64_t next_layer;
  siac_lines row;  /* the one just read */
  double* scratch; /* see siac_input_read_row */
} siac_filter_stage;

/* How many groups along z are mapped together. Reading a deep ring is slower than the arithmetic
 * on it, so each reading serves several. */
enum { SIAC_BATCH = 4 };

/* Prepares a filter stage whose members up to `maps` are set for a tile of output nodes. */
void siac_filter_stage_lay_out(siac_filter_stage* stage, const siac_range outputs[3],
                               siac_arena* arena);

/* Reads the layers that a batch of groups along z needs. Batches must come in order. */
void siac_filter_stage_read_for(siac_filter_stage* stage, siac_range batch);

/* One map's output for that batch and a group along y. Valid, and the caller's to change, until
 * that map's next block. */
siac_lines siac_filter_stage_block(siac_filter_stage* stage, int map, int64_t y_group,
                                   siac_range batch);

#endif

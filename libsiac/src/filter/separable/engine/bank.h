/* Separable maps of a source, streamed through one tile.
 *
 * Each row of sites is mapped along x as it is read, and each finished layer along y, into a ring
 * of the layers that the map along z still needs. So nothing larger than a few layers of a tile is
 * ever stored. A bank feeds several such maps from one reading. */
#ifndef SIAC_SEPARABLE_ENGINE_BANK_H
#define SIAC_SEPARABLE_ENGINE_BANK_H

#include "filter/separable/engine/apply.h"
#include "filter/separable/engine/source.h"

/* One map's buffers, each indexed [z slot][y][y slot][component][x slot][x]. */
typedef struct siac_stage {
  const siac_operator* const* along;
  siac_range inputs[3];
  int64_t width; /* of a line along x */
  double* mapped_along_x;
  int64_t mapped_stride; /* between z slots, as are the other strides */
  double* ring;
  int64_t ring_stride;
  int64_t ring_depth;
  double* block;
  int64_t block_stride;
} siac_stage;

typedef struct siac_bank {
  siac_applier* applier;
  const siac_source* source;
  siac_maps maps;
  siac_stage stages[SIAC_MAX_MAPS];
  siac_range groups[3];
  siac_range inputs[3];
  int64_t next_layer;
  siac_rows row; /* the one just read */
  double* room;  /* see siac_source_read_row */
} siac_bank;

/* How many groups along z are mapped together. Reading a deep ring is slower than the arithmetic
 * on it, so each reading serves several. */
enum { SIAC_BATCH = 4 };

/* Prepares a bank whose members up to `maps` are set for a tile of output sites. */
void siac_bank_lay_out(siac_bank* bank, const siac_range outputs[3], siac_arena* arena);

/* Reads the layers that a batch of groups along z needs. Batches must come in order. */
void siac_bank_read_for(siac_bank* bank, siac_range batch);

/* One map's output for that batch and a group along y. Valid, and the caller's to change, until
 * that map's next block. */
siac_rows siac_bank_block(siac_bank* bank, int map, int64_t y_group, siac_range batch);

#endif

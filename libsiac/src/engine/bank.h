/* Separable maps, streamed through one tile.
 *
 * Input arrives a row of sites at a time. Each row is mapped along x at once, and each finished
 * layer along y, into a ring of the layers that the map along z still needs. So nothing larger
 * than a few layers of a tile is ever stored. A bank feeds several such maps from one input. */
#ifndef SIAC_ENGINE_BANK_H
#define SIAC_ENGINE_BANK_H

#include "engine/arena.h"
#include "simd/loops.h"

/* A field, its gradient and its Hessian. */
enum { SIAC_MAX_MAPS = 10 };

/* The maps of a bank have the same input and output sites, and the same groups along z. */
typedef struct siac_maps {
  int count;
  const siac_operator* along[SIAC_MAX_MAPS][3];
} siac_maps;

/* How many groups along z to map together. Reading a deep ring is slower than the arithmetic on
 * it, so each reading serves several. */
int siac_maps_batch(const siac_maps* maps);

/* Rows of sites in memory. Slots along x are adjacent; the rest are these strides apart. */
typedef struct siac_rows {
  double* data;
  int64_t first_site; /* along x, at `data` */
  int64_t site_stride;
  int64_t component_stride;
  int64_t y_slot_stride;
  int64_t z_slot_stride;
  int64_t row_stride;
  const void* upcoming; /* see siac_along; may be null */
  int64_t upcoming_bytes;
} siac_rows;

static inline double* siac_rows_line(const siac_rows* rows, int component, int y_slot, int z_slot) {
  return rows->data + component * rows->component_stride + y_slot * rows->y_slot_stride +
         z_slot * rows->z_slot_stride;
}

/* One map's buffers, each indexed [z slot][y][component][x]. */
typedef struct siac_stage {
  const siac_operator* const* along;
  siac_range groups[2];
  siac_range input_rows; /* the y sites that it reads */
  int64_t width;         /* of a line along x */
  double* mapped_along_x;
  double* ring;
  int64_t plane_size; /* of one z slot in the ring */
  double* strip;      /* the rows of some groups along z, for some rows of sites */
  siac_range strip_groups;
} siac_stage;

typedef struct siac_bank {
  const siac_loops* loops;
  int careful; /* see siac_loops */
  int components;
  int stage_count;
  siac_stage stages[SIAC_MAX_MAPS];
  siac_range inputs[3];
  siac_range z_groups;
  int batch; /* if above 1, a strip spans whole layers */
  int64_t ring_depth;
  int64_t next_layer;
  int rows_at_once; /* the most that siac_bank_put_rows takes */
  int64_t* column_offsets;
  const double** input_lines;
  double** output_lines;
} siac_bank;

/* Prepares for a tile of output sites. The maps must outlive the bank's use. */
void siac_bank_lay_out(siac_bank* bank, const siac_maps* maps, int components,
                       const siac_range outputs[3], const siac_loops* loops, siac_arena* arena);

/* Whether a group along z needs layer `next_layer`. Groups must be asked for in order. */
int siac_bank_needs_layer(const siac_bank* bank, int64_t z_group);

/* Takes rows `y` of the next layer, which must span inputs[0]. */
void siac_bank_put_rows(siac_bank* bank, const siac_rows* rows, siac_range y);
void siac_bank_end_layer(siac_bank* bank);

/* One map's output for a row of sites and a group along z, whose rows are the z slots. Valid, and
 * the caller's to change, until that map's next strip. */
siac_rows siac_bank_strip(siac_bank* bank, int map, int64_t z_group, int64_t y, int64_t first_x);

#endif

/* Checking and reading a piece's cells. */
#ifndef SIAC_MESH_CELLS_H
#define SIAC_MESH_CELLS_H

#include "base/numbers.h"
#include "mesh/cell_types.h"
#include "siac/mesh.h"

static inline int64_t siac_cells_index(const siac_cells* cells, const void* indices, int64_t at) {
  return cells->index_size == 4 ? ((const int32_t*)indices)[at] : ((const int64_t*)indices)[at];
}

static inline int64_t siac_cells_offset(const siac_cells* cells, int64_t cell) {
  return siac_cells_index(cells, cells->offsets, cell);
}

static inline int64_t siac_cells_point(const siac_cells* cells, int64_t at) {
  return siac_cells_index(cells, cells->connectivity, at);
}

/* Safe on offsets that are not yet checked. */
static inline int64_t siac_cells_size(const siac_cells* cells, int64_t cell) {
  return (int64_t)((uint64_t)siac_cells_offset(cells, cell + 1) -
                   (uint64_t)siac_cells_offset(cells, cell));
}

static inline void siac_cells_position(const siac_cells* cells, int64_t point, double position[3]) {
  for (int i = 0; i < 3; ++i) {
    position[i] = siac_value_at(cells->points, cells->point_type, 3 * point + i);
  }
}

static inline int siac_cells_skips(const siac_cells* cells, int64_t cell) {
  return cells->skipped && cells->skipped[cell];
}

/* Adopts a piece of cells of any type, leaving off any skipped cells at its end. */
siac_status siac_cells_adopt(siac_cells* adopted, const siac_cells* given, siac_error* error);

/* `dimension` is 0 until a cell is met, and the `other` dimension of later ones must agree. */
siac_status siac_cells_join_dimension(int* dimension, int other, siac_error* error);

siac_status siac_cells_refuse_nonfinite(siac_error* error);

/* Whether a cell's offsets and points are in range. */
int siac_cells_is_whole(const siac_cells* cells, int64_t cell);

/* Checks that of all the cells that are not skipped. */
siac_status siac_cells_check_indices(const siac_cells* cells, const siac_execution* execution,
                                     siac_error* error);

/* Mixes all that a piece holds into a hash. The piece need not have been adopted. */
uint64_t siac_cells_hash(const siac_cells* cells, uint64_t hash);

/* Whether the first cell that is not skipped has corners alone. */
int siac_cells_are_linear(const siac_cells* cells);

#endif

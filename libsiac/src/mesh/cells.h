/* Checking and reading a piece's cells. */
#ifndef SIAC_MESH_CELLS_H
#define SIAC_MESH_CELLS_H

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

static inline int siac_cells_skips(const siac_cells* cells, int64_t cell) {
  return cells->skipped && cells->skipped[cell];
}

/* Adopts a piece, leaving off any skipped cells at its end, and checks its types. `dimension`
 * is 0 until a piece has a cell, and later pieces must agree with it. */
siac_status siac_cells_adopt(siac_cells* adopted, const siac_cells* given, int* dimension,
                             siac_error* error);

/* Checks that the cells' offsets and points are in range. */
siac_status siac_cells_check_indices(const siac_cells* cells, const siac_execution* execution,
                                     siac_error* error);

/* Whether the first cell that is not skipped has corners alone. */
int siac_cells_are_linear(const siac_cells* cells);

#endif

/* How the engine lays nodes out in memory: a line for each dof and component, along which the
 * nodes lie side by side, so that a vector spans neighbouring nodes. */
#ifndef SIAC_SEPARABLE_SIMD_LINES_H
#define SIAC_SEPARABLE_SIMD_LINES_H

#include "base/integers.h"

/* Along y and z, the dofs of further nodes carry on from those of the first. */
typedef struct siac_lines {
  double* data;
  int64_t first_node; /* along x, at `data` */
  int64_t component_stride;
  int64_t dof_strides[3];
} siac_lines;

/* How many lines some rows have. */
typedef struct siac_line_counts {
  int components;
  int dofs[3];
} siac_line_counts;

static inline double* siac_line_at(const siac_lines* rows, int component, int x_dof, int y_dof,
                                   int z_dof) {
  return rows->data + component * rows->component_stride + x_dof * rows->dof_strides[0] +
         y_dof * rows->dof_strides[1] + z_dof * rows->dof_strides[2];
}

/* Buffers a whole number of pages apart would compete for the same few lines of the cache, so each
 * starts a little further into a page than the last. */
static inline int64_t siac_staggered(int64_t size) {
  enum { PAGE = 512, STEP = 40 };
  return size < PAGE ? size : size + siac_wrap(STEP - size, PAGE);
}

#endif

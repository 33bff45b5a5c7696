/* How the engine lays sites out in memory: a line for each slot and component, along which the
 * sites lie side by side, so that a vector spans neighbouring sites. */
#ifndef SIAC_SEPARABLE_OPERATOR_ROWS_H
#define SIAC_SEPARABLE_OPERATOR_ROWS_H

#include "base/integers.h"

/* Along y and z, the slots of further sites carry on from those of the first. */
typedef struct siac_rows {
  double* data;
  int64_t first_site; /* along x, at `data` */
  int64_t component_stride;
  int64_t slot_strides[3];
} siac_rows;

/* How many lines some rows have. */
typedef struct siac_line_counts {
  int components;
  int slots[3];
} siac_line_counts;

static inline double* siac_rows_line(const siac_rows* rows, int component, int x_slot, int y_slot,
                                     int z_slot) {
  return rows->data + component * rows->component_stride + x_slot * rows->slot_strides[0] +
         y_slot * rows->slot_strides[1] + z_slot * rows->slot_strides[2];
}

/* Buffers a whole number of pages apart would compete for the same few lines of the cache, so each
 * starts a little further into a page than the last. */
static inline int64_t siac_staggered(int64_t size) {
  enum { PAGE = 512, STEP = 40 };
  return size < PAGE ? size : size + siac_wrap(STEP - size, PAGE);
}

#endif

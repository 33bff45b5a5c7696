/* A view of DG data in the caller's memory, which the library reads in place. */
#ifndef SIAC_COEFFICIENTS_H
#define SIAC_COEFFICIENTS_H

#include "siac/export.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef enum siac_type { SIAC_TYPE_DOUBLE = 0, SIAC_TYPE_FLOAT = 1 } siac_type;

/* A box of indices. The layout of this struct is fixed for good. */
typedef struct siac_box {
  int64_t first[3];
  int64_t count[3]; /* 0: the whole axis, and then `first` must be 0 too */
} siac_box;

/* Elements run with x fastest. Each holds all the modes of component 0, then those of component
 * 1, and so on. */
typedef struct siac_coefficients {
  size_t struct_size;
  const void* data;
  siac_type type;
  int components;
  /* The elements that `data` holds; by default the whole grid. Along a periodic axis the box may
   * start below 0 or run past the end, and its indices wrap. */
  siac_box box;
  /* The relative spacing of the numbers that the data came from, such as FLT_EPSILON for doubles
   * that were converted from floats. 0: that of `type`. */
  double rounding;
  /* [components][2], or null: each component's lowest and highest value, for `keep_in_range`.
   * Null stands for the extremes at the nodes of a nodal basis, or else at the k + 1 Lobatto nodes,
   * and needs data on the whole grid. */
  const double* range;
} siac_coefficients;

/* One component, in double precision, on the whole grid. */
static inline siac_coefficients siac_coefficients_defaults(const void* data) {
  siac_coefficients coefficients;
  memset(&coefficients, 0, sizeof coefficients);
  coefficients.struct_size = sizeof coefficients;
  coefficients.data = data;
  coefficients.components = 1;
  return coefficients;
}

#endif

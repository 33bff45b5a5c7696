/* An array of sites that the engine reads in place. */
#ifndef SIAC_SEPARABLE_ENGINE_SOURCE_H
#define SIAC_SEPARABLE_ENGINE_SOURCE_H

#include "filter/separable/simd/loops.h"
#include "siac/coefficients.h"

/* Sites run with x fastest; each holds, for each component, its modes. */
typedef struct siac_source {
  const void* data;
  siac_type type;
  int components;
  int slots[3];
  int modes;               /* stored for each component */
  const int* tensor_index; /* of each stored mode; null if they are the whole tensor in order */
  siac_range sites[3];
  int64_t period[3]; /* 0 where indices do not wrap */
} siac_source;

/* One double for each site of a box and component. */
siac_source siac_source_of_scalars(const double* data, int components, const siac_range sites[3]);

/* The values in a site once its modes are spread over the whole tensor. */
static inline int64_t siac_source_site_size(const siac_source* source) {
  return (int64_t)source->components * source->slots[0] * source->slots[1] * source->slots[2];
}

/* A site's place along an axis of the array, or -1 if the array lacks it. */
int64_t siac_source_index(const siac_source* source, int axis, int64_t site);

/* Whether the array holds every site of the range. */
int siac_source_holds(const siac_source* source, int axis, siac_range sites);

/* Where the longest stretch of a row lies in memory; returns its bytes, which may be 0. */
int64_t siac_source_span(const siac_source* source, siac_range x, int64_t y, int64_t z,
                         const void** start);

/* Copies a row of sites as whole tensors of doubles, with zeros for sites the array lacks. */
void siac_source_copy_row(const siac_source* source, siac_range x, int64_t y, int64_t z,
                          double* row);

/* Whether the array already holds such tensors, so that reading needs no room to make them. */
static inline int siac_source_is_plain(const siac_source* source) {
  return source->type == SIAC_TYPE_DOUBLE && !source->tensor_index;
}

/* Reads a row into a line for each value of those tensors. Returns non-zero if it met a NaN or an
 * infinity. */
int siac_source_read_row(const siac_source* source, const siac_loops* loops, siac_range x,
                         int64_t y, int64_t z, double* room, double* lines, int64_t line_stride);

#endif

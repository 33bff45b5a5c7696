/* Reading arrays of floats or doubles, whole or by sample. */
#ifndef SIAC_BASE_VALUES_H
#define SIAC_BASE_VALUES_H

#include "base/numbers.h"

static inline void siac_values_load(const void* values, siac_type type, int64_t first, int count,
                                    double* restrict loaded) {
  for (int i = 0; i < count; ++i) {
    loaded[i] = siac_value_at(values, type, first + i);
  }
}

static inline uint64_t siac_scramble(int64_t number) {
  const uint64_t bits = ((uint64_t)number + 1) * 0x9E3779B97F4A7C15U;
  return ((bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9U) >> 16;
}

/* Index `draw` of a sample of `draws` <= `count` indices: one from each equal share of the range,
 * at a scrambled place, so that the sample does not fall in step with a grid's rows. */
int64_t siac_sample_index(int64_t draw, int64_t draws, int64_t count);

#endif

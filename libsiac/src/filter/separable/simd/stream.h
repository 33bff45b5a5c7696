/* The loop that takes results out of the engine, for a file that has also defined to_floats and
 * store_past_cache; see loop_bodies.h. Its sums are computed while the stores before them are on
 * their way to memory. */
#ifndef SIAC_SEPARABLE_SIMD_STREAM_H
#define SIAC_SEPARABLE_SIMD_STREAM_H

#include "filter/separable/simd/loops.h"
#include "filter/simd/vectors.h"

enum { MOST_HELD_TERMS = 8 };

/* With `held` above 0, it is the number of terms, and they are copied to stay in registers. */
typedef struct held_terms {
  int held;
  const siac_terms* all;
  int64_t first;
  const double* lines[MOST_HELD_TERMS];
  vector weights[MOST_HELD_TERMS];
} held_terms;

BLOCK vector sum_terms(const held_terms* terms, int64_t lane) {
  vector sum = splat(0.0);
  UNROLLED for (int i = 0; i < terms->held; ++i) {
    sum = multiply_add(terms->weights[i], load(terms->lines[i] + lane), sum);
  }
  for (int i = 0; terms->held == 0 && i < terms->all->count; ++i) {
    sum = multiply_add(splat(terms->all->weights[i]),
                       load(terms->all->lines[i] + terms->first + lane), sum);
  }
  return sum;
}

/* For the parts of a cache line at a row's ends. */
BLOCK void store_through_cache(const held_terms* terms, siac_range lanes, siac_type type,
                               void* to) {
  for (int64_t lane = lanes.first; lane < lanes.end; lane += LANES) {
    const vector sum = sum_terms(terms, lane);
    if (type == SIAC_TYPE_DOUBLE) {
      scatter((double*)to + lane, 1, sum, lanes.end - lane);
    }
    for (int i = 0; type == SIAC_TYPE_FLOAT && i < LANES && lane + i < lanes.end; ++i) {
      ((float*)to)[lane + i] = (float)sum[i];
    }
  }
}

BLOCK void stream_held(const siac_terms* given, int held, int64_t first, int64_t count,
                       siac_type type, void* to) {
  held_terms terms = {.held = held, .all = given, .first = first};
  UNROLLED for (int i = 0; i < held; ++i) {
    terms.lines[i] = given->lines[i] + first;
    terms.weights[i] = splat(given->weights[i]);
  }
  const int size = (int)siac_type_size(type);
  const int in_line = SIAC_CACHE_LINE / size;
  const int in_store = (int)sizeof(vector) / size;
  const int64_t to_line = (int64_t)(-(uintptr_t)to % SIAC_CACHE_LINE);
  /* An array that is not even aligned to its type has no whole lines. */
  int64_t lane = to_line % size == 0 ? siac_min(count, to_line / size) : count;
  store_through_cache(&terms, (siac_range){0, lane}, type, to);
  for (; lane + in_line <= count; lane += in_line) {
    UNROLLED for (int i = 0; i < in_line; i += in_store) {
      const vector sum = sum_terms(&terms, lane + i);
      store_past_cache((void*)((char*)to + (lane + i) * size),
                       type == SIAC_TYPE_FLOAT ? to_floats(sum, sum_terms(&terms, lane + i + LANES))
                                               : sum);
    }
  }
  store_through_cache(&terms, (siac_range){lane, count}, type, to);
}

BLOCK void stream_as(const siac_terms* terms, int64_t first, int64_t count, siac_type type,
                     void* to) {
  switch (terms->count) {
  case 1:
    stream_held(terms, 1, first, count, type, to);
    break;
  case 4:
    stream_held(terms, 4, first, count, type, to);
    break;
  case 6:
    stream_held(terms, 6, first, count, type, to);
    break;
  case MOST_HELD_TERMS:
    stream_held(terms, MOST_HELD_TERMS, first, count, type, to);
    break;
  default:
    stream_held(terms, 0, first, count, type, to);
  }
}

static void stream(const siac_terms* terms, int64_t first, int64_t count, siac_type type,
                   void* to) {
  if (type == SIAC_TYPE_FLOAT) {
    stream_as(terms, first, count, SIAC_TYPE_FLOAT, to);
  } else {
    stream_as(terms, first, count, SIAC_TYPE_DOUBLE, to);
  }
}

#endif

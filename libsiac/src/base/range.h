/* Runs of indices. */
#ifndef SIAC_BASE_RANGE_H
#define SIAC_BASE_RANGE_H

#include "base/integers.h"
#include "base/memory.h"

/* Indices first to end - 1. */
typedef struct siac_range {
  int64_t first;
  int64_t end;
} siac_range;

static inline siac_range siac_range_of(int64_t index) {
  return (siac_range){index, index + 1};
}

static inline int64_t siac_range_length(siac_range range) {
  return range.end - range.first;
}

static inline int siac_range_holds(siac_range range, int64_t index) {
  return index >= range.first && index < range.end;
}

/* The smallest range that holds both; an empty one adds nothing. */
static inline siac_range siac_range_union(siac_range a, siac_range b) {
  if (a.first >= a.end || b.first >= b.end) {
    return b.first >= b.end ? a : b;
  }
  return (siac_range){siac_min(a.first, b.first), siac_max(a.end, b.end)};
}

static inline siac_range siac_range_intersection(siac_range a, siac_range b) {
  return (siac_range){siac_max(a.first, b.first), siac_min(a.end, b.end)};
}

/* -1 on overflow. */
static inline int64_t siac_ranges_volume(const siac_range ranges[3]) {
  return siac_product(siac_product(siac_range_length(ranges[0]), siac_range_length(ranges[1])),
                      siac_range_length(ranges[2]));
}

/* The place of site (x, y, z) in a box stored with x fastest. */
static inline int64_t siac_ranges_offset(const siac_range ranges[3], int64_t x, int64_t y,
                                         int64_t z) {
  return ((z - ranges[2].first) * siac_range_length(ranges[1]) + y - ranges[1].first) *
             siac_range_length(ranges[0]) +
         x - ranges[0].first;
}

#endif

/* Ranges of indices. Three of them, one an axis, are the index box that libsiac works in. */
#ifndef SIAC_BASE_RANGE_H
#define SIAC_BASE_RANGE_H

#include "base/integers.h"
#include "base/memory.h"
#include "siac/coefficients.h"
#include "siac/status.h"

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

/* The place of index (x, y, z) in a box stored with x fastest. */
static inline int64_t siac_ranges_offset(const siac_range ranges[3], int64_t x, int64_t y,
                                         int64_t z) {
  return ((z - ranges[2].first) * siac_range_length(ranges[1]) + y - ranges[1].first) *
             siac_range_length(ranges[0]) +
         x - ranges[0].first;
}

static inline int siac_ranges_are_empty(const siac_range box[3]) {
  return siac_ranges_volume(box) <= 0;
}

static inline void siac_ranges_clear(siac_range box[3]) {
  memset(box, 0, 3 * sizeof *box);
}

static inline void siac_ranges_copy(siac_range to[3], const siac_range from[3]) {
  memmove(to, from, 3 * sizeof *to);
}

static inline void siac_ranges_whole(siac_range box[3], const int64_t counts[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    box[axis] = (siac_range){0, counts[axis]};
  }
}

/* Cuts `box` down to what it has in common with `other`. */
static inline void siac_ranges_intersect(siac_range box[3], const siac_range other[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    box[axis] = siac_range_intersection(box[axis], other[axis]);
  }
  if (siac_ranges_are_empty(box)) {
    siac_ranges_clear(box);
  }
}

/* One axis of a caller's box, which may be null, on an axis of `total` indices. It may leave the
 * axis. `things` names what is counted, for the message. */
siac_status siac_range_adopt(siac_range* range, const siac_box* box, int axis, int64_t total,
                             const char* things, siac_error* error);

/* A caller's box, which must lie within `totals`. Axes beyond the dimension are taken whole. */
siac_status siac_ranges_adopt(siac_range ranges[3], const siac_box* box, int dimension,
                              const int64_t totals[3], const char* things, siac_error* error);

static inline siac_box siac_ranges_box(const siac_range ranges[3]) {
  return (siac_box){
      {ranges[0].first, ranges[1].first, ranges[2].first},
      {siac_range_length(ranges[0]), siac_range_length(ranges[1]), siac_range_length(ranges[2])}};
}

#endif

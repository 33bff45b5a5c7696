/* The loop that brings data into the engine; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_SPLIT_H
#define SIAC_SEPARABLE_SIMD_SPLIT_H

#include "filter/separable/simd/loops.h"
#include "filter/simd/vectors.h"

#include <math.h>

/* Splits values 0 and 1 of a few vectors' worth of tuples, and adds them to the totals. */
BLOCK void split_pair(double* lines, int64_t line_stride, const double* tuples, int64_t tuple_size,
                      int vectors, vector* totals) {
  UNROLLED for (int v = 0; v < vectors; ++v) {
    vector pair[2];
    load_pairs(tuples + v * LANES * tuple_size, tuple_size, pair);
    store(lines + v * LANES, pair[0]);
    store(lines + line_stride + v * LANES, pair[1]);
    totals[v] += pair[0] + pair[1];
  }
}

BLOCK void split_block(double* lines, int64_t line_stride, const double* tuples, int64_t tuple_size,
                       int vectors, vector* totals) {
  const double* last = tuples + tuple_size - 2;
  double* last_lines = lines + (tuple_size - 2) * line_stride;
  for (; tuples < last; tuples += 2, lines += 2 * line_stride) {
    split_pair(lines, line_stride, tuples, tuple_size, vectors, totals);
  }
  split_pair(last_lines, line_stride, last, tuple_size, vectors, totals);
}

/* A NaN or an infinity shows in the total. One that merely overflows costs time, and no more. */
static int split_tuples(double* lines, int64_t line_stride, const double* tuples,
                        int64_t tuple_size, int64_t count) {
  enum { VECTORS = LINE_VALUES / LANES };
  vector totals[VECTORS] = {0};
  int64_t done = 0;
  if (tuple_size >= 2 && count >= LANES) {
    for (; done + LINE_VALUES <= count; done += LINE_VALUES) {
      split_block(lines + done, line_stride, tuples + done * tuple_size, tuple_size, VECTORS,
                  totals);
    }
    for (; done < count; done += LANES) {
      const int64_t first = siac_min(done, count - LANES);
      split_block(lines + first, line_stride, tuples + first * tuple_size, tuple_size, 1, totals);
    }
  }
  for (; tuple_size == 1 && done + LANES <= count; done += LANES) {
    store(lines + done, load(tuples + done));
    totals[0] += load(tuples + done);
  }
  double total = 0.0;
  for (; done < count; ++done) {
    for (int64_t value = 0; value < tuple_size; ++value) {
      total += lines[value * line_stride + done] = tuples[done * tuple_size + value];
    }
  }
  UNROLLED for (int i = 0; i < LINE_VALUES; ++i) {
    total += totals[i / LANES][i % LANES];
  }
  return !isfinite(total);
}

#endif

/* The along loop; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_ALONG_H
#define SIAC_SEPARABLE_SIMD_ALONG_H

#include "filter/separable/simd/loops.h"
#include "filter/simd/vectors.h"

/* Lines come in powers of 2, or of 3 at degree 2. */
enum { FEW_LINES = SIAC_LINES_AT_ONCE / 2, MOST_LINES = 9 };

BLOCK int column_is_zero(const siac_along* job, int64_t column, int first, int count) {
  const double* weights = job->weights + column * job->column_stride + first;
  int zero = 1;
  for (int i = 0; i < count; ++i) {
    zero &= weights[i] == 0.0;
  }
  return zero;
}

/* A vector that holds some of the outputs may read part of the window. */
static siac_range columns_in_use(const siac_along* job, int first, int count) {
  siac_range used = {0, job->column_count};
  if (count == job->output_count || job->weight_step != 0) {
    return used;
  }
  while (used.first < used.end && column_is_zero(job, used.first, first, count)) {
    ++used.first;
  }
  while (used.first < used.end && column_is_zero(job, used.end - 1, first, count)) {
    --used.end;
  }
  return used;
}

BLOCK void along_lines(const siac_along* given, int64_t first_line, int lines, int first, int count,
                       siac_range columns, int nan_safe) {
  const siac_along job = *given; /* a copy, which the compiler can see that no store changes */
  const double* inputs[MOST_LINES];
  double* outputs[MOST_LINES];
  UNROLLED for (int l = 0; l < lines; ++l) {
    /* A block that is short of lines computes the last again. */
    const int64_t line = siac_min(first_line + l, job.line_count - 1);
    inputs[l] = job.inputs[line] + job.input_offset;
    outputs[l] = job.outputs[line] + job.output_offset + first;
  }
  for (int64_t repeat = 0; repeat < job.repeats; ++repeat) {
    vector sums[MOST_LINES] = {0};
    const double* weights =
        job.weights + repeat * job.weight_step + columns.first * job.column_stride + first;
    for (int64_t column = columns.first; column < columns.end; ++column) {
      const vector weight = load(weights);
      const int64_t place = repeat * job.input_step + job.column_offsets[column];
      UNROLLED for (int l = 0; l < lines; ++l) {
        const vector input = splat(inputs[l][place]);
        sums[l] = multiply_add(
            weight, nan_safe ? choose((mask)(weight != 0), input, weight) : input, sums[l]);
      }
      weights += job.column_stride;
    }
    UNROLLED for (int l = 0; l < lines; ++l) {
      store_first(outputs[l] + repeat * job.output_step, sums[l], count);
    }
  }
}

static void along(const siac_along* job, int nan_safe) {
  for (int first = 0; first < job->output_count; first += LANES) {
    const int count = (int)siac_min(LANES, job->output_count - first);
    const siac_range columns = columns_in_use(job, first, count);
    for (int64_t line = 0; line < job->line_count;) {
      const int64_t left = job->line_count - line;
      if (nan_safe || left <= FEW_LINES) {
        along_lines(job, line, FEW_LINES, first, count, columns, nan_safe);
        line += FEW_LINES;
      } else if (left % MOST_LINES == 0) {
        along_lines(job, line, MOST_LINES, first, count, columns, 0);
        line += MOST_LINES;
      } else {
        along_lines(job, line, SIAC_LINES_AT_ONCE, first, count, columns, 0);
        line += SIAC_LINES_AT_ONCE;
      }
    }
  }
}

#endif

/* The along loop; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_ALONG_H
#define SIAC_SEPARABLE_SIMD_ALONG_H

#include "filter/separable/simd/vectors.h"

/* Lines come in powers of 2, or of 3 at degree 2. */
enum { FEW_LINES = SIAC_LINES_AT_ONCE / 2, MOST_LINES = 9 };

BLOCK int column_is_zero(const siac_sweep* sweep, int64_t column, int first_row, int rows) {
  const double* weights = sweep->weights + column * sweep->op->group_rows + first_row;
  int zero = 1;
  for (int r = 0; r < rows; ++r) {
    zero &= weights[r] == 0.0;
  }
  return zero;
}

/* A vector that holds part of a group reads part of its window. */
static siac_range columns_in_use(const siac_sweep* sweep, int first_row, int rows) {
  siac_range used = {0, sweep->nodes * sweep->op->input_dofs};
  while (used.first < used.end && column_is_zero(sweep, used.first, first_row, rows)) {
    ++used.first;
  }
  while (used.first < used.end && column_is_zero(sweep, used.end - 1, first_row, rows)) {
    --used.end;
  }
  return used;
}

BLOCK void along_lines(const siac_along* job, int64_t first_line, int lines, int first_row,
                       int rows, siac_range columns, int nan_safe) {
  const siac_operator* op = job->sweep->op;
  const int64_t group_rows = op->group_rows;
  const int64_t input_step = op->shift;
  const int64_t output_step = op->period * group_rows;
  const int64_t row_stride = job->row_stride;
  const int64_t group_count = job->group_count;
  const int64_t* first_offset = job->column_offsets + columns.first;
  const int64_t* end_offset = job->column_offsets + columns.end;
  const double* first_weights = job->sweep->weights + columns.first * group_rows + first_row;
  const double* inputs[MOST_LINES];
  double* outputs[MOST_LINES];
  UNROLLED for (int l = 0; l < lines; ++l) {
    /* A block that is short of lines computes the last again. */
    const int64_t line = siac_min(first_line + l, job->line_count - 1);
    inputs[l] = job->inputs[line] + job->input_offset;
    outputs[l] = job->outputs[line] + job->output_offset;
  }
  for (int64_t group = 0; group < group_count; ++group) {
    vector sums[MOST_LINES] = {0};
    const double* weights = first_weights;
    for (const int64_t* offset = first_offset; offset < end_offset; ++offset) {
      const vector weight = load(weights);
      const int64_t place = group * input_step + *offset;
      UNROLLED for (int l = 0; l < lines; ++l) {
        const vector input = splat(inputs[l][place]);
        sums[l] = multiply_add(
            weight, nan_safe ? choose((mask)(weight != 0), input, weight) : input, sums[l]);
      }
      weights += group_rows;
    }
    if (row_stride == 1 && rows >= LANES) {
      UNROLLED for (int l = 0; l < lines; ++l) {
        store(outputs[l] + group * output_step + first_row, sums[l]);
      }
    } else {
      UNROLLED for (int l = 0; l < lines; ++l) {
        scatter(outputs[l] + group * output_step + first_row * row_stride, row_stride, sums[l],
                rows);
      }
    }
  }
}

static void along(const siac_along* job, int nan_safe) {
  const siac_sweep* sweep = job->sweep;
  const int group_rows = sweep->op->group_rows;
  for (int row = 0; row < group_rows; row += LANES) {
    const int rows = (int)siac_min(LANES, group_rows - row);
    const siac_range columns = rows < group_rows
                                   ? columns_in_use(sweep, row, rows)
                                   : (siac_range){0, sweep->nodes * sweep->op->input_dofs};
    for (int64_t line = 0; line < job->line_count;) {
      const int64_t left = job->line_count - line;
      if (nan_safe || left <= FEW_LINES) {
        along_lines(job, line, FEW_LINES, row, rows, columns, nan_safe);
        line += FEW_LINES;
      } else if (left % MOST_LINES == 0) {
        along_lines(job, line, MOST_LINES, row, rows, columns, 0);
        line += MOST_LINES;
      } else {
        along_lines(job, line, SIAC_LINES_AT_ONCE, row, rows, columns, 0);
        line += SIAC_LINES_AT_ONCE;
      }
    }
  }
}

#endif

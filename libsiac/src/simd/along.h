/* The along loop; see loop_bodies.h. */
#ifndef SIAC_SIMD_ALONG_H
#define SIAC_SIMD_ALONG_H

#include "simd/vectors.h"

BLOCK int column_is_zero(const siac_series* series, int64_t column, int first_row, int rows) {
  const double* weights = series->weights + column * series->op->group_rows + first_row;
  int zero = 1;
  for (int r = 0; r < rows; ++r) {
    zero &= weights[r] == 0.0;
  }
  return zero;
}

/* A vector that holds part of a group reads part of its window. */
static siac_range columns_in_use(const siac_series* series, int first_row, int rows) {
  siac_range used = {0, series->sites * series->op->input_slots};
  while (used.first < used.end && column_is_zero(series, used.first, first_row, rows)) {
    ++used.first;
  }
  while (used.first < used.end && column_is_zero(series, used.end - 1, first_row, rows)) {
    --used.end;
  }
  return used;
}

BLOCK void along_lines(const siac_along* job, int64_t first_line, int lines, int first_row,
                       int rows, siac_range columns, int careful) {
  const siac_operator* op = job->series->op;
  const int64_t group_rows = op->group_rows;
  const int64_t input_step = op->shift;
  const int64_t output_step = op->period * group_rows;
  const int64_t row_stride = job->row_stride;
  const int64_t group_count = job->group_count;
  const int64_t* first_offset = job->column_offsets + columns.first;
  const int64_t* end_offset = job->column_offsets + columns.end;
  const double* first_weights = job->series->weights + columns.first * group_rows + first_row;
  double* const* outputs = job->outputs + first_line;
  const double* inputs[SIAC_LINES_AT_ONCE];
  UNROLLED for (int l = 0; l < lines; ++l) {
    inputs[l] = job->inputs[first_line + l];
  }
  for (int64_t group = 0; group < group_count; ++group) {
    vector sums[SIAC_LINES_AT_ONCE] = {0};
    const double* weights = first_weights;
    for (const int64_t* offset = first_offset; offset < end_offset; ++offset) {
      const vector weight = load(weights);
      const int64_t place = group * input_step + *offset;
      UNROLLED for (int l = 0; l < lines; ++l) {
        const vector input = splat(inputs[l][place]);
        sums[l] = multiply_add(weight, careful ? choose((mask)(weight != 0), input, weight) : input,
                               sums[l]);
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

static void along(const siac_along* job, int careful) {
  enum { MANY = SIAC_LINES_AT_ONCE, FEW = MANY / 2 };
  const int group_rows = job->series->op->group_rows;
  siac_range columns[SIAC_MAX_MODES];
  for (int row = 0; row < group_rows; row += LANES) {
    columns[row] = columns_in_use(job->series, row, (int)siac_min(LANES, group_rows - row));
  }
  for (int64_t line = 0; line < job->line_count;) {
    const int many = !careful && line + MANY <= job->line_count;
    for (int row = 0; row < group_rows; row += LANES) {
      if (many) {
        along_lines(job, line, MANY, row, group_rows - row, columns[row], 0);
      } else {
        along_lines(job, line, FEW, row, group_rows - row, columns[row], careful);
      }
    }
    line += many ? MANY : FEW;
  }
}

#endif

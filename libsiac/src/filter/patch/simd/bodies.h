/* The loops of loops.h. The including file defines `vector`, its LANES, splat() and multiply_add(),
 * and BLOCK_ROWS: how many rows of four sums its registers hold. */
#ifndef SIAC_PATCH_SIMD_BODIES_H
#define SIAC_PATCH_SIMD_BODIES_H

#include "filter/patch/simd/loops.h"
#include "filter/separable/simd/vectors.h"

enum { BLOCK_LINES = 4 };

/* A block that overhangs the end repeats the last row or line. */
BLOCK int64_t within(int index, int count) {
  return index < count ? index : count - 1;
}

static void multiply(const double* a, const double* b, int64_t length, double* out) {
  for (int64_t i = 0; i < length; i += LANES) {
    store(out + i, load(a + i) * load(b + i));
  }
}

BLOCK void transform_blocks(siac_strided matrix, int rows, int columns, siac_strided in, int lines,
                            vector scale, siac_strided out, int block_rows, int block_lines) {
  for (int line = 0; line < lines; line += block_lines) {
    for (int row = 0; row < rows; row += block_rows) {
      vector sums[BLOCK_ROWS][BLOCK_LINES] = {0};
      for (int column = 0; column < columns; ++column) {
        vector values[BLOCK_LINES] = {0};
        UNROLLED for (int j = 0; j < block_lines; ++j) {
          values[j] = load(in.data + within(line + j, lines) * in.down + column * in.across);
        }
        UNROLLED for (int i = 0; i < block_rows; ++i) {
          const vector entry =
              splat(matrix.data[within(row + i, rows) * matrix.down + column * matrix.across]);
          UNROLLED for (int j = 0; j < block_lines; ++j) {
            sums[i][j] = multiply_add(entry, values[j], sums[i][j]);
          }
        }
      }
      UNROLLED for (int i = 0; i < block_rows; ++i) {
        UNROLLED for (int j = 0; j < block_lines; ++j) {
          store(out.data + within(line + j, lines) * out.down + within(row + i, rows) * out.across,
                scale * sums[i][j]);
        }
      }
    }
  }
}

static void transform(siac_strided matrix, int rows, int columns, siac_strided in, int lines,
                      const double* scale, siac_strided out) {
  for (int lane = 0; lane < SIAC_PATCH_LANES; lane += LANES, in.data += LANES, out.data += LANES) {
    const vector factor = load(scale + lane);
    if (lines == 1) {
      transform_blocks(matrix, rows, columns, in, lines, factor, out, BLOCK_ROWS, 1);
    } else if (rows == 1) {
      transform_blocks(matrix, rows, columns, in, lines, factor, out, 1, BLOCK_LINES);
    } else if (rows % BLOCK_ROWS != 0 && rows % 3 == 0) {
      transform_blocks(matrix, rows, columns, in, lines, factor, out, 3, BLOCK_LINES);
    } else {
      transform_blocks(matrix, rows, columns, in, lines, factor, out, BLOCK_ROWS, BLOCK_LINES);
    }
  }
}

BLOCK double sum_of_lanes(vector value) {
  double halves[LANES];
  store(halves, value);
  UNROLLED for (int half = LANES / 2; half > 0; half /= 2) {
    UNROLLED for (int lane = 0; lane < half; ++lane) {
      halves[lane] += halves[lane + half];
    }
  }
  return halves[0];
}

/* Adds the dot products of a few `rows` with four `lines` to sums[row * count + line]. */
BLOCK void add_products(const double* rows, int row_count, const double* lines, int line_count,
                        int64_t stride, int64_t length, double* sums, int count, int block_rows) {
  vector products[BLOCK_ROWS][BLOCK_LINES] = {0};
  for (int64_t at = 0; at < length; at += LANES) {
    vector values[BLOCK_LINES];
    UNROLLED for (int j = 0; j < BLOCK_LINES; ++j) {
      values[j] = load_once(lines + within(j, line_count) * stride + at);
    }
    UNROLLED for (int i = 0; i < block_rows; ++i) {
      const vector entry = load_once(rows + within(i, row_count) * stride + at);
      UNROLLED for (int j = 0; j < BLOCK_LINES; ++j) {
        products[i][j] = multiply_add(entry, values[j], products[i][j]);
      }
    }
  }
  UNROLLED for (int i = 0; i < block_rows; ++i) {
    UNROLLED for (int j = 0; j < BLOCK_LINES; ++j) {
      if (i < row_count && j < line_count) {
        sums[i * count + j] += sum_of_lanes(products[i][j]);
      }
    }
  }
}

static void project(const double* lines, int64_t stride, int count, const double* values,
                    int64_t length, double* sums) {
  for (int line = 0; line < count; line += BLOCK_LINES) {
    add_products(values, 1, lines + line * stride, count - line, stride, length, sums + line, 0, 1);
  }
}

static void add_gram(const double* lines, int64_t stride, int count, int64_t length, double* gram) {
  enum { ROWS = BLOCK_ROWS > 4 ? 4 : 2 };
  for (int row = 0; row < count; row += ROWS) {
    for (int line = row; line < count; line += BLOCK_LINES) {
      add_products(lines + row * stride, count - row, lines + line * stride, count - line, stride,
                   length, gram + row * count + line, count, ROWS);
    }
  }
}

static const siac_patch_loops LOOPS = {multiply, transform, project, add_gram};

#endif

/* Products of matrices, in blocks whose sums stay in registers; see bodies.h. */
#ifndef SIAC_PATCH_SIMD_PRODUCTS_H
#define SIAC_PATCH_SIMD_PRODUCTS_H

#include "filter/patch/simd/loops.h"
#include "filter/simd/vectors.h"

/* Runs through the first lanes of the vectors that make up a siac_lanes. */
#define FOR_PARTS(part) ROLLED for (int(part) = 0; (part) < SIAC_PATCH_LANES; (part) += LANES)

/* Calls a block with a constant from 1 to SIDE as its last argument. */
#define WITH_SIZE(size, function, ...)                                                             \
  ((size) >= SIDE ? function(__VA_ARGS__, SIDE)                                                    \
   : (size) == 1  ? function(__VA_ARGS__, 1)                                                       \
   : (size) == 2  ? function(__VA_ARGS__, 2)                                                       \
   : (size) == 3  ? function(__VA_ARGS__, 3)                                                       \
                  : function(__VA_ARGS__, SIDE - 1))

typedef struct operands {
  siac_strided left;  /* [row][step] */
  siac_strided right; /* [step][column] */
  int steps;
  int shared; /* if `left` is one matrix for all lanes */
} operands;

BLOCK siac_strided part_of(const siac_lanes* data, int64_t down, int64_t across, int part) {
  return (siac_strided){data->at + part, down * SIAC_PATCH_LANES, across * SIAC_PATCH_LANES};
}

/* A `triangular` block has no sums above its diagonal. */
BLOCK void add_product(operands p, int rows, int columns, int triangular, vector sums[SIDE][SIDE]) {
  for (int step = 0; step < p.steps; ++step) {
    vector right[SIDE] = {0};
    UNROLLED for (int j = 0; j < columns; ++j) {
      right[j] = load_once(p.right.data + step * p.right.down + j * p.right.across);
    }
    UNROLLED for (int i = 0; i < rows; ++i) {
      const double* entry = p.left.data + i * p.left.down + step * p.left.across;
      const vector left = p.shared ? splat(*entry) : load_once(entry);
      UNROLLED for (int j = 0; j < columns; ++j) {
        sums[i][j] = triangular && j > i ? sums[i][j] : multiply_add(left, right[j], sums[i][j]);
      }
    }
  }
}

BLOCK void transform_block(siac_strided matrix, siac_lane_matrix in, const siac_lanes* scale,
                           siac_lane_matrix out, int column, int columns, int rows) {
  FOR_PARTS(part) {
    vector sums[SIDE][SIDE] = {0};
    add_product((operands){matrix, part_of(in.data + column, in.stride, 1, part), in.rows, 1}, rows,
                columns, 0, sums);
    const vector factor = load(scale->at + part);
    UNROLLED for (int i = 0; i < rows; ++i) {
      UNROLLED for (int j = 0; j < columns; ++j) {
        store(out.data[i * out.stride + column + j].at + part, factor * sums[i][j]);
      }
    }
  }
}

BLOCK void transform_rows(siac_strided matrix, siac_lane_matrix in, const siac_lanes* scale,
                          siac_lane_matrix out, int rows) {
  int column = 0;
  for (; column + SIDE <= in.columns; column += SIDE) {
    transform_block(matrix, in, scale, out, column, SIDE, rows);
  }
  for (; column < in.columns; ++column) {
    transform_block(matrix, in, scale, out, column, 1, rows);
  }
}

static void transform(siac_strided matrix, siac_lane_matrix in, const siac_lanes* scale,
                      siac_lane_matrix out) {
  while (out.rows > 0) {
    /* A last row alone would wait for its loads. */
    const int rows = out.rows == SIDE + 1 ? out.rows / 2 : (out.rows < SIDE ? out.rows : SIDE);
    WITH_SIZE(rows, transform_rows, matrix, in, scale, out);
    matrix.data += rows * matrix.down;
    out.data += rows * out.stride;
    out.rows -= rows;
  }
}

/* Adds to `out` a row times a few columns, whose entries are `down` and `across` apart. */
BLOCK void add_row_product(const siac_lanes* row, const siac_lanes* matrix, int64_t down,
                           int64_t across, int steps, int afresh, siac_lanes* out, int columns) {
  FOR_PARTS(part) {
    vector sums[SIDE][SIDE] = {0};
    UNROLLED for (int j = 0; j < columns; ++j) {
      sums[0][j] = afresh ? splat(0) : load(out[j].at + part);
    }
    add_product((operands){part_of(row, 0, 1, part), part_of(matrix, down, across, part), steps, 0},
                1, columns, 0, sums);
    UNROLLED for (int j = 0; j < columns; ++j) {
      store(out[j].at + part, sums[0][j]);
    }
  }
}

static void multiply(siac_lane_matrix matrix, const siac_lanes* in, siac_lanes* out) {
  for (int row = 0; row < matrix.rows; row += SIDE) {
    WITH_SIZE(matrix.rows - row, add_row_product, in, matrix.data + row * matrix.stride, 1,
              matrix.stride, matrix.columns, 1, out + row);
  }
}

static void project(siac_lane_matrix matrix, const siac_lanes* in, siac_lanes* sums) {
  for (int column = 0; column < matrix.columns; column += SIDE) {
    WITH_SIZE(matrix.columns - column, add_row_product, in, matrix.data + column, matrix.stride, 1,
              matrix.rows, 0, sums + column);
  }
}

BLOCK void add_gram_block(siac_lane_matrix matrix, siac_lanes* gram, int row, int column,
                          int triangular, int rows) {
  const int columns = triangular ? rows : SIDE;
  FOR_PARTS(part) {
    vector sums[SIDE][SIDE] = {0};
    UNROLLED for (int i = 0; i < rows; ++i) {
      const siac_lanes* entries = gram + siac_packed_row(row + i) + column;
      UNROLLED for (int j = 0; j < columns; ++j) {
        sums[i][j] = triangular && j > i ? splat(0) : load(entries[j].at + part);
      }
    }
    add_product((operands){part_of(matrix.data + row, 1, matrix.stride, part),
                           part_of(matrix.data + column, matrix.stride, 1, part), matrix.rows, 0},
                rows, columns, triangular, sums);
    UNROLLED for (int i = 0; i < rows; ++i) {
      siac_lanes* entries = gram + siac_packed_row(row + i) + column;
      UNROLLED for (int j = 0; j < columns; ++j) {
        if (!triangular || j <= i) {
          store(entries[j].at + part, sums[i][j]);
        }
      }
    }
  }
}

BLOCK void add_gram_rows(siac_lane_matrix matrix, siac_lanes* gram, int row, int rows) {
  for (int column = 0; column < row; column += SIDE) {
    add_gram_block(matrix, gram, row, column, 0, rows);
  }
  add_gram_block(matrix, gram, row, row, 1, rows);
}

static void add_gram(siac_lane_matrix matrix, siac_lanes* gram) {
  for (int row = 0; row < matrix.columns; row += SIDE) {
    WITH_SIZE(matrix.columns - row, add_gram_rows, matrix, gram, row);
  }
}

#endif

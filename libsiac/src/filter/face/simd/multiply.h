/* The product of small dense matrices. Vectors run along the rows of B and C. */
#ifndef SIAC_FACE_SIMD_MULTIPLY_H
#define SIAC_FACE_SIMD_MULTIPLY_H

#include "filter/face/simd/loops.h"
#include "filter/simd/vectors.h"

/* A block has enough sums that none waits for itself, and they fit in the registers beside a row of
 * B. AVX-512 has twice as many registers. */
enum {
  BLOCK_ROWS = 8,
  BLOCK_VECTORS = 3,
  VECTORS_OF_ONE_ROW = 6,
  MOST_SUMS = LANES == 8 ? 24 : 12
};

/* Only the last vector of a block may be partly used. */
BLOCK void multiply_block(const siac_matrix_product* p, int row, int column, int rows, int vectors,
                          int last_lanes) {
  const double* a = p->a + row * p->a_row;
  const double* b = p->b + column;
  double* c = p->c + row * p->c_row + column;
  vector sums[BLOCK_ROWS][VECTORS_OF_ONE_ROW];
  UNROLLED for (int i = 0; i < rows; ++i) {
    UNROLLED for (int v = 0; v < vectors; ++v) {
      sums[i][v] =
          p->adds ? load_first(c + i * p->c_row + v * LANES, v == vectors - 1 ? last_lanes : LANES)
                  : splat(0);
    }
  }
  for (int j = 0; j < p->inner; ++j, a += p->a_column, b += p->b_row) {
    vector right[VECTORS_OF_ONE_ROW];
    UNROLLED for (int v = 0; v < vectors; ++v) {
      right[v] = v == vectors - 1 ? load_first(b + v * LANES, last_lanes) : load(b + v * LANES);
    }
    UNROLLED for (int i = 0; i < rows; ++i) {
      const vector left = splat(a[i * p->a_row]);
      UNROLLED for (int v = 0; v < vectors; ++v) {
        sums[i][v] = multiply_add(left, right[v], sums[i][v]);
      }
    }
  }
  const int64_t c_row = p->c_row;
  UNROLLED for (int i = 0; i < rows; ++i) {
    UNROLLED for (int v = 0; v < vectors; ++v) {
      store_first(c + i * c_row + v * LANES, sums[i][v], v == vectors - 1 ? last_lanes : LANES);
    }
  }
}

BLOCK void multiply_columns(const siac_matrix_product* p, int column, int vectors, int last_lanes) {
  int row = 0;
  for (; BLOCK_ROWS * vectors <= MOST_SUMS && row + BLOCK_ROWS <= p->rows; row += BLOCK_ROWS) {
    multiply_block(p, row, column, BLOCK_ROWS, vectors, last_lanes);
  }
  for (; row + 4 <= p->rows; row += 4) {
    multiply_block(p, row, column, 4, vectors, last_lanes);
  }
  if (p->rows - row == 3) {
    multiply_block(p, row, column, 3, vectors, last_lanes);
  } else if (p->rows - row == 2) {
    multiply_block(p, row, column, 2, vectors, last_lanes);
  } else if (p->rows - row == 1) {
    multiply_block(p, row, column, 1, vectors, last_lanes);
  }
}

static void multiply(const siac_matrix_product* product) {
  const siac_matrix_product p = *product; /* which no store can then change */
  int column = 0;
  for (; p.rows == 1 && column + VECTORS_OF_ONE_ROW * LANES <= p.columns;
       column += VECTORS_OF_ONE_ROW * LANES) {
    multiply_block(&p, 0, column, 1, VECTORS_OF_ONE_ROW, LANES);
  }
  for (; column < p.columns; column += BLOCK_VECTORS * LANES) {
    const int left = p.columns - column;
    if (left > 2 * LANES) {
      multiply_columns(&p, column, 3, left < 3 * LANES ? left - 2 * LANES : LANES);
    } else if (left > LANES) {
      multiply_columns(&p, column, 2, left - LANES);
    } else {
      multiply_columns(&p, column, 1, left);
    }
  }
}

#endif

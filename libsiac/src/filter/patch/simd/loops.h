/* The patch filter's inner loops, compiled for each instruction set.
 *
 * They treat a batch of elements at once, one to a lane, so every length is a multiple of
 * SIAC_PATCH_LANES. */
#ifndef SIAC_PATCH_SIMD_LOOPS_H
#define SIAC_PATCH_SIMD_LOOPS_H

#include "siac/execution.h"
#include "siac/status.h"

#include <stdint.h>

enum { SIAC_PATCH_LANES = 8 };

/* Entry (i, j) of a matrix of numbers, or of batches of them, is at data + i * down + j * across.
 */
typedef struct siac_strided {
  double* data;
  int64_t down;
  int64_t across;
} siac_strided;

typedef struct siac_patch_loops {
  /* out[i] = a[i] b[i] */
  void (*multiply)(const double* a, const double* b, int64_t length, double* out);
  /* For each of `lines`, out(line, row) = scale times the sum over columns of matrix(row, column)
   * in(line, column). The matrix holds numbers and the others batches; `scale` is one batch. */
  void (*transform)(siac_strided matrix, int rows, int columns, siac_strided in, int lines,
                    const double* scale, siac_strided out);
  /* sums[i] += the dot product of line i with `vector`. */
  void (*project)(const double* lines, int64_t stride, int count, const double* vector,
                  int64_t length, double* sums);
  /* gram[i * count + j] += the dot product of lines i and j, at least for j >= i. */
  void (*add_gram)(const double* lines, int64_t stride, int count, int64_t length, double* gram);
} siac_patch_loops;

siac_status siac_select_patch_loops(siac_simd simd, const siac_patch_loops** loops,
                                    siac_error* error);

const siac_patch_loops* siac_portable_patch_loops(void);
const siac_patch_loops* siac_avx2_patch_loops(void);
const siac_patch_loops* siac_avx512_patch_loops(void);

#endif

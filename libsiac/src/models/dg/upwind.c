/* Splitting a flux matrix by the sign of its eigenvalues. */
#include "models/dg/upwind.h"
#include "base/error.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { MOST = SIAC_MAX_COMPONENTS, WORK_SIZE = 64 * MOST };
/* A defective matrix gets eigenvectors that agree to the square root of round-off, or closer. */
static const double LEAST_RECIPROCAL_CONDITION = 1e-7;
static const double IMAGINARY_ROUND_OFF = 1e-12;

/* LAPACK reads our rows as columns, so it decomposes the transpose: A^T = V diag(values) V^-1.
 * Balancing first keeps components in very different units from looking defective. */
static int decompose(int size, const double* matrix, double* values, double* vectors,
                     double* inverse) {
  double factors[MOST * MOST];
  double imaginary[MOST];
  double scales[MOST];
  double work[WORK_SIZE];
  lapack_int pivots[MOST];
  lapack_int integer_work[MOST];
  lapack_int low = 0;
  lapack_int high = 0;
  const size_t bytes = (size_t)(size * size) * sizeof(double);
  memcpy(factors, matrix, bytes);
  if (LAPACKE_dgebal_work(LAPACK_COL_MAJOR, 'S', size, factors, size, &low, &high, scales)) {
    return 0;
  }
  const double norm = LAPACKE_dlange_work(LAPACK_COL_MAJOR, '1', size, size, factors, size, work);
  if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', size, factors, size, values, imaginary, NULL,
                         1, vectors, size, work, WORK_SIZE)) {
    return 0;
  }
  for (int i = 0; i < size; ++i) {
    if (fabs(imaginary[i]) > IMAGINARY_ROUND_OFF * norm) {
      return 0;
    }
  }
  memcpy(inverse, vectors, bytes);
  double condition = 0.0;
  if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, size, size, inverse, size, pivots) ||
      LAPACKE_dgecon_work(LAPACK_COL_MAJOR, '1', size, inverse, size, 1.0, &condition, work,
                          integer_work) ||
      !(condition > LEAST_RECIPROCAL_CONDITION) ||
      LAPACKE_dgetri_work(LAPACK_COL_MAJOR, size, inverse, size, pivots, work, WORK_SIZE)) {
    return 0;
  }
  for (int i = 0; i < size * size; ++i) {
    vectors[i] *= scales[i % size];
    inverse[i] /= scales[i / size];
  }
  return 1;
}

siac_status siac_upwind_split_init(siac_upwind_split* split, int size, const double* matrix,
                                   int axis, siac_error* error) {
  memset(split, 0, sizeof *split);
  if (!matrix) {
    return SIAC_OK;
  }
  for (int i = 0; i < size * size; ++i) {
    if (!isfinite(matrix[i])) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The velocity or matrix of axis %d holds %g. Give finite numbers.", axis,
                       matrix[i]);
    }
    split->whole[i] = matrix[i];
  }
  double values[MOST];
  double vectors[MOST * MOST];
  double inverse[MOST * MOST];
  if (!decompose(size, matrix, values, vectors, inverse)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The system is not hyperbolic along axis %d. Give a matrix with real "
                     "eigenvalues and a full set of eigenvectors.",
                     axis);
  }
  for (int wave = 0; wave < size; ++wave) {
    split->fastest = fmax(split->fastest, fabs(values[wave]));
    for (int i = 0; i < size * size; ++i) {
      split->rising[i] += fmax(values[wave], 0.0) * inverse[i / size * size + wave] *
                          vectors[wave * size + i % size];
    }
  }
  for (int i = 0; i < size * size; ++i) {
    split->falling[i] = split->whole[i] - split->rising[i];
  }
  return SIAC_OK;
}

void siac_balance_components(const siac_upwind_split splits[3], int size, double* scales) {
  double sum[MOST * MOST];
  for (int i = 0; i < size * size; ++i) {
    sum[i] =
        fabs(splits[0].whole[i]) / 3 + fabs(splits[1].whole[i]) / 3 + fabs(splits[2].whole[i]) / 3;
  }
  lapack_int low = 0;
  lapack_int high = 0;
  LAPACKE_dgebal_work(LAPACK_COL_MAJOR, 'S', size, sum, size, &low, &high, scales);
}

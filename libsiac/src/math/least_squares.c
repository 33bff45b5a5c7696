#include "math/least_squares.h"

#include "base/error.h"
#include "base/memory.h"

#include <lapacke.h>

siac_status siac_least_squares(int rows, int columns, const double* matrix, const double* scales,
                               double* solutions, siac_error* error) {
  /* By columns: the scaled matrix, a right-hand side for each row, and LAPACK's work. */
  const int64_t height = rows;
  double* factors =
      siac_allocate_zeroed(siac_product(height + 1, height + columns), sizeof(double));
  if (!factors) {
    return SIAC_FAIL_MEMORY(error, "a least-squares fit");
  }
  double* right = factors + columns * height;
  for (int64_t i = 0; i < rows; ++i) {
    const double scale = scales ? scales[i] : 1.0;
    right[i * height + i] = scale;
    for (int p = 0; p < columns; ++p) {
      factors[p * height + i] = scale * matrix[i * columns + p];
    }
  }
  /* LAPACK would print about too few rows. */
  const int failed = rows < columns || rows < 1 ||
                     LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', rows, columns, rows, factors, rows,
                                        right, rows, right + height * height, columns + rows) != 0;
  for (int64_t i = 0; !failed && i < rows; ++i) {
    for (int p = 0; p < columns; ++p) {
      solutions[i * columns + p] = right[i * height + p];
    }
  }
  free(factors);
  return failed ? SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                            "A least-squares fit of %d terms to %d values is singular. Lower the "
                            "degree, or check the LAPACK installation.",
                            columns, rows)
                : SIAC_OK;
}

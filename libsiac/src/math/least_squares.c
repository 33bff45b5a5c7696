#include "math/least_squares.h"

#include "base/error.h"
#include "base/memory.h"
#include "math/qr.h"

siac_status siac_least_squares(int rows, int columns, const double* matrix, const double* scales,
                               double* solutions, siac_error* error) {
  const int64_t height = rows;
  double* q = siac_allocate_zeroed(siac_product(height + columns, columns), sizeof *q);
  if (!q) {
    return SIAC_FAIL_MEMORY(error, "a least-squares fit");
  }
  double* r = q + columns * height;
  for (int64_t i = 0; i < rows; ++i) {
    for (int p = 0; p < columns; ++p) {
      q[p * height + i] = (scales ? scales[i] : 1.0) * matrix[i * columns + p];
    }
  }
  const int factored = rows > 0 && siac_qr_factor(rows, columns, q, r);
  for (int64_t i = 0; factored && i < rows; ++i) {
    for (int p = 0; p < columns; ++p) {
      solutions[i * columns + p] = (scales ? scales[i] : 1.0) * q[p * height + i];
    }
    siac_solve_upper(columns, r, columns, solutions + i * columns);
  }
  free(q);
  return factored ? SIAC_OK
                  : SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                              "A least-squares fit of %d terms to %d values is singular. Lower "
                              "the degree.",
                              columns, rows);
}

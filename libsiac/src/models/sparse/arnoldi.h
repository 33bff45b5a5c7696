/* Arnoldi's process, and the operations on dense vectors that it is made of. */
#ifndef SIAC_MODELS_SPARSE_ARNOLDI_H
#define SIAC_MODELS_SPARSE_ARNOLDI_H

#include "siac/status.h"

#include <stdint.h>

/* y = A x, for an operator that is never assembled. */
typedef struct siac_linear_map {
  int64_t size;
  siac_status (*apply)(void* context, const double* x, double* y, siac_error* error);
  void* context;
} siac_linear_map;

/* `basis` holds vectors 0 to j, which are orthonormal. Appends what is left of A times the last,
 * normalized, and fills entries 0 to j + 1 of `column`, column j of the Hessenberg matrix. */
siac_status siac_arnoldi_step(const siac_linear_map* map, double* basis, int j, double* column,
                              siac_error* error);

double siac_inner_product(int64_t size, const double* x, const double* y);

static inline void siac_add_multiple(int64_t size, double factor, const double* x, double* y) {
  for (int64_t i = 0; i < size; ++i) {
    y[i] += factor * x[i];
  }
}

/* Returns the length that the vector had. */
double siac_normalize(int64_t size, double* x);

/* The largest magnitude, or NaN if there is one. */
double siac_largest_magnitude(const double* values, int64_t count);

#endif

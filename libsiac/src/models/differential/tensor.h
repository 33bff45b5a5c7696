/* The filter's matrices on a grid, by fast diagonalisation (Lynch, Rice and Thomas, 1964).
 *
 * In the modes of two axes the equation falls apart into tridiagonal ones along the third. That is
 * the longest, so no dense matrix is larger than the field. */
#ifndef SIAC_MODELS_DIFFERENTIAL_TENSOR_H
#define SIAC_MODELS_DIFFERENTIAL_TENSOR_H

#include "models/differential/axis.h"
#include "models/differential/filter.h"

/* Unknowns run fastest along axes[0], the longest; the other two have been diagonalised. */
typedef struct siac_tensor_filter {
  siac_fe_axis axes[3];
  double squared_radius;
  int multiplies_by_mass;
} siac_tensor_filter;

extern const siac_differential_backend siac_tensor_backend;

#endif

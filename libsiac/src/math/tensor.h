/* A linear map on one element that acts along each axis separately. */
#ifndef SIAC_MATH_TENSOR_H
#define SIAC_MATH_TENSOR_H

#include "math/basis.h"
#include "siac/nodal.h"

typedef struct siac_tensor_map {
  int dimension;
  int rows[3]; /* never more than the columns */
  int columns[3];
  double entry[3][SIAC_MAX_MODES][SIAC_MAX_NODES];
} siac_tensor_map;

/* Maps `values` (x fastest) to `result`. It overwrites `values` and `scratch`, which is as long. */
void siac_tensor_map_apply(const siac_tensor_map* map, double* values, double* scratch,
                           double* result);

#endif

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

/* A square matrix for each axis, of counts[axis] rows, stored by columns. */
typedef struct siac_axis_matrices {
  int dimension;
  int counts[3];
  double* entries[3];
} siac_axis_matrices;

/* Maps `values` (x fastest) to `result`, by way of `scratch`. No two of them may overlap. */
void siac_axis_matrices_apply(const siac_axis_matrices* matrices, const double* values,
                              double* scratch, double* result);

#endif

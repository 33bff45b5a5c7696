/* Householder's QR factorisation, for matrices so small that LAPACK's calls would cost more than
 * their arithmetic. Matrices are stored by rows. */
#ifndef SIAC_FACE_ESTIMATE_TRIANGULAR_H
#define SIAC_FACE_ESTIMATE_TRIANGULAR_H

#include "filter/face/mesh/tensor.h"

enum { SIAC_LARGEST_FACTORED = 2 * SIAC_FACE_MOST_MODES }; /* of rows, and of columns */

/* Multiplies the matrix by the Q' that makes its first `pivots` columns upper triangular. The
 * entries below that diagonal are left with no meaning. */
void siac_triangulate(const siac_tensor_kit* kit, int rows, int columns, int pivots,
                      double* matrix);

/* Inverts an upper triangle. The inverse, [size][size], has zeros below its diagonal. */
void siac_invert_triangle(const siac_tensor_kit* kit, int size, const double* triangle,
                          int64_t stride, double* inverse);

#endif

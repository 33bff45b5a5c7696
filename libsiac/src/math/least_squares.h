/* Linear least squares for small dense systems, by a QR factorization. */
#ifndef SIAC_MATH_LEAST_SQUARES_H
#define SIAC_MATH_LEAST_SQUARES_H

#include "siac/status.h"

/* Solves A x = b in the least-squares sense, for a unit in each entry of b in turn. A is `matrix`,
 * [rows][columns], of full rank and with rows >= columns. Equation i is multiplied by scales[i],
 * unless `scales` is null. Row i of `solutions`, [rows][columns], receives the x for unit i, so
 * without scales that array is the transposed pseudo-inverse. It may be `matrix` itself. */
siac_status siac_least_squares(int rows, int columns, const double* matrix, const double* scales,
                               double* solutions, siac_error* error);

#endif

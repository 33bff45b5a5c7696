/* Householder's QR factorization of small dense matrices, which are stored by columns.
 *
 * It serves set-up, and spares the library a dependence on LAPACK. The entries' squares must
 * neither overflow nor underflow, which holds for the values of a basis. */
#ifndef SIAC_MATH_QR_H
#define SIAC_MATH_QR_H

/* Replaces a matrix, [columns][rows], by Q, whose columns are orthonormal. `r`, [columns][columns],
 * receives the upper triangle R. Returns 0 if there are too few rows, or R has a zero on its
 * diagonal. */
int siac_qr_factor(int rows, int columns, double* matrix, double* r);

/* Solves R x = b in place, for the leading `size` rows and columns of an upper triangle whose
 * columns are `stride` apart. */
void siac_solve_upper(int size, const double* r, int stride, double* b);

#endif

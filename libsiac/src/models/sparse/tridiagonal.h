/* Symmetric positive definite tridiagonal systems, which may be cyclic. */
#ifndef SIAC_MODELS_SPARSE_TRIDIAGONAL_H
#define SIAC_MODELS_SPARSE_TRIDIAGONAL_H

/* Row i of two matrices, M and K: its diagonal, and its coupling to node i + 1, which
 * for the last node is node 0 or none. */
typedef struct siac_tridiagonal_row {
  double mass;
  double stiffness;
  double next_mass;
  double next_stiffness;
} siac_tridiagonal_row;

/* Solves (mass_factor M + stiffness_factor K) x = b in place. `scratch` holds two vectors. */
void siac_tridiagonal_solve(const siac_tridiagonal_row* rows, int count, int cyclic,
                            double mass_factor, double stiffness_factor, double* x,
                            double* scratch);

#endif

/* Iterative solvers. Their results do not depend on the thread count. */
#ifndef SIAC_MODELS_SPARSE_KRYLOV_H
#define SIAC_MODELS_SPARSE_KRYLOV_H

#include "models/sparse/arnoldi.h"
#include "models/sparse/matrix.h"

/* The doubles of scratch that siac_conjugate_gradients needs. */
int64_t siac_conjugate_gradients_scratch(int size);

/* Solves a symmetric positive definite system in place, preconditioned by its diagonal. */
siac_status siac_conjugate_gradients(const siac_sparsity* pattern, const double* entries, double* x,
                                     double* scratch, const siac_execution* execution,
                                     siac_error* error);

/* The doubles of scratch that siac_gmres needs. */
int64_t siac_gmres_scratch(int size);

/* Restarted GMRES from x = 0, until the residual's 2-norm is at most `tolerance`. */
siac_status siac_gmres(const siac_linear_map* map, const double* right_side, double tolerance,
                       double* x, double* scratch, siac_error* error);

#endif

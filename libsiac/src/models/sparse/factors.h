/* Sparse factorisations, by SuiteSparse. */
#ifndef SIAC_MODELS_SPARSE_FACTORS_H
#define SIAC_MODELS_SPARSE_FACTORS_H

#include "models/sparse/matrix.h"

/* Of a symmetric positive definite matrix. Threads may share one. */
typedef struct siac_cholesky siac_cholesky;

/* Succeeds with a null factor if it would take more than `work_limit` multiplications, or be too
 * large to index. */
siac_status siac_cholesky_create(const siac_sparsity* pattern, const double* entries,
                                 double work_limit, siac_cholesky** factor, siac_error* error);
/* In place, with scratch for one vector. */
void siac_cholesky_solve(const siac_cholesky* factor, double* x, double* scratch);
void siac_cholesky_destroy(siac_cholesky* factor);

/* Of any regular matrix. For one thread at a time. */
typedef struct siac_lu siac_lu;

siac_status siac_lu_create(const siac_sparsity* pattern, const double* entries, siac_lu** factor,
                           siac_error* error);
/* In place. */
void siac_lu_solve(siac_lu* factor, double* x);
void siac_lu_destroy(siac_lu* factor);

#endif

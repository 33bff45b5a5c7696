#include "base/error.h"
#include "base/memory.h"
#include "models/sparse/factors.h"

#include <amd.h>
#include <ldl.h>

#include <limits.h>
#include <stdlib.h>

/* P A P' = L D L', with L in compressed columns. */
struct siac_cholesky {
  int size;
  int* order;
  int* starts;
  int* rows;
  double* lower;
  double* diagonal;
};

void siac_cholesky_destroy(siac_cholesky* factor) {
  if (factor) {
    free(factor->order);
    free(factor->starts);
    free(factor->rows);
    free(factor->lower);
    free(factor->diagonal);
    free(factor);
  }
}

/* `indices` has room for five vectors and `reals` for one. */
static siac_status eliminate(siac_cholesky* factor, const siac_sparsity* pattern,
                             const double* entries, int* indices, double* reals,
                             siac_error* error) {
  const int size = factor->size;
  int* parents = indices;
  int* counts = parents + size;
  int* flags = counts + size;
  int* inverse_order = flags + size;
  int* stack = inverse_order + size;
  ldl_symbolic(size, pattern->starts, pattern->columns, factor->starts, parents, counts, flags,
               factor->order, inverse_order);
  factor->rows = siac_allocate_aligned(factor->starts[size], sizeof(int));
  factor->lower = siac_allocate_aligned(factor->starts[size], sizeof(double));
  if (!factor->rows || !factor->lower) {
    return SIAC_FAIL_MEMORY(error, "a Cholesky factor");
  }
  int definite =
      ldl_numeric(size, pattern->starts, pattern->columns, (double*)entries, factor->starts,
                  parents, counts, factor->rows, factor->lower, factor->diagonal, reals, stack,
                  flags, factor->order, inverse_order) == size;
  for (int i = 0; definite && i < size; ++i) {
    definite = factor->diagonal[i] > 0.0;
  }
  if (!definite) {
    return SIAC_FAIL(
        error, SIAC_ERROR_NUMERICAL,
        "The filter's matrix is singular to rounding. Use a smaller `radius`, or remove "
        "the flattest cells from the mesh.");
  }
  return SIAC_OK;
}

static siac_status factorise(siac_cholesky* factor, const siac_sparsity* pattern,
                             const double* entries, siac_error* error) {
  const int64_t size = factor->size;
  factor->starts = siac_allocate_zeroed(size + 1, sizeof(int));
  factor->diagonal = siac_allocate_zeroed(size, sizeof(double));
  int* indices = siac_allocate_zeroed(5 * size, sizeof(int));
  double* reals = siac_allocate_zeroed(size, sizeof(double));
  const siac_status status = factor->starts && factor->diagonal && indices && reals
                                 ? eliminate(factor, pattern, entries, indices, reals, error)
                                 : SIAC_FAIL_MEMORY(error, "a Cholesky factor");
  free(indices);
  free(reals);
  return status;
}

siac_status siac_cholesky_create(const siac_sparsity* pattern, const double* entries,
                                 double work_limit, siac_cholesky** factor, siac_error* error) {
  *factor = NULL;
  siac_cholesky* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "a Cholesky factor");
  }
  made->size = pattern->size;
  made->order = siac_allocate_zeroed(made->size, sizeof(int));
  double forecast[AMD_INFO];
  siac_status status = SIAC_OK;
  if (!made->order || amd_order(made->size, pattern->starts, pattern->columns, made->order, NULL,
                                forecast) != AMD_OK) {
    status = SIAC_FAIL_MEMORY(error, "ordering a sparse matrix");
  } else if (forecast[AMD_NMULTSUBS_LDL] <= work_limit && forecast[AMD_LNZ] < INT_MAX) {
    status = factorise(made, pattern, entries, error);
    if (status == SIAC_OK) {
      *factor = made;
      return SIAC_OK;
    }
  }
  siac_cholesky_destroy(made);
  return status;
}

void siac_cholesky_solve(const siac_cholesky* factor, double* x, double* scratch) {
  ldl_perm(factor->size, scratch, x, factor->order);
  ldl_lsolve(factor->size, scratch, factor->starts, factor->rows, factor->lower);
  ldl_dsolve(factor->size, scratch, factor->diagonal);
  ldl_ltsolve(factor->size, scratch, factor->starts, factor->rows, factor->lower);
  ldl_permt(factor->size, x, scratch, factor->order);
}

#include "base/error.h"
#include "base/memory.h"
#include "models/sparse/factors.h"

#include <klu.h>

#include <stdlib.h>

/* KLU reads compressed columns, so this is the factor of the transpose. */
struct siac_lu {
  klu_common settings;
  klu_symbolic* symbolic;
  klu_numeric* numeric;
};

void siac_lu_destroy(siac_lu* factor) {
  if (factor) {
    klu_free_numeric(&factor->numeric, &factor->settings);
    klu_free_symbolic(&factor->symbolic, &factor->settings);
    free(factor);
  }
}

siac_status siac_lu_create(const siac_sparsity* pattern, const double* entries, siac_lu** factor,
                           siac_error* error) {
  *factor = NULL;
  siac_lu* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "an LU factor");
  }
  klu_defaults(&made->settings);
  made->symbolic = klu_analyze(pattern->size, pattern->starts, pattern->columns, &made->settings);
  if (made->symbolic) {
    made->numeric = klu_factor(pattern->starts, pattern->columns, (double*)entries, made->symbolic,
                               &made->settings);
  }
  if (made->numeric) {
    *factor = made;
    return SIAC_OK;
  }
  const int singular = made->settings.status == KLU_SINGULAR;
  siac_lu_destroy(made);
  return singular ? SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                              "The matrix of a time step is singular. Use a smaller `time_step`.")
                  : SIAC_FAIL_MEMORY(error, "an LU factor");
}

void siac_lu_solve(siac_lu* factor, double* x) {
  klu_tsolve(factor->symbolic, factor->numeric, factor->symbolic->n, 1, x, &factor->settings);
}

#include "models/differential/filter.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

siac_status siac_differential_begin(const siac_differential_options* options,
                                    siac_differential** filter, siac_error* error) {
  if (!filter) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There is no place for the filter. Give one.");
  }
  *filter = NULL;
  siac_differential_options adopted = siac_differential_options_defaults();
  SIAC_TRY(siac_adopt(&adopted, sizeof adopted, options, "siac_differential_options", error));
  if (!(adopted.radius >= 0.0) || !isfinite(adopted.radius)) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "The `radius` is %g. Give a positive length, or 0 for the spacing of the nodes.",
        adopted.radius);
  }
  if ((unsigned)adopted.boundary > SIAC_DIFFERENTIAL_NATURAL ||
      (unsigned)adopted.solver > SIAC_DIFFERENTIAL_ITERATIVE) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Boundary condition %d or solver %d is unknown. Give one of the named values.",
                     (int)adopted.boundary, (int)adopted.solver);
  }
  *filter = siac_allocate_zeroed(1, sizeof **filter);
  if (!*filter) {
    return SIAC_FAIL_MEMORY(error, "a filter");
  }
  (*filter)->options = adopted;
  return SIAC_OK;
}

siac_status siac_differential_check_ratio(const siac_differential* filter, double ratio,
                                          siac_error* error) {
  if (!(ratio < 1e12)) {
    return SIAC_FAIL(
        error, SIAC_ERROR_NUMERICAL,
        "The `radius` %g is so much larger than the cells that rounding would spoil the "
        "average. Use a smaller one, in the units of the mesh.",
        filter->options.radius);
  }
  return SIAC_OK;
}

siac_status siac_differential_finish(siac_status status, siac_differential** filter) {
  if (status != SIAC_OK) {
    siac_differential_destroy(*filter);
    *filter = NULL;
  }
  return status;
}

void siac_differential_destroy(siac_differential* filter) {
  if (filter) {
    if (filter->state) {
      filter->backend->destroy(filter->state);
    }
    free(filter->unknown_of);
    free(filter->node_of);
    free(filter);
  }
}

double siac_differential_radius(const siac_differential* filter) {
  return filter ? filter->options.radius : 0.0;
}

int64_t siac_differential_node_count(const siac_differential* filter) {
  return filter ? filter->node_count : 0;
}

/* Makes x the fluctuation, given the product of B and the filter's matrix with x. */
static void conclude(const siac_differential* filter, const double* product, double* x) {
  const int product_is_average = filter->options.boundary == SIAC_DIFFERENTIAL_ZERO;
  for (int i = 0; i < filter->unknown_count; ++i) {
    x[i] = product_is_average ? x[i] - product[i] : product[i];
  }
}

siac_status siac_differential_fluctuate(const siac_differential* filter, double* x, double* spare,
                                        const siac_differential_work* work, siac_error* error) {
  filter->backend->multiply(filter->state, x, spare, work->execution);
  SIAC_TRY(filter->backend->solve(filter->state, spare, work, error));
  conclude(filter, spare, x);
  return SIAC_OK;
}

siac_status siac_differential_fluctuate_transposed(const siac_differential* filter, double* x,
                                                   double* spare,
                                                   const siac_differential_work* work,
                                                   siac_error* error) {
  memcpy(spare, x, (size_t)filter->unknown_count * sizeof *x);
  SIAC_TRY(filter->backend->solve(filter->state, spare, work, error));
  filter->backend->multiply(filter->state, spare, work->scratch, work->execution);
  conclude(filter, work->scratch, x);
  return SIAC_OK;
}

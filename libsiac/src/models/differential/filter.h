/* What filters on meshes and on grids have in common.
 *
 * With the mass matrix M and S = radius^2 times the stiffness matrix, let B invert M + S on the
 * unknowns that the boundary leaves free, and be zero on the others. Then I - G is B S, which
 * loses no digits to cancellation, or I - B M under the zero boundary condition. */
#ifndef SIAC_MODELS_DIFFERENTIAL_FILTER_H
#define SIAC_MODELS_DIFFERENTIAL_FILTER_H

#include "models/fem/space.h"
#include "models/sparse/matrix.h"
#include "siac/differential.h"

/* What a call brings to a filter, which it may not change. */
typedef struct siac_differential_work {
  const siac_execution* execution;
  double* scratch;
} siac_differential_work;

typedef struct siac_differential_backend {
  /* y = M x under the zero boundary condition, and S x otherwise. */
  void (*multiply)(const void* state, const double* x, double* y, const siac_execution* execution);
  /* x = B x. */
  siac_status (*solve)(const void* state, double* x, const siac_differential_work* work,
                       siac_error* error);
  void (*destroy)(void* state);
} siac_differential_backend;

struct siac_differential {
  siac_differential_options options; /* with the radius in use */
  int node_count;
  int unknown_count;
  int* unknown_of; /* as in siac_fe_space */
  int* node_of;
  int64_t scratch_size; /* the doubles in a call's scratch: at least one for each unknown */
  const siac_differential_backend* backend;
  void* state;
};

/* Checks the options and makes a filter that holds nothing else. */
siac_status siac_differential_begin(const siac_differential_options* options,
                                    siac_differential** filter, siac_error* error);

/* Refuses a radius at which rounding would lose M beside S. `ratio` is that of their traces. */
siac_status siac_differential_check_ratio(const siac_differential* filter, double ratio,
                                          siac_error* error);

/* Returns the status; after a failure, destroys the filter and makes it null. */
siac_status siac_differential_finish(siac_status status, siac_differential** filter);

/* A filter with the unknowns of the space. The execution has been adopted. */
siac_status siac_differential_create_on_space(const siac_fe_space* space,
                                              const siac_differential_options* options,
                                              const siac_execution* execution,
                                              siac_differential** filter, siac_error* error);

/* x = (I - G) x, on the unknowns. `spare` holds another such vector. */
siac_status siac_differential_fluctuate(const siac_differential* filter, double* x, double* spare,
                                        const siac_differential_work* work, siac_error* error);

/* The same with the transpose of I - G. */
siac_status siac_differential_fluctuate_transposed(const siac_differential* filter, double* x,
                                                   double* spare,
                                                   const siac_differential_work* work,
                                                   siac_error* error);

#endif

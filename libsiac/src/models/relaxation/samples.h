/* The points at which the problem's functions are evaluated. */
#ifndef SIAC_MODELS_RELAXATION_SAMPLES_H
#define SIAC_MODELS_RELAXATION_SAMPLES_H

#include "models/fem/assemble.h"
#include "siac/relaxation.h"

/* Fills the values, and refuses any that is not finite. `name` is the function's, for messages. */
siac_status siac_relaxation_evaluate(siac_relaxation_function function, const char* name,
                                     double time, int64_t count, const double* points,
                                     double* values, siac_error* error);

/* A quadrature rule over a whole mesh, which it does not refer to. */
typedef struct siac_fe_quadrature {
  int64_t cell_count;
  int unknown_count;
  siac_fe_rules* rules;
  uint8_t* rule_of; /* for each cell, its index in the rules */
  int* unknowns;    /* of each cell in turn */
  int64_t point_count;
  double* points;
  double* weights;
  double* values; /* scratch */
} siac_fe_quadrature;

/* Release the quadrature even after a failure. */
siac_status siac_fe_quadrature_build(siac_fe_quadrature* quadrature, const siac_fe_space* space,
                                     siac_error* error);
void siac_fe_quadrature_release(siac_fe_quadrature* quadrature);

/* The source's inner product with each unknown's shape function. */
siac_status siac_fe_load(siac_fe_quadrature* quadrature, siac_relaxation_function source,
                         double time, double* load, siac_error* error);

/* The L2 norm of a finite element field less a function. */
siac_status siac_fe_distance(siac_fe_quadrature* quadrature, const double* field,
                             siac_relaxation_function function, double time, double* distance,
                             siac_error* error);

#endif

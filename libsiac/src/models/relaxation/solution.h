/* The state of a time relaxation run.
 *
 * With the mass, convection and relaxation matrices M, C and R and the load F, a trapezoidal step
 * changes u by the d with (M + dt/2 (C + R)) d = dt (F - (C + R) u). R is dense, so it is only
 * ever applied, within GMRES preconditioned by the factor of M + dt/2 C. */
#ifndef SIAC_MODELS_RELAXATION_SOLUTION_H
#define SIAC_MODELS_RELAXATION_SOLUTION_H

#include "models/differential/filter.h"
#include "models/relaxation/samples.h"
#include "models/sparse/factors.h"

struct siac_relaxation {
  siac_relaxation_problem problem;
  int64_t steps_taken;
  int node_count;
  int* unknown_of;
  siac_sparsity pattern;
  double* mass;
  double* convection;
  siac_lu* factor;           /* of M + dt/2 C, with the inflow decoupled */
  siac_differential* filter; /* null without relaxation */
  siac_fe_quadrature quadrature;

  int inflow_count;
  int* inflow_unknowns;
  double* inflow_points;

  /* Vectors over the unknowns, all within `storage`. */
  double* storage;
  double* u;
  double* load; /* at the middle of the step, as the paper's tables have it */
  double* next_u;
  double* inflow_values;
  double* right_side;
  double* change;
  double* fluctuation;
  double* spare;
  double* filter_scratch;
  double* gmres_scratch;
};

/* Evaluates the inflow at a time, and writes it into its unknowns of a vector. */
siac_status siac_relaxation_impose_inflow(siac_relaxation* solution, double time, double* u,
                                          siac_error* error);

#endif

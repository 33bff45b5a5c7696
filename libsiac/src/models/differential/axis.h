/* Linear elements along one axis of a grid, whose matrices are products of those of its axes. */
#ifndef SIAC_MODELS_DIFFERENTIAL_AXIS_H
#define SIAC_MODELS_DIFFERENTIAL_AXIS_H

#include "siac/grid.h"
#include "siac/status.h"

/* Row i of the mass and stiffness matrices: its diagonal, and its coupling to node i + 1, which
 * for the last node is node 0 or none. */
typedef struct siac_axis_row {
  double mass;
  double stiffness;
  double next_mass;
  double next_stiffness;
} siac_axis_row;

/* A missing axis has one node of mass 1. */
typedef struct siac_fe_axis {
  int size; /* its distinct nodes */
  int periodic;
  int uniform;
  int first_free; /* 1 if the boundary fixes both ends, or 0 */
  int free_count;
  double log_spacing; /* the mean over its elements */
  siac_axis_row* rows;
  /* For the free nodes: the solutions of K v = eigenvalue M v with v' M v = 1, one a row. */
  double* modes;
  double* eigenvalues;
} siac_fe_axis;

/* From an adopted grid. Release the axis even after a failure. */
siac_status siac_fe_axis_build(siac_fe_axis* axis, const siac_grid* grid, int index, int fix_ends,
                               siac_error* error);
siac_status siac_fe_axis_diagonalise(siac_fe_axis* axis, siac_error* error);
void siac_fe_axis_release(siac_fe_axis* axis);

/* Solves (mass_factor M + stiffness_factor K) x = b in place on the free nodes. `scratch` holds
 * two such vectors. */
void siac_fe_axis_solve(const siac_fe_axis* axis, double mass_factor, double stiffness_factor,
                        double* x, double* scratch);

#endif

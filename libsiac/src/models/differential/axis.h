/* Linear elements along one axis of a grid, whose matrices are products of those of its axes. */
#ifndef SIAC_MODELS_DIFFERENTIAL_AXIS_H
#define SIAC_MODELS_DIFFERENTIAL_AXIS_H

#include "models/sparse/tridiagonal.h"
#include "siac/grid.h"
#include "siac/status.h"

/* A missing axis has one node of mass 1. */
typedef struct siac_fe_axis {
  int size; /* its distinct nodes */
  int periodic;
  int uniform;
  int first_free; /* 1 if the boundary fixes both ends, or 0 */
  int free_count;
  double log_spacing; /* the mean over its elements */
  siac_tridiagonal_row* rows;
  /* For the free nodes: the solutions of K v = eigenvalue M v with v' M v = 1, one a row. */
  double* modes;
  double* eigenvalues;
} siac_fe_axis;

/* From an adopted grid. Release the axis even after a failure. */
siac_status siac_fe_axis_build(siac_fe_axis* axis, const siac_grid* grid, int index, int fix_ends,
                               siac_error* error);
siac_status siac_fe_axis_diagonalise(siac_fe_axis* axis, siac_error* error);
void siac_fe_axis_release(siac_fe_axis* axis);

#endif

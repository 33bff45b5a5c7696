/* The source and the boundary values, projected at one time. */
#ifndef SIAC_MODELS_DG_FORCING_H
#define SIAC_MODELS_DG_FORCING_H

#include "models/dg/quadrature.h"
#include "models/sparse/arnoldi.h"
#include "siac/solver.h"

enum { SIAC_MOST_FORCING_SAMPLES = 5 };

typedef struct siac_dg_forcing {
  siac_dg_projector source_projector;
  siac_dg_projector wall_projectors[3];
  int64_t size;
  double* values;   /* what the next two point into */
  double* source;   /* the size of a solution, or null */
  double* walls[3]; /* traces on the faces of both walls; null along a periodic axis */
  double time;      /* of the values; NaN if they belong to no one time */
  /* The values at evenly spaced times through a step. */
  double* samples;
  int sample_count;
  double last_sample_time;
  /* The largest coefficients met so far. */
  double largest_source;
  double largest_wall;
} siac_dg_forcing;

/* The forcing must start zeroed. Release it even if this fails. */
siac_status siac_dg_forcing_init(siac_dg_forcing* forcing, const siac_dg_space* space,
                                 const siac_problem* problem, siac_error* error);
void siac_dg_forcing_release(siac_dg_forcing* forcing);

siac_status siac_dg_forcing_update(siac_dg_forcing* forcing, const siac_dg_space* space,
                                   double time, siac_error* error);

/* Takes `count` samples, from `time` to `time` + `length`. */
siac_status siac_dg_forcing_sample(siac_dg_forcing* forcing, const siac_dg_space* space,
                                   double time, double length, int count, siac_error* error);

/* Sets the values to the polynomial through the samples, with powers[j] in place of the j-th power
 * of the fraction of the step. */
void siac_dg_forcing_interpolate(siac_dg_forcing* forcing,
                                 const double powers[SIAC_MOST_FORCING_SAMPLES]);

/* Whether a source or boundary values act. */
int siac_dg_forcing_acts(const siac_dg_forcing* forcing);

/* The components x lines boundary values on the wall that the element touches. */
double* siac_dg_wall_trace(const siac_dg_forcing* forcing, const siac_dg_space* space,
                           const siac_dg_place* place, int axis, int side);

#endif

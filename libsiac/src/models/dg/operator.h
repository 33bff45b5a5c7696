/* The equation, discretised in space: du/dt = rate(u, t). */
#ifndef SIAC_MODELS_DG_OPERATOR_H
#define SIAC_MODELS_DG_OPERATOR_H

#include "models/dg/continuous.h"
#include "models/dg/flux.h"
#include "models/dg/forcing.h"

typedef struct siac_dg_operator {
  siac_dg_space space;
  siac_dg_flux flux;
  siac_dg_forcing forcing;
  int is_continuous;
  siac_continuous_projector continuous;
  double diffusion;
  double reaction;
  double narrowest[3];
  double* gradient[3]; /* q, if there is diffusion */
  /* Factors on an element's coefficients that make the sum of their squares like an energy. */
  double* energy_scales;

  siac_execution execution; /* without progress */
  int64_t scratch_size;
  double* scratch; /* scratch_size a thread */
} siac_dg_operator;

/* The operator must start zeroed. Release it even if this fails. */
siac_status siac_dg_operator_init(siac_dg_operator* op, const siac_grid* grid,
                                  const siac_element* element, const siac_problem* problem,
                                  const siac_solver_options* options, siac_error* error);
void siac_dg_operator_release(siac_dg_operator* op);

/* Must precede siac_dg_rate() and siac_dg_gradient(). */
siac_status siac_dg_operator_set_threads(siac_dg_operator* op, int threads, siac_error* error);

/* An estimate from above of the rate's largest eigenvalue near `u`, in magnitude. */
double siac_dg_stiffness(const siac_dg_operator* op, const double* u);

/* These three read the forcing's present values. */
siac_status siac_dg_rate(siac_dg_operator* op, const double* u, double* rate, siac_error* error);
siac_status siac_dg_gradient(const siac_dg_operator* op, int axis, const double* u, double* q,
                             siac_error* error);
void siac_dg_limit(const siac_dg_operator* op, double tvb_bound, double* u);

#endif

/* One step in time. */
#ifndef SIAC_MODELS_DG_STEPPING_H
#define SIAC_MODELS_DG_STEPPING_H

#include "base/error.h"
#include "base/parallel.h"
#include "models/dg/operator.h"

typedef struct siac_dg_step {
  siac_dg_operator* op;
  const siac_solver_options* options;
  const double* from;
  double time;
  double length; /* in: the most allowed; out: what was taken */
  double* to;
  double* work;                    /* the scheme's work vectors, each the size of a solution */
  const siac_execution* execution; /* adopted */
  double progress;                 /* of the run, when the step began */
} siac_dg_step;

/* The rate of `u`. On a grid large enough for a step to be long, first polls for an abort. */
static inline siac_status siac_dg_step_rate(const siac_dg_step* step, const double* u, double* rate,
                                            siac_error* error) {
  if (step->op->space.size > 1 << 16) {
    SIAC_TRY(siac_report_progress(step->execution, step->progress, error));
  }
  return siac_dg_rate(step->op, u, rate, error);
}

enum { SIAC_RUNGE_KUTTA_VECTORS = 2, SIAC_KRYLOV_VECTORS = 31 };

siac_status siac_dg_step_runge_kutta(siac_dg_step* step, siac_error* error);

/* For a rate that is linear in u and does not depend on time. */
siac_status siac_dg_step_exponential(siac_dg_step* step, siac_error* error);

#endif

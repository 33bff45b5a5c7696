#include "base/error.h"
#include "base/parallel.h"
#include "models/relaxation/solution.h"
#include "models/sparse/krylov.h"

#include <math.h>

/* Of the residual of a step's equations, against the size of the solution. */
static const double tolerance = 1e-13;

typedef struct stepper {
  siac_relaxation* solution;
  int size;
  double dt;
  int has_term; /* whether R is not zero */
  siac_execution caller;
  double progress;
  siac_execution within_step; /* polls for an abort without moving the progress */
  siac_differential_work work;
} stepper;

static int poll(double fraction, void* context) {
  (void)fraction;
  const stepper* run = context;
  return siac_report_progress(&run->caller, run->progress, NULL) != SIAC_OK;
}

/* Makes solution->fluctuation that of x. */
static siac_status find_fluctuation(const stepper* run, const double* x, siac_error* error) {
  siac_relaxation* self = run->solution;
  memcpy(self->fluctuation, x, (size_t)run->size * sizeof *x);
  for (int64_t pass = 0; pass <= self->problem.order; ++pass) {
    SIAC_TRY(siac_report_progress(&run->within_step, 0.0, error));
    SIAC_TRY(siac_differential_fluctuate(self->filter, self->fluctuation, self->spare, &run->work,
                                         error));
  }
  return SIAC_OK;
}

/* y = dt/2 R x. With H the map from u to u*, R is chi H' M H, or chi M H in the simple form. */
static siac_status relax(const stepper* run, const double* x, double* y, siac_error* error) {
  siac_relaxation* self = run->solution;
  SIAC_TRY(find_fluctuation(run, x, error));
  siac_sparse_multiply(&self->pattern, self->mass, self->fluctuation, y, &run->within_step);
  if (self->problem.form == SIAC_RELAXATION_SYMMETRIC) {
    for (int64_t pass = 0; pass <= self->problem.order; ++pass) {
      SIAC_TRY(
          siac_differential_fluctuate_transposed(self->filter, y, self->spare, &run->work, error));
    }
  }
  for (int i = 0; i < run->size; ++i) {
    y[i] *= 0.5 * run->dt * self->problem.chi;
  }
  return SIAC_OK;
}

static void precondition(siac_relaxation* self, double* x) {
  for (int i = 0; i < self->inflow_count; ++i) {
    x[self->inflow_unknowns[i]] = 0.0;
  }
  siac_lu_solve(self->factor, x);
}

static siac_status apply_preconditioned(void* context, const double* x, double* y,
                                        siac_error* error) {
  const stepper* run = context;
  SIAC_TRY(relax(run, x, y, error));
  precondition(run->solution, y);
  for (int i = 0; i < run->size; ++i) {
    y[i] += x[i];
  }
  return SIAC_OK;
}

/* The preconditioned residual of the step's equations at next_u. */
static siac_status find_right_side(const stepper* run, siac_error* error) {
  siac_relaxation* self = run->solution;
  double* sum = self->change;
  for (int i = 0; i < run->size; ++i) {
    sum[i] = self->u[i] + self->next_u[i];
    self->right_side[i] = 0.0;
  }
  if (run->has_term) {
    SIAC_TRY(relax(run, sum, self->right_side, error));
  }
  for (int i = 0; i < run->size; ++i) {
    self->spare[i] = self->next_u[i] - self->u[i];
  }
  for (int i = 0; i < run->size; ++i) {
    const double rate =
        2.0 * self->load[i] - siac_row_product(&self->pattern, self->convection, i, sum);
    self->right_side[i] = 0.5 * run->dt * rate - self->right_side[i] -
                          siac_row_product(&self->pattern, self->mass, i, self->spare);
  }
  precondition(self, self->right_side);
  return SIAC_OK;
}

static siac_status check_size(double norm, double time, siac_error* error) {
  if (!isfinite(norm)) {
    return SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                     "The solution overflowed at time %g. Scale the data down, or use the "
                     "symmetric `form`, which is always stable.",
                     time);
  }
  return SIAC_OK;
}

static siac_status find_next(stepper* run, double time, siac_error* error) {
  siac_relaxation* self = run->solution;
  memcpy(self->next_u, self->u, (size_t)run->size * sizeof(double));
  SIAC_TRY(siac_relaxation_impose_inflow(self, time, self->next_u, error));
  SIAC_TRY(siac_fe_load(&self->quadrature, self->problem.source, time - 0.5 * run->dt, self->load,
                        error));
  SIAC_TRY(find_right_side(run, error));
  const double scale = sqrt(siac_inner_product(run->size, self->next_u, self->next_u)) +
                       sqrt(siac_inner_product(run->size, self->right_side, self->right_side));
  SIAC_TRY(check_size(scale, time, error));
  const double* change = self->right_side;
  if (run->has_term) {
    const siac_linear_map map = {run->size, apply_preconditioned, run};
    SIAC_TRY(siac_gmres(&map, self->right_side, tolerance * scale, self->change,
                        self->gmres_scratch, error));
    change = self->change;
  }
  for (int i = 0; i < run->size; ++i) {
    self->next_u[i] += change[i];
  }
  return SIAC_OK;
}

static siac_status take_step(stepper* run, siac_error* error) {
  siac_relaxation* self = run->solution;
  const double time = (double)(self->steps_taken + 1) * run->dt;
  SIAC_TRY(find_next(run, time, error));
  if (self->filter && !run->has_term) {
    SIAC_TRY(find_fluctuation(run, self->next_u, error));
    for (int i = 0; i < run->size; ++i) {
      self->next_u[i] -= self->problem.chi * self->fluctuation[i];
    }
    SIAC_TRY(siac_relaxation_impose_inflow(self, time, self->next_u, error));
  }
  memcpy(self->u, self->next_u, (size_t)run->size * sizeof(double));
  ++self->steps_taken;
  return SIAC_OK;
}

siac_status siac_relaxation_advance(siac_relaxation* solution, int64_t steps,
                                    const siac_execution* execution, siac_error* error) {
  if (!solution || steps < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The solution is null or the steps are negative. Give a solution and 0 or "
                     "more steps.");
  }
  stepper run = {.solution = solution, .size = solution->pattern.size};
  run.dt = solution->problem.time_step;
  run.has_term = solution->filter && solution->problem.form != SIAC_RELAXATION_FILTER_EACH_STEP;
  SIAC_TRY(siac_execution_adopt(&run.caller, execution, error));
  run.within_step = run.caller;
  run.within_step.progress = poll;
  run.within_step.progress_context = &run;
  run.work = (siac_differential_work){&run.within_step, solution->filter_scratch};
  for (int64_t step = 0; step < steps; ++step) {
    run.progress = (double)step / (double)steps;
    SIAC_TRY(siac_report_progress(&run.caller, run.progress, error));
    SIAC_TRY(take_step(&run, error));
  }
  return SIAC_OK;
}

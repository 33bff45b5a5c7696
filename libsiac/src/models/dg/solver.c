/* The solver's public face: checking a problem, and marching it through time. */
#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "models/dg/stepping.h"

#include <math.h>
#include <stdlib.h>

static const double BLOW_UP_FACTOR = 1e6;
/* Stiffness x duration beyond which a run would not end in any useful time. */
static const double MOST_WORK = 1e12;
/* Where little moves, stability alone would allow Runge-Kutta steps too long to be accurate. */
static const double LEAST_STEPS = 50.0;

/* Coefficients whose Krylov space takes 1 GB. */
enum { MOST_AUTOMATIC_KRYLOV_SIZE = 1 << 22 };

struct siac_solver {
  siac_dg_operator op;
  siac_solver_options options; /* with the time scheme chosen */
  double time;
  double largest_initial;
  double* solution;
  double* next;
  double* work; /* allocated by the first step */
};

static siac_status check_least(const char* name, double value, double least, siac_error* error) {
  if (!(value >= least) || !isfinite(value)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The %s is %g. Give a finite number of %g or more.", name, value, least);
  }
  return SIAC_OK;
}

static siac_status check_problem(const siac_problem* problem, siac_error* error) {
  if ((unsigned)problem->equation > SIAC_EQUATION_LINEAR_SYSTEM) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "Equation %d is unknown. Use a siac_equation.",
                     (int)problem->equation);
  }
  if (!problem->initial.evaluate) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The problem or its initial condition is null. Give both.");
  }
  if (problem->components != 1 && problem->equation != SIAC_EQUATION_LINEAR_SYSTEM) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "A scalar equation has %d components. Give one, or solve a linear system.",
                     problem->components);
  }
  if (problem->speed.evaluate && problem->equation == SIAC_EQUATION_BURGERS) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "Burgers' equation takes no varying speed. Leave `speed` out.");
  }
  if (!isfinite(problem->reaction)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The `reaction` is %g. Give a finite number.",
                     problem->reaction);
  }
  return check_least("`diffusion`", problem->diffusion, 0.0, error);
}

static siac_status check_options(const siac_solver_options* options, siac_error* error) {
  if ((unsigned)options->scheme > SIAC_SCHEME_ARTIFICIAL_DIFFUSION ||
      (unsigned)options->flux > SIAC_FLUX_LAX_FRIEDRICHS ||
      (unsigned)options->time_scheme > SIAC_TIME_EXPONENTIAL) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Scheme %d, flux %d or time scheme %d is unknown. Use the values of solver.h.",
                     (int)options->scheme, (int)options->flux, (int)options->time_scheme);
  }
  if (options->limit && options->scheme != SIAC_SCHEME_DISCONTINUOUS) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The limiter would break a continuous solution. Turn `limit` off, or use the "
                     "discontinuous `scheme`.");
  }
  SIAC_TRY(check_least("`tvb_bound`", options->tvb_bound, 0.0, error));
  SIAC_TRY(check_least("`lax_friedrichs_factor`", options->lax_friedrichs_factor, 1.0, error));
  SIAC_TRY(check_least("`step_size`", options->step_size, 1e-6, error));
  return check_least("`artificial_diffusion_power`", options->artificial_diffusion_power, 1.0,
                     error);
}

static siac_status choose_time_scheme(siac_solver* solver, siac_error* error) {
  const int is_linear = !solver->op.flux.is_burgers && !solver->options.limit &&
                        !siac_dg_forcing_acts(&solver->op.forcing);
  if (solver->options.time_scheme == SIAC_TIME_AUTO) {
    const int fits = solver->op.space.size <= MOST_AUTOMATIC_KRYLOV_SIZE;
    solver->options.time_scheme = is_linear && fits ? SIAC_TIME_EXPONENTIAL : SIAC_TIME_SSP_RK4;
  }
  if (solver->options.time_scheme == SIAC_TIME_EXPONENTIAL && !is_linear) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The exponential integrator needs a linear equation with no source, boundary "
                     "values or limiter. Use a Runge-Kutta `time_scheme`.");
  }
  return SIAC_OK;
}

static siac_status start(siac_solver* solver, siac_formula initial, const siac_execution* execution,
                         siac_error* error) {
  siac_dg_operator* op = &solver->op;
  SIAC_TRY(choose_time_scheme(solver, error));
  solver->solution = siac_allocate_aligned(op->space.size, sizeof(double));
  solver->next = siac_allocate_aligned(op->space.size, sizeof(double));
  if (!solver->solution || !solver->next) {
    return SIAC_FAIL_MEMORY(error, "the solution");
  }
  SIAC_TRY(siac_dg_project_all(&op->space, initial, "`initial`", 0.0, solver->solution, execution,
                               error));
  SIAC_TRY(siac_dg_forcing_update(&op->forcing, &op->space, 0.0, error));
  if (op->is_continuous) {
    siac_continuous_project(&op->continuous, &op->space, solver->solution);
  }
  if (solver->options.limit) {
    siac_dg_limit(op, solver->options.tvb_bound, solver->solution);
  }
  solver->largest_initial = siac_largest_magnitude(solver->solution, op->space.size);
  if (!isfinite(solver->largest_initial)) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA, "The initial condition overflows. Scale it down.");
  }
  return SIAC_OK;
}

siac_status siac_solver_create(const siac_grid* grid, const siac_element* element,
                               const siac_problem* problem, const siac_solver_options* options,
                               const siac_execution* execution, siac_solver** solver,
                               siac_error* error) {
  if (!solver) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The solver's address is null. Give one.");
  }
  *solver = NULL;
  siac_problem posed = siac_problem_defaults();
  siac_solver_options chosen = siac_solver_options_defaults();
  siac_execution running;
  SIAC_TRY(siac_adopt(&posed, sizeof posed, problem, "siac_problem", error));
  SIAC_TRY(siac_adopt(&chosen, sizeof chosen, options, "siac_solver_options", error));
  SIAC_TRY(siac_execution_adopt(&running, execution, error));
  SIAC_TRY(check_problem(&posed, error));
  SIAC_TRY(check_options(&chosen, error));

  siac_solver* created = siac_allocate_zeroed(1, sizeof *created);
  if (!created) {
    return SIAC_FAIL_MEMORY(error, "a solver");
  }
  created->options = chosen;
  siac_status status = siac_dg_operator_init(&created->op, grid, element, &posed, &chosen, error);
  if (status == SIAC_OK) {
    status = start(created, posed.initial, &running, error);
  }
  if (status != SIAC_OK) {
    siac_solver_destroy(created);
    return status;
  }
  *solver = created;
  return SIAC_OK;
}

void siac_solver_destroy(siac_solver* solver) {
  if (solver) {
    siac_dg_operator_release(&solver->op);
    free(solver->solution);
    free(solver->next);
    free(solver->work);
    free(solver);
  }
}

static siac_status check_growth(const siac_solver* solver, double time, siac_error* error) {
  const siac_dg_operator* op = &solver->op;
  const double data =
      solver->largest_initial + op->forcing.largest_wall + time * op->forcing.largest_source;
  const double largest = siac_largest_magnitude(solver->next, op->space.size);
  if (!isfinite(largest) ||
      largest > BLOW_UP_FACTOR * data * exp(fmax(-op->reaction, 0.0) * time)) {
    return SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                     "The solution blew up at time %g. Lower `step_size`, turn `limit` on if "
                     "there are shocks, or stop earlier.",
                     time);
  }
  return SIAC_OK;
}

static siac_status take_step(siac_solver* solver, double end, const siac_execution* execution,
                             double progress, siac_error* error) {
  const double remaining = end - solver->time;
  siac_dg_step step = {.op = &solver->op,
                       .options = &solver->options,
                       .from = solver->solution,
                       .time = solver->time,
                       .length = remaining,
                       .to = solver->next,
                       .work = solver->work,
                       .execution = execution,
                       .progress = progress};
  if (solver->options.time_scheme == SIAC_TIME_EXPONENTIAL) {
    SIAC_TRY(siac_dg_step_exponential(&step, error));
  } else {
    step.length = fmin(remaining, end * solver->options.step_size / LEAST_STEPS);
    SIAC_TRY(siac_dg_step_runge_kutta(&step, error));
  }
  const double reached = step.length == remaining ? end : fmin(end, solver->time + step.length);
  SIAC_TRY(check_growth(solver, reached, error));
  if (!(reached > solver->time)) {
    return SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                     "The time step vanished at time %g. Raise `step_size`, or stop earlier.",
                     reached);
  }
  solver->next = solver->solution;
  solver->solution = step.to;
  solver->time = reached;
  return SIAC_OK;
}

static siac_status prepare_steps(siac_solver* solver, double duration, int threads,
                                 siac_error* error) {
  const double work = duration * siac_dg_stiffness(&solver->op, solver->solution);
  if (!(work <= MOST_WORK)) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The run would take some %.0e steps. Stop earlier, or use wider elements or "
                     "smaller coefficients.",
                     work);
  }
  if (!solver->work) {
    const int vectors = solver->options.time_scheme == SIAC_TIME_EXPONENTIAL
                            ? SIAC_KRYLOV_VECTORS
                            : SIAC_RUNGE_KUTTA_VECTORS;
    solver->work =
        siac_allocate_aligned(siac_product(vectors, solver->op.space.size), sizeof(double));
  }
  if (!solver->work) {
    return SIAC_FAIL_MEMORY(error, "the time integrator (Runge-Kutta methods need the least)");
  }
  return siac_dg_operator_set_threads(&solver->op, threads, error);
}

siac_status siac_solver_advance(siac_solver* solver, double time, const siac_execution* execution,
                                siac_error* error) {
  if (!solver) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The solver is null. Create one first.");
  }
  siac_execution running;
  SIAC_TRY(siac_execution_adopt(&running, execution, error));
  SIAC_TRY(check_least("time to advance to", time, solver->time, error));
  const double first = solver->time;
  if (time == first) {
    return SIAC_OK;
  }
  SIAC_TRY(prepare_steps(solver, time - first, running.threads, error));
  double progress = 0.0;
  while (solver->time < time) {
    SIAC_TRY(take_step(solver, time, &running, progress, error));
    progress = (solver->time - first) / (time - first);
    SIAC_TRY(siac_report_progress(&running, progress, error));
  }
  return SIAC_OK;
}

double siac_solver_time(const siac_solver* solver) {
  return solver ? solver->time : NAN;
}

siac_status siac_solver_solution(const siac_solver* solver, siac_coefficients* solution,
                                 siac_error* error) {
  if (!solver || !solution) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The solver or the view is null. Give both.");
  }
  siac_coefficients view = siac_coefficients_defaults(NULL);
  SIAC_TRY(siac_adopt(&view, sizeof view, solution, "siac_coefficients", error));
  view = siac_coefficients_defaults(solver->solution);
  view.components = solver->op.space.components;
  view.struct_size = solution->struct_size;
  memcpy(solution, &view, view.struct_size);
  return SIAC_OK;
}

siac_status siac_solver_gradient(siac_solver* solver, int axis, double* coefficients,
                                 siac_error* error) {
  if (!solver || !coefficients || axis < 0 || axis >= solver->op.space.grid.dimension) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The solver or the array is null, or the grid has no axis %d. Give both, and "
                     "an axis below the dimension.",
                     axis);
  }
  siac_dg_operator* op = &solver->op;
  SIAC_TRY(siac_dg_forcing_update(&op->forcing, &op->space, solver->time, error));
  if (!op->scratch) {
    SIAC_TRY(siac_dg_operator_set_threads(op, 1, error));
  }
  return siac_dg_gradient(op, axis, solver->solution, coefficients, error);
}

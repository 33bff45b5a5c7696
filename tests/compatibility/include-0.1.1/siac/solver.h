/* Discontinuous Galerkin solutions on Cartesian grids, of
 *
 *   u_t + div F(u) + c u = eps Laplacian(u) + s(x, t).
 *
 * Diffusion is treated by the local DG method with alternating fluxes: u from the lower side of a
 * face, its gradient q from the higher. */
#ifndef SIAC_SOLVER_H
#define SIAC_SOLVER_H

#include "siac/coefficients.h"
#include "siac/projection.h"

SIAC_BEGIN_DECLARATIONS

/* The flux F_j along axis j. */
typedef enum siac_equation {
  SIAC_EQUATION_CONVECTION_DIFFUSION = 0, /* speed(x) velocity[j] u */
  SIAC_EQUATION_BURGERS = 1,              /* velocity[j] u^2 / 2 */
  SIAC_EQUATION_LINEAR_SYSTEM = 2         /* speed(x) matrices[j] u */
} siac_equation;

typedef struct siac_problem {
  size_t struct_size;
  siac_equation equation;
  int components; /* above 1 for a linear system alone */
  double velocity[3];
  /* components x components, by rows, with real eigenvalues and a full set of eigenvectors. Null
   * means zero. */
  const double* matrices[3];
  double diffusion; /* eps >= 0 */
  double reaction;  /* c */
  siac_formula initial;
  /* The rest are optional: leave `evaluate` null. */
  siac_formula source;
  /* u outside the walls of axes that are not periodic, by default 0. Convection takes what flows
   * in; diffusion takes it on every wall. */
  siac_formula boundary;
  /* One value >= 0, by default 1, taken at each element's centre at time 0. Not for Burgers. */
  siac_formula speed;
} siac_problem;

/* u_t + div((1, 1, 1) u) = 0, still without its initial condition. */
static inline siac_problem siac_problem_defaults(void) {
  siac_problem problem;
  memset(&problem, 0, sizeof problem);
  problem.struct_size = sizeof problem;
  problem.components = 1;
  for (int axis = 0; axis < 3; ++axis) {
    problem.velocity[axis] = 1.0;
  }
  return problem;
}

/* The three methods of Cockburn, Luskin, Shu and Suli (2003), table 3.1. The continuous ones need
 * one dimension, two elements and degree 1 at least; their solutions are stored as DG data. */
typedef enum siac_scheme {
  SIAC_SCHEME_DISCONTINUOUS = 0,
  SIAC_SCHEME_GALERKIN = 1,
  SIAC_SCHEME_ARTIFICIAL_DIFFUSION = 2 /* Galerkin, with h^gamma added to eps */
} siac_scheme;

/* Burgers' flux on a face. Linear equations are always upwinded. */
typedef enum siac_flux {
  SIAC_FLUX_GODUNOV = 0,
  SIAC_FLUX_LAX_FRIEDRICHS = 1 /* with one speed for the whole grid */
} siac_flux;

typedef enum siac_time_scheme {
  SIAC_TIME_AUTO = 0,    /* exponential where it applies and fits in 1 GB, else SSP-RK4 */
  SIAC_TIME_SSP_RK3 = 1, /* Shu and Osher's three stages */
  SIAC_TIME_SSP_RK4 = 2, /* Ketcheson's ten stages */
  /* Exact in time to near round-off, in about 30 times the solution's memory. For linear equations
   * with no source, boundary values or limiter. */
  SIAC_TIME_EXPONENTIAL = 3
} siac_time_scheme;

typedef struct siac_solver_options {
  size_t struct_size;
  siac_scheme scheme;
  siac_flux flux;
  siac_time_scheme time_scheme;
  int limit;        /* non-zero: Cockburn and Shu's TVB limiter, after every stage */
  double tvb_bound; /* its M: differences up to M h^2 pass untouched */
  double step_size; /* a Runge-Kutta step, as a fraction of one that is safely stable */
  double artificial_diffusion_power; /* gamma >= 1 */
  double lax_friedrichs_factor;      /* >= 1: that flux's speed, over that of the largest mean */
} siac_solver_options;

static inline siac_solver_options siac_solver_options_defaults(void) {
  siac_solver_options options;
  memset(&options, 0, sizeof options);
  options.struct_size = sizeof options;
  options.step_size = 0.5;
  options.artificial_diffusion_power = 2.0;
  options.lax_friedrichs_factor = 1.1;
  return options;
}

/* A solution at one time. It serves one thread at a time. */
typedef struct siac_solver siac_solver;

/* Makes a solver, and projects the initial condition at time 0. The formulas' contexts must
 * outlive it; all else is copied.
 *
 * @param[in] grid With any spacing.
 * @param[in] element Its basis must be Legendre.
 * @param[in] problem The equation and its data.
 * @param[in] options Null for the defaults.
 * @param[in] execution Null for the defaults.
 * @param[out] solver The new solver. */
SIAC_API siac_status siac_solver_create(const siac_grid* grid, const siac_element* element,
                                        const siac_problem* problem,
                                        const siac_solver_options* options,
                                        const siac_execution* execution, siac_solver** solver,
                                        siac_error* error);

/* Frees a solver.
 *
 * @param[in] solver May be null. */
SIAC_API void siac_solver_destroy(siac_solver* solver);

/* Advances the solution. One that outgrows its data a million times has blown up, which is
 * SIAC_ERROR_NUMERICAL. After any failure the solver holds the last step that succeeded.
 *
 * @param[in,out] solver The solver.
 * @param[in] time The time to reach, which must not lie before the solver's.
 * @param[in] execution Null for the defaults. */
SIAC_API siac_status siac_solver_advance(siac_solver* solver, double time,
                                         const siac_execution* execution, siac_error* error);

/* Returns the time reached.
 *
 * @param[in] solver Null gives NaN. */
SIAC_API double siac_solver_time(const siac_solver* solver);

/* Points a view at the solver's own coefficients, until it is advanced or destroyed.
 *
 * @param[in] solver The solver.
 * @param[in,out] solution Start from siac_coefficients_defaults(NULL). */
SIAC_API siac_status siac_solver_solution(const siac_solver* solver, siac_coefficients* solution,
                                          siac_error* error);

/* Writes the local DG method's q, which approximates a derivative of u as closely as the
 * solution does u.
 *
 * @param[in,out] solver Its solution does not change.
 * @param[in] axis That of the derivative, below the grid's dimension.
 * @param[out] coefficients [elements][components][modes], like the solution. */
SIAC_API siac_status siac_solver_gradient(siac_solver* solver, int axis, double* coefficients,
                                          siac_error* error);

SIAC_END_DECLARATIONS

#endif

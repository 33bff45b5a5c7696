#include "models/relaxation/solution.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "models/fem/assemble.h"
#include "models/fem/numbering.h"
#include "models/fem/topology.h"
#include "models/sparse/krylov.h"

#include <math.h>
#include <stdlib.h>

void siac_relaxation_destroy(siac_relaxation* solution) {
  if (solution) {
    free(solution->unknown_of);
    siac_sparsity_release(&solution->pattern);
    free(solution->mass);
    free(solution->convection);
    siac_lu_destroy(solution->factor);
    siac_differential_destroy(solution->filter);
    siac_fe_quadrature_release(&solution->quadrature);
    free(solution->inflow_unknowns);
    free(solution->inflow_points);
    free(solution->storage);
    free(solution);
  }
}

static siac_status adopt_problem(siac_relaxation_problem* problem,
                                 const siac_relaxation_problem* given, siac_error* error) {
  *problem = siac_relaxation_problem_defaults();
  SIAC_TRY(siac_adopt(problem, sizeof *problem, given, "siac_relaxation_problem", error));
  if (!isfinite(siac_inner_product(3, problem->velocity, problem->velocity))) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The velocity is not finite. Give one that is.");
  }
  if (!(problem->time_step > 0.0) || !isfinite(problem->time_step)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The `time_step` is %g. Give a positive one.",
                     problem->time_step);
  }
  if ((unsigned)problem->form > SIAC_RELAXATION_NONE || problem->order < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The form is %d and the deconvolution order %d. Give one of the named forms "
                     "and an order of 0 or more.",
                     (int)problem->form, problem->order);
  }
  const int is_fraction = problem->form == SIAC_RELAXATION_FILTER_EACH_STEP;
  if (!(problem->chi >= 0.0) || !isfinite(problem->chi) || (is_fraction && problem->chi > 1.0)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The relaxation's chi is %g. Give %s.",
                     problem->chi, is_fraction ? "a fraction from 0 to 1" : "a rate of 0 or more");
  }
  return SIAC_OK;
}

static siac_status allocate(siac_relaxation* self, siac_error* error) {
  double** vectors[] = {&self->u,          &self->load,   &self->next_u,      &self->inflow_values,
                        &self->right_side, &self->change, &self->fluctuation, &self->spare};
  const int64_t count = sizeof vectors / sizeof vectors[0];
  const int size = self->pattern.size;
  const int64_t for_filter = self->filter ? self->filter->scratch_size : 0;
  const int64_t for_gmres = self->filter ? siac_gmres_scratch(size) : 0;
  self->storage = siac_allocate_zeroed(count * size + for_filter + for_gmres, sizeof(double));
  self->mass = siac_allocate_zeroed(siac_sparsity_entries(&self->pattern), sizeof(double));
  self->convection = siac_allocate_zeroed(siac_sparsity_entries(&self->pattern), sizeof(double));
  self->unknown_of = siac_allocate_zeroed(self->node_count, sizeof(int));
  self->inflow_unknowns = siac_allocate_zeroed(size, sizeof(int));
  self->inflow_points = siac_allocate_zeroed(size, 3 * sizeof(double));
  if (!self->storage || !self->mass || !self->convection || !self->unknown_of ||
      !self->inflow_unknowns || !self->inflow_points) {
    return SIAC_FAIL_MEMORY(error, "the solution");
  }
  for (int64_t i = 0; i < count; ++i) {
    *vectors[i] = self->storage + i * size;
  }
  self->filter_scratch = self->storage + count * size;
  self->gmres_scratch = self->filter_scratch + for_filter;
  return SIAC_OK;
}

/* `inflow` and `system` are zeroed scratch, for the unknowns and for the entries. */
static siac_status factor_step(siac_relaxation* self, const siac_fe_space* space, uint8_t* inflow,
                               double* system, siac_error* error) {
  SIAC_TRY(siac_fe_flag_boundary(space, self->problem.velocity, inflow, error));
  for (int unknown = 0; unknown < space->unknown_count; ++unknown) {
    if (inflow[unknown]) {
      memcpy(self->inflow_points + 3 * (int64_t)self->inflow_count,
             siac_fe_coordinates(space, space->node_of[unknown]), 3 * sizeof(double));
      self->inflow_unknowns[self->inflow_count++] = unknown;
    }
  }
  for (int at = 0; at < siac_sparsity_entries(&self->pattern); ++at) {
    system[at] = self->mass[at] + 0.5 * self->problem.time_step * self->convection[at];
  }
  siac_sparse_decouple(&self->pattern, inflow, system);
  return siac_lu_create(&self->pattern, system, &self->factor, error);
}

static siac_status assemble(siac_relaxation* self, const siac_fe_space* space,
                            const siac_execution* execution, siac_error* error) {
  siac_fe_matrices matrices = {
      .mass = self->mass, .convection = self->convection, .velocity = self->problem.velocity};
  SIAC_TRY(siac_fe_assemble(space, &self->pattern, &matrices, execution, error));
  uint8_t* inflow = siac_allocate_zeroed(space->unknown_count, 1);
  double* system = siac_allocate_zeroed(siac_sparsity_entries(&self->pattern), sizeof(double));
  const siac_status status = inflow && system ? factor_step(self, space, inflow, system, error)
                                              : SIAC_FAIL_MEMORY(error, "a time step's matrix");
  free(inflow);
  free(system);
  return status;
}

siac_status siac_relaxation_impose_inflow(siac_relaxation* solution, double time, double* u,
                                          siac_error* error) {
  SIAC_TRY(siac_relaxation_evaluate(solution->problem.inflow, "`inflow`", time,
                                    solution->inflow_count, solution->inflow_points,
                                    solution->inflow_values, error));
  for (int i = 0; i < solution->inflow_count; ++i) {
    u[solution->inflow_unknowns[i]] = solution->inflow_values[i];
  }
  return SIAC_OK;
}

static siac_status start(siac_relaxation* self, const siac_fe_space* space, siac_error* error) {
  for (int unknown = 0; unknown < space->unknown_count; ++unknown) {
    const double* point = siac_fe_coordinates(space, space->node_of[unknown]);
    SIAC_TRY(siac_relaxation_evaluate(self->problem.initial, "`initial`", 0.0, 1, point,
                                      &self->u[unknown], error));
  }
  return siac_relaxation_impose_inflow(self, 0.0, self->u, error);
}

static siac_status build(siac_relaxation* self, const siac_fe_space* space,
                         const siac_execution* execution, siac_error* error) {
  if (self->problem.form != SIAC_RELAXATION_NONE && self->problem.chi > 0.0) {
    siac_execution quiet = *execution;
    quiet.progress = NULL;
    SIAC_TRY(siac_differential_create_on_space(space, self->problem.filter, &quiet, &self->filter,
                                               error));
  }
  self->problem.filter = NULL;
  self->node_count = (int)space->cells.point_count;
  SIAC_TRY(siac_fe_pattern(space, &self->pattern, error));
  SIAC_TRY(allocate(self, error));
  memcpy(self->unknown_of, space->unknown_of, (size_t)self->node_count * sizeof(int));
  SIAC_TRY(assemble(self, space, execution, error));
  SIAC_TRY(siac_fe_quadrature_build(&self->quadrature, space, error));
  return start(self, space, error);
}

siac_status siac_relaxation_create(const siac_fe_mesh* mesh, const siac_relaxation_problem* problem,
                                   const siac_execution* execution, siac_relaxation** solution,
                                   siac_error* error) {
  if (!solution) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There is no place for the solution. Give one.");
  }
  *solution = NULL;
  siac_execution adopted;
  siac_relaxation_problem adopted_problem;
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  SIAC_TRY(adopt_problem(&adopted_problem, problem, error));
  siac_relaxation* self = siac_allocate_zeroed(1, sizeof *self);
  if (!self) {
    return SIAC_FAIL_MEMORY(error, "the solution");
  }
  self->problem = adopted_problem;
  siac_fe_space space;
  siac_status status = siac_fe_space_build(&space, mesh, error);
  if (status == SIAC_OK) {
    status = build(self, &space, &adopted, error);
  }
  siac_fe_space_release(&space);
  if (status == SIAC_OK) {
    *solution = self;
  } else {
    siac_relaxation_destroy(self);
  }
  return status;
}

double siac_relaxation_time(const siac_relaxation* solution) {
  return solution ? (double)solution->steps_taken * solution->problem.time_step : 0.0;
}

siac_status siac_relaxation_values(const siac_relaxation* solution, double* values,
                                   siac_error* error) {
  if (!solution || !values) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The solution or its output is null. Give both.");
  }
  for (int node = 0; node < solution->node_count; ++node) {
    const int unknown = solution->unknown_of[node];
    values[node] = unknown < 0 ? 0.0 : solution->u[unknown];
  }
  return SIAC_OK;
}

siac_status siac_relaxation_distance(siac_relaxation* solution, siac_relaxation_function function,
                                     double* distance, siac_error* error) {
  if (!solution || !distance) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The solution or its output is null. Give both.");
  }
  return siac_fe_distance(&solution->quadrature, solution->u, function,
                          siac_relaxation_time(solution), distance, error);
}

/* The filter on an unstructured mesh, with assembled matrices. */
#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "models/differential/filter.h"
#include "models/fem/assemble.h"
#include "models/fem/numbering.h"
#include "models/fem/topology.h"
#include "models/sparse/factors.h"
#include "models/sparse/krylov.h"

#include <math.h>
#include <stdlib.h>

typedef struct mesh_filter {
  siac_sparsity pattern;
  double* multiplier;    /* M or S */
  double* system;        /* M + S; null once it is factored */
  siac_cholesky* factor; /* null if solves iterate */
  uint8_t* fixed;
} mesh_filter;

static void multiply(const void* state, const double* x, double* y,
                     const siac_execution* execution) {
  const mesh_filter* self = state;
  siac_sparse_multiply(&self->pattern, self->multiplier, x, y, execution);
}

static siac_status solve(const void* state, double* x, const siac_differential_work* work,
                         siac_error* error) {
  const mesh_filter* self = state;
  for (int i = 0; i < self->pattern.size; ++i) {
    x[i] = self->fixed[i] ? 0.0 : x[i];
  }
  if (self->factor) {
    siac_cholesky_solve(self->factor, x, work->scratch);
    return SIAC_OK;
  }
  return siac_conjugate_gradients(&self->pattern, self->system, x, work->scratch, work->execution,
                                  error);
}

static void destroy(void* state) {
  mesh_filter* self = state;
  siac_sparsity_release(&self->pattern);
  free(self->multiplier);
  free(self->system);
  siac_cholesky_destroy(self->factor);
  free(self->fixed);
  free(self);
}

static const siac_differential_backend backend = {multiply, solve, destroy};

static double trace(const siac_sparsity* pattern, const double* entries) {
  double sum = 0.0;
  for (int i = 0; i < pattern->size; ++i) {
    sum += entries[siac_sparsity_find(pattern, i, i)];
  }
  return sum;
}

/* Sets `ratio` to that of the traces of S and M, about the condition number of their sum. */
static siac_status assemble(siac_differential* filter, const siac_fe_space* space, double* ratio,
                            const siac_execution* execution, siac_error* error) {
  mesh_filter* self = filter->state;
  SIAC_TRY(siac_fe_pattern(space, &self->pattern, error));
  const int entries = siac_sparsity_entries(&self->pattern);
  self->multiplier = siac_allocate_zeroed(entries, sizeof(double));
  self->system = siac_allocate_zeroed(entries, sizeof(double));
  if (!self->multiplier || !self->system) {
    return SIAC_FAIL_MEMORY(error, "the filter's matrices");
  }
  siac_fe_matrices matrices = {.mass = self->system, .stiffness = self->multiplier};
  SIAC_TRY(siac_fe_assemble(space, &self->pattern, &matrices, execution, error));
  if (filter->options.radius == 0.0) {
    filter->options.radius = matrices.node_spacing;
  }
  const double square = filter->options.radius * filter->options.radius;
  *ratio =
      square * trace(&self->pattern, matrices.stiffness) / trace(&self->pattern, matrices.mass);
  for (int at = 0; at < entries; ++at) {
    const double mass = matrices.mass[at];
    const double smoothing = square * matrices.stiffness[at];
    self->system[at] = mass + smoothing;
    self->multiplier[at] = filter->options.boundary == SIAC_DIFFERENTIAL_ZERO ? mass : smoothing;
  }
  return siac_differential_check_ratio(filter, *ratio, error);
}

/* The multiplications that a factor may cost: a second's worth, or what ten iterative solves
 * would. Negative for large volume meshes, whose factors outgrow them. */
static double factor_budget(const siac_differential* filter, int dimension, double ratio) {
  const mesh_filter* self = filter->state;
  if (filter->options.solver != SIAC_DIFFERENTIAL_AUTO) {
    return filter->options.solver == SIAC_DIFFERENTIAL_DIRECT ? INFINITY : -1.0;
  }
  if (dimension == 3 && self->pattern.size > 30000) {
    return -1.0;
  }
  const double iterations = 15.0 * sqrt(1.0 + ratio);
  return fmax(1e9, 10.0 * iterations * siac_sparsity_entries(&self->pattern));
}

static siac_status prepare_solves(siac_differential* filter, double budget, siac_error* error) {
  mesh_filter* self = filter->state;
  if (budget > 0.0) {
    SIAC_TRY(siac_cholesky_create(&self->pattern, self->system, budget, &self->factor, error));
  }
  if (self->factor) {
    free(self->system);
    self->system = NULL;
    filter->scratch_size = filter->unknown_count;
  } else if (filter->options.solver == SIAC_DIFFERENTIAL_DIRECT) {
    return SIAC_FAIL(error, SIAC_ERROR_MEMORY,
                     "The factor of this mesh would be too large. Use the iterative `solver`.");
  } else {
    filter->scratch_size = siac_conjugate_gradients_scratch(filter->unknown_count);
  }
  return SIAC_OK;
}

static siac_status build(siac_differential* filter, const siac_fe_space* space,
                         const siac_execution* execution, siac_error* error) {
  filter->node_count = (int)space->cells.point_count;
  filter->unknown_count = space->unknown_count;
  filter->unknown_of = siac_allocate_aligned(filter->node_count, sizeof(int));
  filter->node_of = siac_allocate_aligned(filter->unknown_count, sizeof(int));
  filter->backend = &backend;
  mesh_filter* self = filter->state = siac_allocate_zeroed(1, sizeof *self);
  if (self) {
    self->fixed = siac_allocate_zeroed(filter->unknown_count, 1);
  }
  if (!filter->unknown_of || !filter->node_of || !self || !self->fixed) {
    return SIAC_FAIL_MEMORY(error, "a filter");
  }
  memcpy(filter->unknown_of, space->unknown_of, (size_t)filter->node_count * sizeof(int));
  memcpy(filter->node_of, space->node_of, (size_t)filter->unknown_count * sizeof(int));
  double ratio = 0.0;
  SIAC_TRY(assemble(filter, space, &ratio, execution, error));
  if (filter->options.boundary != SIAC_DIFFERENTIAL_NATURAL) {
    SIAC_TRY(siac_fe_flag_boundary(space, NULL, self->fixed, error));
    siac_sparse_decouple(&self->pattern, self->fixed, self->system);
  }
  return prepare_solves(filter, factor_budget(filter, space->dimension, ratio), error);
}

siac_status siac_differential_create_on_space(const siac_fe_space* space,
                                              const siac_differential_options* options,
                                              const siac_execution* execution,
                                              siac_differential** filter, siac_error* error) {
  SIAC_TRY(siac_differential_begin(options, filter, error));
  return siac_differential_finish(build(*filter, space, execution, error), filter);
}

static siac_status build_on_mesh(siac_differential* filter, const siac_fe_mesh* mesh,
                                 const siac_execution* execution, siac_error* error) {
  siac_execution adopted;
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  siac_fe_space space;
  siac_status status = siac_fe_space_build(&space, mesh, error);
  if (status == SIAC_OK) {
    status = build(filter, &space, &adopted, error);
  }
  siac_fe_space_release(&space);
  return status;
}

siac_status siac_differential_create(const siac_fe_mesh* mesh,
                                     const siac_differential_options* options,
                                     const siac_execution* execution, siac_differential** filter,
                                     siac_error* error) {
  SIAC_TRY(siac_differential_begin(options, filter, error));
  return siac_differential_finish(build_on_mesh(*filter, mesh, execution, error), filter);
}

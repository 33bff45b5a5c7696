#include "models/dg/operator.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static siac_status init_energy_scales(siac_dg_operator* op, siac_error* error) {
  const siac_dg_space* space = &op->space;
  op->energy_scales = siac_allocate_aligned(space->element_size, sizeof(double));
  if (!op->energy_scales) {
    return SIAC_FAIL_MEMORY(error, "the solver's modes");
  }
  double scales[SIAC_MAX_COMPONENTS];
  siac_balance_components(op->flux.split, space->components, scales);
  for (int i = 0; i < space->element_size; ++i) {
    const int* n = space->mode_degrees + 3 * (i % space->modes);
    op->energy_scales[i] =
        scales[i / space->modes] / sqrt((2 * n[0] + 1) * (2 * n[1] + 1) * (2 * n[2] + 1));
  }
  return SIAC_OK;
}

siac_status siac_dg_operator_init(siac_dg_operator* op, const siac_grid* grid,
                                  const siac_element* element, const siac_problem* problem,
                                  const siac_solver_options* options, siac_error* error) {
  const siac_dg_space* space = &op->space;
  SIAC_TRY(siac_dg_space_init(&op->space, grid, element, problem->components, error));
  SIAC_TRY(siac_dg_flux_init(&op->flux, space, problem, options, error));
  SIAC_TRY(siac_dg_forcing_init(&op->forcing, space, problem, error));
  SIAC_TRY(init_energy_scales(op, error));
  op->reaction = problem->reaction;
  op->diffusion = problem->diffusion;
  op->is_continuous = options->scheme != SIAC_SCHEME_DISCONTINUOUS;
  if (op->is_continuous) {
    SIAC_TRY(siac_continuous_init(&op->continuous, space, error));
  }
  if (options->scheme == SIAC_SCHEME_ARTIFICIAL_DIFFUSION) {
    op->diffusion += pow(siac_largest_magnitude(space->widths[0], space->grid.elements[0]),
                         options->artificial_diffusion_power);
  }
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    op->narrowest[axis] = INFINITY;
    for (int64_t i = 0; i < space->grid.elements[axis]; ++i) {
      op->narrowest[axis] = fmin(op->narrowest[axis], space->widths[axis][i]);
    }
    if (op->diffusion > 0.0) {
      op->gradient[axis] = siac_allocate_aligned(space->size, sizeof(double));
      if (!op->gradient[axis]) {
        return SIAC_FAIL_MEMORY(error, "the solution's gradient");
      }
    }
  }
  return SIAC_OK;
}

void siac_dg_operator_release(siac_dg_operator* op) {
  for (int axis = 0; axis < 3; ++axis) {
    free(op->gradient[axis]);
  }
  free(op->energy_scales);
  free(op->scratch);
  siac_continuous_release(&op->continuous);
  siac_dg_forcing_release(&op->forcing);
  siac_dg_flux_release(&op->flux);
  siac_dg_space_release(&op->space);
}

/* A bound on Burgers' u within the elements and outside the walls. */
static double largest_state(const siac_dg_operator* op, const double* u) {
  double largest = op->forcing.largest_wall;
  for (int64_t element = 0; element < op->space.element_count; ++element) {
    double sum = 0.0;
    for (int mode = 0; mode < op->space.modes; ++mode) {
      sum += fabs(u[element * op->space.modes + mode]);
    }
    largest = sum > largest ? sum : largest;
  }
  return op->flux.face_flux == SIAC_FLUX_LAX_FRIEDRICHS ? op->flux.lax_friedrichs_factor * largest
                                                        : largest;
}

double siac_dg_stiffness(const siac_dg_operator* op, const double* u) {
  const double speed = op->flux.is_burgers ? largest_state(op, u) : op->flux.top_speed;
  double stiffness = fabs(op->reaction);
  for (int axis = 0; axis < op->space.grid.dimension; ++axis) {
    /* (k + 1)(k + 2) / h bounds the upwind derivative's spectrum (Krivodonova and Qin, 2013). The
     * LDG Laplacian is that derivative times its adjoint, and stays within twice the square. */
    const int degree = op->space.degree[axis];
    const double derivative = (degree + 1) * (degree + 2) / op->narrowest[axis];
    stiffness +=
        derivative * (speed * op->flux.split[axis].fastest + 2 * op->diffusion * derivative);
  }
  return stiffness;
}

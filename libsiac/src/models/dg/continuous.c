#include "models/dg/continuous.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

siac_status siac_continuous_init(siac_continuous_projector* projector, const siac_dg_space* space,
                                 siac_error* error) {
  const int64_t elements = space->element_count;
  if (space->grid.dimension != 1 || elements < 2 || space->modes < 2) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The continuous Galerkin schemes need one dimension, two elements or more and "
                     "a degree of 1 or more. Give those, or use the discontinuous `scheme`.");
  }
  const int joints = projector->joints = (int)(space->grid.periodic[0] ? elements : elements - 1);
  projector->rows = siac_allocate_zeroed(joints, sizeof *projector->rows);
  projector->multipliers = siac_allocate_zeroed(joints, 3 * sizeof(double));
  if (!projector->rows || !projector->multipliers) {
    return SIAC_FAIL_MEMORY(error, "the Galerkin mass matrix");
  }

  /* The sums over n of (2n + 1) and of -(-1)^n (2n + 1). */
  const double same_end = space->modes * space->modes;
  const double other_end = space->modes % 2 ? -space->modes : space->modes;
  const double* widths = space->widths[0];
  for (int j = 0; j < joints; ++j) {
    const double above = widths[(j + 1) % elements];
    projector->rows[j].mass = same_end / widths[j] + same_end / above;
    projector->rows[j].next_mass = other_end / above;
  }
  return SIAC_OK;
}

void siac_continuous_release(siac_continuous_projector* projector) {
  free(projector->rows);
  free(projector->multipliers);
}

static void project_component(const siac_continuous_projector* projector,
                              const siac_dg_space* space, double* u) {
  const int last = projector->joints - 1;
  double* multipliers = projector->multipliers;
  for (int64_t j = 0; j <= last; ++j) {
    const int64_t next = j + 1 < space->element_count ? j + 1 : 0;
    multipliers[j] = siac_mode_line_trace(space->lines[0], u + j * space->element_size, 1) -
                     siac_mode_line_trace(space->lines[0], u + next * space->element_size, 0);
  }
  siac_tridiagonal_solve(projector->rows, projector->joints, space->grid.periodic[0], 1.0, 0.0,
                         multipliers, multipliers + projector->joints);
  for (int64_t j = 0; j <= last; ++j) {
    const int64_t next = j + 1 < space->element_count ? j + 1 : 0;
    const double below = multipliers[j] / space->widths[0][j];
    const double above = multipliers[j] / space->widths[0][next];
    for (int n = 0; n < space->modes; ++n) {
      u[j * space->element_size + n] -= (2 * n + 1) * below;
      u[next * space->element_size + n] += (2 * n + 1) * (n % 2 ? -above : above);
    }
  }
}

void siac_continuous_project(const siac_continuous_projector* projector, const siac_dg_space* space,
                             double* coefficients) {
  for (int c = 0; c < space->components; ++c) {
    project_component(projector, space, coefficients + c * space->modes);
  }
}

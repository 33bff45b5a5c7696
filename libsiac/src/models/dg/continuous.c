#include "models/dg/continuous.h"

#include "base/error.h"
#include "base/memory.h"

#include <lapacke.h>
#include <stdlib.h>

static void solve_tridiagonal(const siac_continuous_projector* projector, double* vector) {
  LAPACKE_dpttrs_work(LAPACK_COL_MAJOR, projector->joints, 1, projector->diagonal,
                      projector->subdiagonal, vector, projector->joints);
}

siac_status siac_continuous_init(siac_continuous_projector* projector, const siac_dg_mesh* mesh,
                                 siac_error* error) {
  const int64_t elements = mesh->element_count;
  if (mesh->dimension != 1 || elements < 2 || mesh->modes < 2) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The continuous Galerkin schemes need one dimension, two elements or more and "
                     "a degree of 1 or more. Give those, or use the discontinuous scheme.");
  }
  const int joints = projector->joints = (int)(mesh->periodic[0] ? elements : elements - 1);
  projector->diagonal = siac_allocate_zeroed(joints, 4 * sizeof(double));
  if (!projector->diagonal) {
    return SIAC_FAIL_MEMORY(error, "the Galerkin mass matrix");
  }
  projector->subdiagonal = projector->diagonal + joints;
  projector->corner_response = projector->subdiagonal + joints;
  projector->multipliers = projector->corner_response + joints;

  /* The sums over n of (2n + 1) and of -(-1)^n (2n + 1). */
  const double same_end = mesh->modes * mesh->modes;
  const double other_end = mesh->modes % 2 ? -mesh->modes : mesh->modes;
  const double* widths = mesh->widths[0];
  for (int j = 0; j < joints; ++j) {
    const double above = widths[(j + 1) % elements];
    projector->diagonal[j] = same_end / widths[j] + same_end / above;
    projector->subdiagonal[j] = other_end / above;
  }
  projector->corner = mesh->periodic[0] ? other_end / widths[0] : 0.0;
  projector->diagonal[0] -= projector->corner;
  projector->diagonal[joints - 1] -= projector->corner;
  if (LAPACKE_dpttrf_work(joints, projector->diagonal, projector->subdiagonal)) {
    return SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                     "The Galerkin mass matrix is singular. Use less extreme element sizes.");
  }
  projector->corner_response[0] = projector->corner_response[joints - 1] = projector->corner;
  solve_tridiagonal(projector, projector->corner_response);
  return SIAC_OK;
}

void siac_continuous_release(siac_continuous_projector* projector) {
  free(projector->diagonal);
}

static void project_component(const siac_continuous_projector* projector, const siac_dg_mesh* mesh,
                              double* u) {
  const int last = projector->joints - 1;
  const double* response = projector->corner_response;
  double* multipliers = projector->multipliers;
  for (int64_t j = 0; j <= last; ++j) {
    const int64_t next = (j + 1) % mesh->element_count;
    multipliers[j] = siac_line_trace(mesh->lines[0], u + j * mesh->element_size, 1) -
                     siac_line_trace(mesh->lines[0], u + next * mesh->element_size, 0);
  }
  solve_tridiagonal(projector, multipliers);
  const double share = (multipliers[0] + multipliers[last]) / (1.0 + response[0] + response[last]);
  for (int64_t j = 0; j <= last; ++j) {
    const int64_t next = (j + 1) % mesh->element_count;
    const double multiplier = multipliers[j] - share * response[j];
    for (int n = 0; n < mesh->modes; ++n) {
      const double change = (2 * n + 1) * multiplier;
      u[j * mesh->element_size + n] -= change / mesh->widths[0][j];
      u[next * mesh->element_size + n] += (n % 2 ? -change : change) / mesh->widths[0][next];
    }
  }
}

void siac_continuous_project(const siac_continuous_projector* projector, const siac_dg_mesh* mesh,
                             double* coefficients) {
  for (int c = 0; c < mesh->components; ++c) {
    project_component(projector, mesh, coefficients + c * mesh->modes);
  }
}

#include "filter/separable/plan/extremes.h"

void siac_basis_at_points(const siac_plan* plan, int axis, int count, const siac_wide* points,
                          siac_point_matrix* matrix) {
  const int present = axis < plan->dimension;
  const int modes = matrix->functions = plan->axes[axis].kernel.degree + 1;
  siac_basis_matrix basis;
  siac_basis_to_legendre(present ? plan->basis : SIAC_BASIS_LEGENDRE, modes - 1, &basis);
  for (int i = 0; i < (present ? count : 1); ++i) {
    siac_wide legendre[SIAC_MAX_MODES];
    double values[SIAC_MAX_MODES];
    siac_legendre(modes - 1, 0, points[i], legendre);
    for (int j = 0; j < modes; ++j) {
      siac_wide sum = 0;
      for (int n = 0; n < modes; ++n) {
        sum += legendre[n] * basis.entry[n][j];
      }
      values[j] = (double)sum;
    }
    siac_point_matrix_add(matrix, values);
  }
}

siac_bounds siac_element_extremes(const siac_input_array* input, const siac_loops* loops,
                                  const siac_point_matrix bases[3], const int64_t element[3],
                                  int component) {
  const siac_point_matrix* const along[3] = {&bases[0], &bases[1], &bases[2]};
  const int64_t strides[3] = {1, input->dofs[0], input->dofs[0] * input->dofs[1]};
  double scratch[SIAC_MAX_MODES * SIAC_MAX_MODES * SIAC_MAX_MODES];
  const siac_bounds found =
      loops->extremes(along, siac_input_tensor(input, element, component, scratch), strides);
  return isfinite(found.lowest) && isfinite(found.highest) ? found : siac_no_bounds();
}

/* A nodal basis gets the identity, without the rounding of a change of basis. */
static void basis_at_nodes(const siac_plan* plan, int axis, siac_point_matrix* matrix) {
  const int modes = matrix->functions = plan->axes[axis].kernel.degree + 1;
  if (!siac_basis_is_nodal(plan->basis)) {
    siac_wide nodes[SIAC_MAX_MODES];
    siac_basis_nodes(SIAC_BASIS_LOBATTO_NODES, modes - 1, nodes);
    siac_basis_at_points(plan, axis, modes, nodes, matrix);
  }
  while (matrix->points < modes) {
    double values[SIAC_MAX_MODES] = {0};
    values[matrix->points] = 1.0;
    siac_point_matrix_add(matrix, values);
  }
}

void siac_nodal_extremes(const siac_job* job, const siac_range elements[3], siac_bounds* bounds) {
  siac_point_matrix bases[3] = {0};
  for (int axis = 0; axis < 3; ++axis) {
    basis_at_nodes(job->plan, axis, &bases[axis]);
  }
  for (int c = 0; c < job->input.components; ++c) {
    bounds[c] = siac_no_bounds();
  }
  int64_t e[3];
  for (e[2] = elements[2].first; e[2] < elements[2].end; ++e[2]) {
    for (e[1] = elements[1].first; e[1] < elements[1].end; ++e[1]) {
      for (e[0] = elements[0].first; e[0] < elements[0].end; ++e[0]) {
        for (int c = 0; c < job->input.components; ++c) {
          bounds[c] = siac_bounds_union(
              bounds[c], siac_element_extremes(&job->input, siac_portable_loops(), bases, e, c));
        }
      }
    }
  }
}

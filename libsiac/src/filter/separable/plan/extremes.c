#include "filter/separable/plan/extremes.h"

#include "base/error.h"
#include "math/tensor.h"

void siac_evaluate_on_grid(int dimension, const siac_point_matrix* const matrices[3],
                           const double* coefficients, double* scratch, double* values) {
  const double* from = coefficients;
  for (int axis = 0; axis < dimension; ++axis) {
    const siac_point_matrix* matrix = matrices[axis];
    int lines = 1;
    for (int other = 0; other < dimension; ++other) {
      lines *= other < axis   ? matrices[other]->points
               : other > axis ? matrices[other]->functions
                              : 1;
    }
    double* to = (dimension - axis) % 2 ? values : scratch;
    siac_tensor_step(matrix->entries, matrix->functions, matrix->points, matrix->functions, lines,
                     from, to);
    from = to;
  }
}

void siac_basis_at_points(const siac_axis* axis, int count, const siac_wide* points,
                          siac_point_matrix* matrix) {
  const int modes = axis->kernel.degree + 1;
  matrix->points = count;
  matrix->functions = modes;
  for (int i = 0; i < count; ++i) {
    siac_wide legendre[SIAC_MAX_MODES];
    siac_legendre(modes - 1, 0, points[i], legendre);
    for (int j = 0; j < modes; ++j) {
      siac_wide sum = 0;
      for (int n = 0; n < modes; ++n) {
        sum += legendre[n] * axis->basis.entry[n][j];
      }
      matrix->entries[i * modes + j] = (double)sum;
    }
  }
}

void siac_add_element_extremes(const siac_job* job, const siac_point_matrix bases[3],
                               const int64_t element[3], int64_t grid_size, double* scratch,
                               siac_bounds* bounds) {
  const siac_input_array* input = &job->input;
  const siac_point_matrix* const matrices[3] = {&bases[0], &bases[1], &bases[2]};
  const int64_t modes = input->dofs[0] * input->dofs[1] * input->dofs[2];
  double* values = scratch + siac_input_node_size(input);
  int points = 1;
  for (int axis = 0; axis < job->plan->dimension; ++axis) {
    points *= bases[axis].points;
  }
  siac_input_copy_row(input, siac_range_of(element[0]), element[1], element[2], scratch);
  for (int c = 0; c < input->components; ++c) {
    siac_evaluate_on_grid(job->plan->dimension, matrices, scratch + c * modes, values + grid_size,
                          values);
    const siac_bounds found = siac_bounds_of(values, points);
    if (isfinite(found.lowest) && isfinite(found.highest)) {
      bounds[c] = siac_bounds_union(bounds[c], found);
    }
  }
}

/* A nodal basis gets the identity, without the rounding of a change of basis. */
static void basis_at_nodes(const siac_plan* plan, int axis, siac_point_matrix* matrix) {
  const int modes = plan->axes[axis].kernel.degree + 1;
  siac_wide nodes[SIAC_MAX_MODES];
  siac_basis_nodes(SIAC_BASIS_LOBATTO_NODES, modes - 1, nodes);
  siac_basis_at_points(&plan->axes[axis], modes, nodes, matrix);
  for (int i = 0; siac_basis_is_nodal(plan->basis) && i < modes * modes; ++i) {
    matrix->entries[i] = i % (modes + 1) == 0;
  }
}

siac_status siac_nodal_extremes(const siac_job* job, const siac_range elements[3],
                                siac_bounds* bounds, siac_error* error) {
  const int64_t size = siac_input_node_size(&job->input);
  double* scratch = siac_allocate_aligned(3 * size, sizeof *scratch);
  if (!scratch) {
    return SIAC_FAIL_MEMORY(error, "finding the data's range");
  }
  siac_point_matrix bases[3];
  for (int axis = 0; axis < job->plan->dimension; ++axis) {
    basis_at_nodes(job->plan, axis, &bases[axis]);
  }
  for (int c = 0; c < job->input.components; ++c) {
    bounds[c] = siac_no_bounds();
  }
  int64_t e[3];
  for (e[2] = elements[2].first; e[2] < elements[2].end; ++e[2]) {
    for (e[1] = elements[1].first; e[1] < elements[1].end; ++e[1]) {
      for (e[0] = elements[0].first; e[0] < elements[0].end; ++e[0]) {
        siac_add_element_extremes(job, bases, e, size, scratch, bounds);
      }
    }
  }
  free(scratch);
  return SIAC_OK;
}

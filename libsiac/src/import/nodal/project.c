/* From values at nodes to Legendre coefficients. */
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "base/values.h"
#include "import/nodal/nodes.h"
#include "import/nodal/spectrum.h"
#include "math/tensor.h"

#include <stdlib.h>

typedef struct projection {
  siac_nodal_data data;
  siac_tensor_map map;
  double* coefficients;
  double* scratch;
} projection;

/* The first rows of the pseudo-inverse of V[i][n] = P_n(node i), n <= fitted. With Q the
 * orthonormal polynomials, R = Q V is triangular and the pseudo-inverse is R^-1 Q. */
static void set_axis(const siac_nodes* nodes, int axis, int fitted, int degree,
                     siac_tensor_map* map) {
  const int count = nodes->count[axis];
  siac_orthonormal q;
  siac_orthonormal_on(count, nodes->position[axis], &q);
  siac_wide r[SIAC_MAX_NODES][SIAC_MAX_NODES] = {{0}};
  for (int i = 0; i < count; ++i) {
    siac_wide legendre[SIAC_MAX_NODES];
    siac_legendre(fitted, 0, nodes->position[axis][i], legendre);
    for (int m = 0; m <= fitted; ++m) {
      for (int n = m; n <= fitted; ++n) {
        r[m][n] += q.value[i][m] * legendre[n];
      }
    }
  }
  for (int i = 0; i < count; ++i) {
    siac_wide column[SIAC_MAX_NODES] = {0};
    for (int m = fitted; m >= 0; --m) {
      column[m] = q.value[i][m];
      for (int n = m + 1; n <= fitted; ++n) {
        column[m] -= r[m][n] * column[n];
      }
      column[m] /= r[m][m];
    }
    for (int m = 0; m <= degree; ++m) {
      map->entry[axis][m][i] = (double)column[m];
    }
  }
  map->rows[axis] = degree + 1;
  map->columns[axis] = count;
}

/* An item is one component of one element. */
static int64_t project_items(void* context, int64_t first, int64_t end, int worker) {
  const projection* job = context;
  const int size = job->data.size;
  const int modes = job->map.rows[0] * job->map.rows[1] * job->map.rows[2];
  double* values = job->scratch + worker * (2 * size + SIAC_SCRATCH_GAP);
  for (int64_t item = first; item < end; ++item) {
    siac_values_load(job->data.values.data, job->data.values.type, item * size, size, values);
    siac_tensor_map_apply(&job->map, values, values + size, job->coefficients + item * modes);
  }
  return -1;
}

siac_status siac_nodal_project(const siac_grid* grid, const siac_nodes* nodes,
                               const siac_coefficients* values, int fitted_degree,
                               const siac_element* element, double* coefficients,
                               const siac_execution* execution, siac_error* error) {
  projection job = {.coefficients = coefficients};
  siac_element target;
  siac_execution adopted;
  SIAC_TRY(siac_nodal_adopt(&job.data, grid, nodes, values, error));
  SIAC_TRY(siac_element_adopt(&target, element, job.data.grid.dimension, error));
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  if (!coefficients || target.basis != SIAC_BASIS_LEGENDRE || target.space != SIAC_SPACE_TENSOR) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The coefficients are null, or the element is not Legendre and Tensor. Start "
                     "from siac_element_defaults().");
  }
  job.map.dimension = job.data.grid.dimension;
  for (int axis = 0; axis < 3; ++axis) {
    const int degree = target.degree[axis];
    const int count = job.data.nodes.count[axis];
    if (degree >= count) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "Degree %d needs %d nodes along an axis, and the elements have %d. Lower "
                       "Degree, or write output with more nodes.",
                       degree, degree + 1, count);
    }
    set_axis(&job.data.nodes, axis, (int)siac_clamp(fitted_degree, degree, count - 1), degree,
             &job.map);
  }
  job.scratch = siac_allocate_aligned(adopted.threads * (2 * job.data.size + SIAC_SCRATCH_GAP),
                                      sizeof *job.scratch);
  if (!job.scratch) {
    return SIAC_FAIL_MEMORY(error, "an element's values");
  }
  const siac_status status = siac_scan(&adopted, job.data.elements * job.data.values.components,
                                       job.data.size, project_items, &job, NULL, error);
  free(job.scratch);
  return status;
}

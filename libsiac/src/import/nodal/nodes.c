#include "import/nodal/nodes.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/values.h"
#include "math/basis.h"
#include "mesh/grid.h"

#include <float.h>
#include <math.h>

static int is_valid_axis(int count, const double* position) {
  int valid = count >= 1 && count <= SIAC_MAX_NODES;
  for (int i = 0; valid && i < count; ++i) {
    valid = fabs(position[i]) <= 1 && (i == 0 || position[i] > position[i - 1]);
  }
  return valid;
}

static siac_status adopt_nodes(siac_nodes* adopted, const siac_nodes* given, int dimension,
                               siac_error* error) {
  *adopted = siac_nodes_defaults(0);
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, given, "siac_nodes", error));
  for (int axis = 0; axis < 3; ++axis) {
    if (axis >= dimension) {
      adopted->count[axis] = 1;
      adopted->position[axis][0] = 0;
    } else if (!is_valid_axis(adopted->count[axis], adopted->position[axis])) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The nodes of axis %d are wrong. Give 1 to %d, increasing, in [-1, 1].",
                       axis, SIAC_MAX_NODES);
    }
  }
  return SIAC_OK;
}

siac_status siac_nodal_adopt(siac_nodal_data* adopted, const siac_grid* grid,
                             const siac_nodes* nodes, const siac_coefficients* values,
                             siac_error* error) {
  SIAC_TRY(siac_grid_adopt(&adopted->grid, grid, error));
  SIAC_TRY(adopt_nodes(&adopted->nodes, nodes, adopted->grid.dimension, error));
  adopted->elements = siac_product3(adopted->grid.elements);
  adopted->size = adopted->nodes.count[0] * adopted->nodes.count[1] * adopted->nodes.count[2];
  return siac_whole_data_adopt(&adopted->values, values, &adopted->grid, adopted->size, error);
}

static int are_nodes_of(siac_basis basis, int count, const double* position) {
  if (count > SIAC_MAX_MODES) {
    return 0;
  }
  siac_wide exact[SIAC_MAX_MODES] = {0};
  siac_basis_nodes(basis, count - 1, exact);
  int equal = 1;
  for (int i = 0; i < count; ++i) {
    equal &= fabsl(exact[i] - position[i]) <= 2 * DBL_EPSILON;
  }
  return equal;
}

int siac_nodes_basis(const siac_nodes* nodes, int dimension, siac_basis* basis) {
  siac_nodes adopted;
  if (!basis || dimension < 1 || adopt_nodes(&adopted, nodes, dimension, NULL) != SIAC_OK) {
    return 0;
  }
  for (siac_basis tried = SIAC_BASIS_GAUSS_NODES; tried <= SIAC_BASIS_EQUISPACED_NODES; ++tried) {
    int equal = 1;
    for (int axis = 0; axis < 3; ++axis) {
      equal &= are_nodes_of(tried, adopted.count[axis], adopted.position[axis]);
    }
    if (equal) {
      *basis = tried;
      return 1;
    }
  }
  return 0;
}

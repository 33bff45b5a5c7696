#include "import/nodal/boxes.h"

#include "base/error.h"
#include "base/memory.h"
#include "math/basis.h"

#include <math.h>

enum { MOST_GAUSS_POINTS = 2 * SIAC_MAX_DEGREE + 3 };

void siac_box_projector_release(siac_box_projector* projector) {
  for (int i = 0; i < projector->count; ++i) {
    free(projector->pieces[i].matrix);
  }
  free(projector->pieces);
}

static int box_modes(const siac_box_projector* projector) {
  return (int)pow(projector->degree + 1, projector->elements->dimension);
}

/* `map` takes the element into the unit box. */
static void add_point(const siac_box_projector* projector, int type, const siac_element_map* map,
                      const double xi[3], double weight, double* matrix) {
  const int count = projector->data->count[type];
  const int n = projector->degree + 1;
  double modes[SIAC_MAX_ELEMENT_NODES];
  double x[3];
  siac_wide legendre[3][SIAC_MAX_MODES] = {{1}, {1}, {1}};
  siac_modes_at(&projector->elements->types[type].nodes.modes, count, xi, modes, NULL);
  siac_element_point(map, xi, x);
  for (int axis = 0; axis < map->cell->dimension; ++axis) {
    siac_legendre(projector->degree, 0, 2 * x[axis] - 1, legendre[axis]);
  }
  for (int row = 0, rows = box_modes(projector); row < rows; ++row) {
    double test = weight;
    for (int axis = 0, rest = row; axis < 3; ++axis, rest /= n) {
      test *= (2 * (rest % n) + 1) * (double)legendre[axis][rest % n];
    }
    for (int mode = 0; mode < count; ++mode) {
      matrix[row * count + mode] += test * modes[mode];
    }
  }
}

/* A Gauss rule on the cube, collapsed onto the simplex, with enough points to be exact. */
static void integrate(const siac_box_projector* projector, int type, const siac_element_map* map,
                      double* matrix) {
  const siac_reference* cell = map->cell;
  const int n = ((cell->dimension + 1) * projector->degree + cell->dimension - 1) / 2 + 1;
  siac_wide nodes[MOST_GAUSS_POINTS];
  siac_wide weights[MOST_GAUSS_POINTS];
  siac_gauss_rule(n, nodes, weights);
  siac_jacobian at;
  siac_element_jacobian(map, cell->centre, &at);
  for (int point = 0, count = (int)pow(n, cell->dimension); point < count; ++point) {
    double xi[3] = {0, 0, 0};
    double weight = fabs(at.measure);
    double length = 1;
    for (int axis = 0, rest = point; axis < 3 && axis < cell->dimension; ++axis, rest /= n) {
      length = axis < cell->simplex_axes ? length : 1;
      xi[axis] = length * (double)((nodes[rest % n] + 1) / 2);
      weight *= length * (double)(weights[rest % n] / 2);
      length -= xi[axis];
    }
    add_point(projector, type, map, xi, weight, matrix);
  }
}

static siac_status find_matrix(siac_box_projector* projector, int64_t element,
                               const siac_bounding_box* box, const double** matrix,
                               siac_error* error) {
  const int type = projector->elements->type_of[element];
  const siac_element_map map = siac_element_map_of(projector->elements, element);
  double corners[SIAC_MAX_CORNERS][3] = {{0}};
  uint64_t key = 0;
  for (int c = 0; c < map.cell->corners; ++c) {
    for (int axis = 0; axis < map.cell->dimension; ++axis) {
      const double x = map.corners[c][axis];
      const int halves = (x > box->lower[axis]) + (x >= box->upper[axis]);
      corners[c][axis] = halves / 2.0;
      key = 3 * key + (uint64_t)halves;
    }
  }
  key = key * SIAC_MAX_ELEMENT_TYPES + (uint64_t)type;
  for (int i = 0; i < projector->count; ++i) {
    if (projector->pieces[i].key == key) {
      *matrix = projector->pieces[i].matrix;
      return SIAC_OK;
    }
  }
  siac_box_piece* pieces =
      realloc(projector->pieces, (size_t)(projector->count + 1) * sizeof *pieces);
  projector->pieces = pieces ? pieces : projector->pieces;
  double* made = pieces ? siac_allocate_zeroed(box_modes(projector) * projector->data->count[type],
                                               sizeof(double))
                        : NULL;
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "projecting on the boxes");
  }
  integrate(projector, type, &(siac_element_map){map.cell, corners, 0, NULL}, made);
  pieces[projector->count++] = (siac_box_piece){key, made};
  *matrix = made;
  return SIAC_OK;
}

siac_status siac_project_on_box(siac_box_projector* projector, int64_t element,
                                const siac_bounding_box* box, double* coefficients,
                                siac_error* error) {
  const double* matrix = NULL;
  SIAC_TRY(find_matrix(projector, element, box, &matrix, error));
  const int rows = box_modes(projector);
  const int count = projector->data->count[projector->elements->type_of[element]];
  for (int c = 0; c < projector->data->components; ++c) {
    const double* modes = siac_polynomial_of(projector->data, element, c) + SIAC_FIRST_MODE;
    for (int row = 0; row < rows; ++row) {
      double sum = 0;
      for (int mode = count - 1; mode >= 0; --mode) {
        sum += matrix[row * count + mode] * modes[mode];
      }
      coefficients[(int64_t)c * rows + row] += sum;
    }
  }
  return SIAC_OK;
}

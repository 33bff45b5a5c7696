#include "filter/face/cursor.h"

#include "base/integers.h"
#include "base/memory.h"
#include "base/unroll.h"
#include "filter/face/limiter.h"
#include "mesh/vectors.h"

siac_face_cursor* siac_face_cursor_create(const siac_face_field* field, int parts) {
  const int dimension = field->mesh->dimension;
  parts = parts <= SIAC_MOST_LATTICE_PARTS ? parts : 0;
  const int64_t side = siac_max(siac_max(parts + 1, field->counts[0]), field->mesh->geometry_count);
  int counts[3];
  int64_t room = 1;
  for (int axis = 0; axis < 3; ++axis) {
    counts[axis] = axis < dimension ? parts + 1 : 1;
    room *= axis < dimension ? side : 1;
  }
  const int64_t jets = (int64_t)SIAC_JET_ENTRIES * siac_tensor_size(counts);
  const int64_t results = siac_product(jets, field->components);
  const int64_t head = siac_divide_up(sizeof(siac_face_cursor), sizeof(double));
  siac_face_cursor* cursor =
      siac_allocate_aligned(head + 2 * results + 4 * jets + 9 * room, sizeof(double));
  if (!cursor) {
    return NULL;
  }
  *cursor = (siac_face_cursor){.field = field,
                               .parts = parts,
                               .lattice_counts = {counts[0], counts[1], counts[2]},
                               .room = 3 * room,
                               .results = (double*)cursor + head,
                               .mapped = -1};
  cursor->own = cursor->results + results;
  cursor->geometry = cursor->own + results;
  cursor->duals = cursor->geometry + 3 * jets;
  cursor->scratch = cursor->duals + jets;
  cursor->map_modes = cursor->scratch + 2 * cursor->room;
  for (int point = 0; parts > 0 && point <= parts; ++point) {
    siac_tabulate_modes(field->kit, SIAC_FACE_MAX_COUNT, 2, (double)point / parts,
                        (double*)cursor->table + point, SIAC_MOST_LATTICE_PARTS + 1,
                        SIAC_FACE_MAX_COUNT * (SIAC_MOST_LATTICE_PARTS + 1));
  }
  return cursor;
}

/* With x(xi) the map, the Hessian is that in the reference cell, less the gradient times the map's
 * own, between two of the dual vectors. `u` is [entry][point]. */
static void hessian_in_space(const siac_face_cursor* cursor, int affine, int64_t points,
                             int64_t point, double* u) {
  const int dimension = cursor->field->mesh->dimension;
  double dual[3][3] = {{0}};
  double half[3][3] = {{0}};
  for (int i = 0; i < 3 * dimension; ++i) {
    dual[i / 3][i % 3] = cursor->duals[i * points + point];
  }
  for (int a = 0; a < dimension; ++a) {
    for (int b = 0; b < dimension; ++b) {
      const int entry = siac_second_entry(a, b);
      double second = u[entry * points + point];
      for (int i = 0; !affine && i < 3; ++i) {
        second -= u[(1 + i) * points + point] * cursor->geometry[(3 * entry + i) * points + point];
      }
      siac_add_scaled(half[a], second, dual[b]);
    }
  }
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j <= i; ++j) {
      u[siac_second_entry(i, j) * points + point] =
          dual[0][i] * half[0][j] + dual[1][i] * half[1][j] + dual[2][i] * half[2][j];
    }
  }
}

/* `gradient` is [axis][point], and becomes [coordinate][point]. */
SIAC_UNROLLED void gradient_in_space(const double* restrict duals, int64_t points,
                                     double* restrict gradient, int dimension) {
#pragma omp simd
  for (int64_t point = 0; point < points; ++point) {
    const double along[3] = {gradient[point], dimension > 1 ? gradient[points + point] : 0,
                             dimension > 2 ? gradient[2 * points + point] : 0};
    for (int i = 0; i < 3; ++i) {
      double sum = 0;
      for (int axis = 0; axis < 3 && axis < dimension; ++axis) {
        sum += along[axis] * duals[(3 * axis + i) * points + point];
      }
      gradient[i * points + point] = sum;
    }
  }
}

static void set_affine_duals(siac_face_cursor* cursor, int64_t element, int64_t points) {
  const siac_face_mesh* mesh = cursor->field->mesh;
  const siac_element_map map = siac_element_map_of(&mesh->mesh->elements, element);
  siac_jacobian at = {0};
  for (int axis = 0; axis < mesh->dimension; ++axis) {
    siac_subtract(map.corners[siac_corner_in_vtk(1 << axis)], map.corners[0], at.tangent[axis]);
  }
  siac_jacobian_set_duals(mesh->dimension, &at);
  for (int i = 0; i < 3 * mesh->dimension; ++i) {
    for (int64_t point = 0; point < points; ++point) {
      cursor->duals[i * points + point] = at.dual[i / 3][i % 3];
    }
  }
}

static void set_curved_duals(siac_face_cursor* cursor, int64_t element, siac_tensor_target target) {
  const siac_face_field* field = cursor->field;
  const int points = (int)target.entry_stride;
  if (cursor->mapped != element) {
    const siac_element_view own = siac_own_view(element, 0);
    cursor->map = siac_gather_map(field->mesh, &own, element, cursor->map_modes);
    cursor->mapped = element;
  }
  target.is_map = 1;
  target.results = cursor->geometry;
  target.entry_stride *= 3;
  siac_tensor_apply(field->kit, &cursor->map, &target);
  field->kit->loops->find_duals(target.dimension, points, cursor->geometry + target.entry_stride,
                                cursor->duals);
}

/* Turns the derivatives along the element's axes into those along x, y and z. */
static void into_space(siac_face_cursor* cursor, int64_t element,
                       const siac_tensor_target* target) {
  const int affine = cursor->field->mesh->affine[element];
  const int64_t points = target->entry_stride;
  if (affine) {
    set_affine_duals(cursor, element, points);
  } else {
    set_curved_duals(cursor, element, *target);
  }
  for (int c = 0; c < cursor->field->components; ++c) {
    double* u = cursor->own + c * siac_jet_entries(target->order) * points;
    if (target->dimension == 3) {
      gradient_in_space(cursor->duals, points, u + points, 3);
    } else {
      gradient_in_space(cursor->duals, points, u + points, target->dimension);
    }
    for (int64_t point = 0; target->order > 1 && point < points; ++point) {
      hessian_in_space(cursor, affine, points, point, u);
    }
  }
}

int siac_face_evaluate(siac_face_cursor* cursor, int64_t element, const siac_axis_map maps[3],
                       int order) {
  const siac_face_field* field = cursor->field;
  const int* counts = field->counts;
  siac_tensor_target target = {.dimension = field->mesh->dimension,
                               .maps = {maps[0], maps[1], maps[2]},
                               .order = order,
                               .entry_stride = maps[0].outputs * maps[1].outputs * maps[2].outputs,
                               .scratch = cursor->scratch,
                               .room = cursor->room};
  for (int c = 0; c < field->components; ++c) {
    target.results = cursor->own + c * siac_jet_entries(order) * target.entry_stride;
    siac_tensor_apply(
        field->kit,
        &(siac_tensor){{counts[0], counts[1], counts[2]}, siac_face_modes(field, element, c)},
        &target);
    if (field->filtered) {
      siac_limit_results(field, element, c, &target, cursor->geometry);
    }
  }
  if (order > 0) {
    into_space(cursor, element, &target);
  }
  return (int)target.entry_stride;
}

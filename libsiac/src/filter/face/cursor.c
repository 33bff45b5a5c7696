#include "filter/face/cursor.h"

#include "base/integers.h"
#include "base/memory.h"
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
      siac_allocate_aligned(head + 2 * results + 3 * jets + 5 * room, sizeof(double));
  if (!cursor) {
    return NULL;
  }
  *cursor = (siac_face_cursor){.field = field,
                               .parts = parts,
                               .lattice_counts = {counts[0], counts[1], counts[2]},
                               .room = room,
                               .results = (double*)cursor + head,
                               .mapped = -1};
  cursor->own = cursor->results + results;
  cursor->geometry = cursor->own + results;
  cursor->scratch = cursor->geometry + 3 * jets;
  cursor->map_modes = cursor->scratch + 2 * room;
  for (int point = 0; parts > 0 && point <= parts; ++point) {
    siac_tabulate_modes(field->kit, SIAC_FACE_MAX_COUNT, 2, (double)point / parts,
                        (double*)cursor->table + point, SIAC_MOST_LATTICE_PARTS + 1,
                        SIAC_FACE_MAX_COUNT * (SIAC_MOST_LATTICE_PARTS + 1));
  }
  return cursor;
}

/* The entries of one component, or of one coordinate, at one point. */
typedef struct strided_jet {
  double* entries;
  int64_t stride;
} strided_jet;

/* With x(xi) the map, the Hessian is that in the reference cell, less the gradient times the map's
 * own, between two of the dual vectors. `map` is null if it is affine. */
static void hessian_in_space(int dimension, const siac_jacobian* at, const strided_jet* map,
                             strided_jet u) {
  double half[3][3] = {{0}};
  for (int a = 0; a < dimension; ++a) {
    for (int b = 0; b < dimension; ++b) {
      const int64_t entry = siac_second_entry(a, b) * u.stride;
      double second = u.entries[entry];
      for (int i = 0; map && i < 3; ++i) {
        second -= u.entries[(1 + i) * u.stride] * map[i].entries[entry];
      }
      siac_add_scaled(half[a], second, at->dual[b]);
    }
  }
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j <= i; ++j) {
      u.entries[siac_second_entry(i, j) * u.stride] =
          at->dual[0][i] * half[0][j] + at->dual[1][i] * half[1][j] + at->dual[2][i] * half[2][j];
    }
  }
}

static void gradient_in_space(int dimension, const siac_jacobian* at, strided_jet u) {
  double gradient[3] = {0, 0, 0};
  for (int axis = 0; axis < dimension; ++axis) {
    siac_add_scaled(gradient, u.entries[(1 + axis) * u.stride], at->dual[axis]);
  }
  for (int i = 0; i < 3; ++i) {
    u.entries[(1 + i) * u.stride] = gradient[i];
  }
}

/* Turns the derivatives along the element's axes into those along x, y and z. */
static void into_space(siac_face_cursor* cursor, int64_t element, siac_tensor_target target) {
  const siac_face_mesh* mesh = cursor->field->mesh;
  const int affine = mesh->affine[element];
  const int64_t points = target.entry_stride;
  const int64_t size = siac_jet_entries(target.order) * points;
  siac_jacobian at = {0};
  if (affine) {
    const siac_element_map map = siac_element_map_of(&mesh->mesh->elements, element);
    for (int axis = 0; axis < mesh->dimension; ++axis) {
      siac_subtract(map.corners[siac_corner_in_vtk(1 << axis)], map.corners[0], at.tangent[axis]);
    }
    siac_jacobian_set_duals(mesh->dimension, &at);
  } else if (cursor->mapped != element) {
    const siac_element_view own = siac_own_view(element, 0);
    siac_gather_map(mesh, &own, element, cursor->map_modes, cursor->map);
    cursor->mapped = element;
  }
  for (int i = 0; !affine && i < 3; ++i) {
    target.results = cursor->geometry + i * size;
    siac_tensor_apply(cursor->field->kit, cursor->map + i, &target);
  }
  for (int64_t point = 0; point < points; ++point) {
    strided_jet map[3];
    for (int i = 0; !affine && i < 3; ++i) {
      map[i] = (strided_jet){cursor->geometry + i * size + point, points};
      for (int axis = 0; axis < mesh->dimension; ++axis) {
        at.tangent[axis][i] = map[i].entries[(1 + axis) * points];
      }
    }
    if (!affine) {
      siac_jacobian_set_duals(mesh->dimension, &at);
    }
    for (int c = 0; c < cursor->field->components; ++c) {
      const strided_jet u = {cursor->own + c * size + point, points};
      gradient_in_space(mesh->dimension, &at, u);
      if (target.order > 1) {
        hessian_in_space(mesh->dimension, &at, affine ? NULL : map, u);
      }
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
    into_space(cursor, element, target);
  }
  return (int)target.entry_stride;
}

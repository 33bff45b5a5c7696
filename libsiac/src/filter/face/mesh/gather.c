#include "filter/face/mesh/gather.h"

#include "base/integers.h"
#include "base/unroll.h"
#include "mesh/vectors.h"

/* Some modes in a list, of which the first `count` are there. */
typedef struct listed_modes {
  const siac_modes* layout;
  const double* list;
  int count;
} listed_modes;

static void counts_in_view(const siac_modes* layout, int degree, const siac_element_view* view,
                           int counts[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    counts[axis] = (int)siac_min(layout->counts[view->axes[axis].axis], degree + 1);
  }
}

void siac_data_counts(const siac_face_mesh* mesh, const siac_polynomials* data,
                      const siac_element_view* view, int counts[3]) {
  const int type = mesh->mesh->elements.type_of[view->element];
  counts_in_view(&mesh->mesh->elements.types[type].nodes.modes, data->degree[type], view, counts);
}

void siac_geometry_counts(const siac_face_mesh* mesh, const siac_element_view* view,
                          int counts[3]) {
  const siac_elements* elements = &mesh->mesh->elements;
  const siac_element_map map = siac_element_map_of(elements, view->element);
  if (map.curved_terms > 0) {
    counts_in_view(map.modes, siac_mode_degree(map.modes, map.curved_terms - 1), view, counts);
    return;
  }
  for (int axis = 0; axis < 3; ++axis) {
    counts[axis] = axis < mesh->dimension ? 2 : 1;
  }
}

/* A mode has `width` numbers, which go `stride` apart. */
typedef struct mode_format {
  int width;
  int64_t stride;
} mode_format;

/* One line's way from the list to its place. Along a flipped axis, the odd modes change sign. */
typedef struct line_transfer {
  const int* places;
  int step;
  double factors[2]; /* of the even modes, and of the odd ones */
  double* to;
  int64_t to_stride;
} line_transfer;

SIAC_UNROLLED void copy_modes(const double* list, line_transfer line, mode_format format,
                              int count) {
  for (int x = 0; x < count; ++x) {
    for (int i = 0; i < format.width; ++i) {
      line.to[x * line.to_stride + i * format.stride] =
          line.factors[x % 2] * list[(int64_t)line.places[x * line.step] * format.width + i];
    }
  }
}

/* The element has at most `most` of each line's modes. */
SIAC_UNROLLED void gather_lines(listed_modes from, const siac_axis_match axes[3], double factor,
                                siac_gathering to, mode_format format, int most) {
  const int* has = from.layout->counts;
  const int strides[3] = {1, has[0], has[0] * has[1]};
  const int step = strides[axes[0].axis];
  const int steps[2] = {strides[axes[1].axis], strides[axes[2].axis]};
  const int ends[2] = {has[axes[1].axis], has[axes[2].axis]};
  const int flips[3] = {axes[0].flipped, axes[1].flipped, axes[2].flipped};
  const double signs[2] = {factor, -factor};
  const int count = to.lines ? to.lines->count : to.counts[1] * to.counts[2];
  for (int i = 0, y = 0, z = 0; i < count; ++i) {
    if (to.lines) {
      y = to.lines->across[i].y;
      z = to.lines->across[i].z;
    }
    const int odd = (y & flips[1]) ^ (z & flips[2]);
    int present = y < ends[0] && z < ends[1] ? most : 0;
    const line_transfer line = {from.layout->mode_of_product +
                                    (present ? y * steps[0] + z * steps[1] : 0),
                                step,
                                {signs[odd], signs[odd ^ flips[0]]},
                                to.modes + i * to.line_stride,
                                to.mode_stride};
    while (present > 0 && line.places[(present - 1) * step] >= from.count) {
      --present; /* the list is in order of degree */
    }
    if (present == most) {
      copy_modes(from.list, line, format, most);
    } else {
      copy_modes(from.list, line, format, present);
    }
    for (int x = present; x < to.counts[0]; ++x) {
      for (int c = 0; c < format.width; ++c) {
        line.to[x * line.to_stride + c * format.stride] = 0;
      }
    }
    z += ++y == to.counts[1];
    y = y == to.counts[1] ? 0 : y;
  }
}

SIAC_UNROLLED void gather(const listed_modes* from, const siac_axis_match axes[3], double factor,
                          const siac_gathering* to, mode_format format) {
  const int most = (int)siac_min(to->counts[0], from->layout->counts[axes[0].axis]);
  SIAC_CALL_UNROLLED(most, gather_lines, *from, axes, factor, *to, format);
}

void siac_gather_data(const siac_face_mesh* mesh, const siac_polynomials* data,
                      const siac_element_view* view, int component, double factor,
                      const siac_gathering* to) {
  const int type = mesh->mesh->elements.type_of[view->element];
  const listed_modes from = {&mesh->mesh->elements.types[type].nodes.modes,
                             siac_polynomial_of(data, view->element, component) + SIAC_FIRST_MODE,
                             data->count[type]};
  gather(&from, view->axes, factor, to, (mode_format){1, 0});
}

static void find_straight_modes(const siac_element_map* map, double modes[][3]) {
  for (int i = 0; i < 3; ++i) {
    double values[SIAC_MAX_CORNERS] = {0};
    for (int corner = 0; corner < map->cell->corners; ++corner) {
      values[corner] = map->corners[siac_corner_in_vtk(corner)][i] - map->corners[0][i];
    }
    siac_corners_to_modes(map->cell->dimension, values);
    for (int mode = 0; mode < map->cell->corners; ++mode) {
      modes[mode][i] = values[mode];
    }
  }
}

void siac_gather_geometry(const siac_face_mesh* mesh, const siac_element_view* view, int64_t origin,
                          const siac_gathering* to, int64_t stride) {
  const siac_elements* elements = &mesh->mesh->elements;
  const siac_element_map map = siac_element_map_of(elements, view->element);
  const double* zero = elements->geometry[elements->geometry_at[origin]];
  int in_order[SIAC_MAX_CORNERS] = {0, 1, 2, 3, 4, 5, 6, 7};
  const siac_modes linear = {
      .counts = {2, mesh->dimension > 1 ? 2 : 1, mesh->dimension > 2 ? 2 : 1},
      .mode_of_product = in_order};
  double of_corners[SIAC_MAX_CORNERS][3];
  listed_modes from = {map.modes, (const double*)(map.corners + map.cell->corners),
                       map.curved_terms};
  if (map.curved_terms == 0) {
    find_straight_modes(&map, of_corners);
    from = (listed_modes){&linear, (const double*)of_corners, map.cell->corners};
  }
  gather(&from, view->axes, 1, to, (mode_format){3, stride});
  for (int i = 0; i < 3; ++i) {
    to->modes[i * stride] += map.corners[0][i] - zero[i];
  }
}

siac_tensor siac_gather_map(const siac_face_mesh* mesh, const siac_element_view* view,
                            int64_t origin, double* room) {
  siac_tensor map;
  siac_geometry_counts(mesh, view, map.counts);
  map.modes = room;
  const int* n = map.counts;
  siac_gather_geometry(mesh, view, origin,
                       &(siac_gathering){{n[0], n[1], n[2]}, room, 3, 3 * n[0], NULL}, 1);
  return map;
}

void siac_gather_tangents(const siac_face_mesh* mesh, const siac_tensor_kit* kit,
                          const siac_element_view* view, int side, siac_face_tangents* tangents) {
  double modes[SIAC_TANGENT_MODES][SIAC_FACE_MAX_COUNT][3];
  int counts[3];
  siac_geometry_counts(mesh, view, counts);
  siac_gather_geometry(
      mesh, view, view->element,
      &(siac_gathering){{counts[0], 2, 2}, (double*)modes, 3, 3 * SIAC_FACE_MAX_COUNT, NULL}, 1);
  *tangents = (siac_face_tangents){0};
  for (int x = 0; x < counts[0]; ++x) {
    for (int line = 0; line < SIAC_TANGENT_MODES; ++line) {
      siac_add_scaled(tangents->across[line], kit->ends[x][1][side], modes[line][x]);
    }
    for (int axis = 0; axis < 2; ++axis) {
      siac_add_scaled(tangents->within[axis], kit->ends[x][0][side] * kit->ends[1][1][0],
                      modes[1 + axis][x]);
    }
  }
}

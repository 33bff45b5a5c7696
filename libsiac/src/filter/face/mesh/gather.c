#include "filter/face/mesh/gather.h"

#include "base/integers.h"

/* Some modes in a list, of which the first `count` are there. */
typedef struct listed_modes {
  const siac_modes* layout;
  const double* list;
  int64_t stride;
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

/* Along a flipped axis, the odd modes change sign. */
static void gather(const listed_modes* from, const siac_axis_match axes[3], double factor,
                   const siac_gathering* to) {
  const int* has = from->layout->counts;
  const int strides[3] = {1, has[0], has[0] * has[1]};
  const int step = strides[axes[0].axis];
  const double turn = axes[0].flipped ? -1 : 1;
  double* line = to->modes;
  for (int z = 0; z < to->counts[2]; ++z) {
    for (int y = 0; y < to->counts[1]; ++y, line += to->line_stride) {
      const int present = y < has[axes[1].axis] && z < has[axes[2].axis]
                              ? (int)siac_min(to->counts[0], has[axes[0].axis])
                              : 0;
      const int start = y * strides[axes[1].axis] + z * strides[axes[2].axis];
      double sign = (y & axes[1].flipped) != (z & axes[2].flipped) ? -factor : factor;
      for (int x = 0; x < to->counts[0]; ++x, sign *= turn) {
        const int place =
            x < present ? from->layout->mode_of_product[start + x * step] : from->count;
        line[x] = place < from->count ? sign * from->list[place * from->stride] : 0;
      }
    }
  }
}

void siac_gather_data(const siac_face_mesh* mesh, const siac_polynomials* data,
                      const siac_element_view* view, int component, double factor,
                      const siac_gathering* to) {
  const int type = mesh->mesh->elements.type_of[view->element];
  const listed_modes from = {&mesh->mesh->elements.types[type].nodes.modes,
                             siac_polynomial_of(data, view->element, component) + SIAC_FIRST_MODE,
                             1, data->count[type]};
  gather(&from, view->axes, factor, to);
}

void siac_gather_geometry(const siac_face_mesh* mesh, const siac_element_view* view, int64_t origin,
                          siac_gathering to, int64_t stride) {
  const siac_elements* elements = &mesh->mesh->elements;
  const siac_element_map map = siac_element_map_of(elements, view->element);
  const double* zero = elements->geometry[elements->geometry_at[origin]];
  int in_order[SIAC_MAX_CORNERS] = {0, 1, 2, 3, 4, 5, 6, 7};
  const siac_modes linear = {
      .counts = {2, mesh->dimension > 1 ? 2 : 1, mesh->dimension > 2 ? 2 : 1},
      .mode_of_product = in_order};
  for (int i = 0; i < 3; ++i, to.modes += stride) {
    double of_corners[SIAC_MAX_CORNERS] = {0};
    listed_modes from = {&linear, of_corners, 1, map.cell->corners};
    if (map.curved_terms > 0) {
      from = (listed_modes){map.modes, (const double*)(map.corners + map.cell->corners) + i, 3,
                            map.curved_terms};
    } else {
      for (int corner = 0; corner < map.cell->corners; ++corner) {
        of_corners[corner] = map.corners[siac_corner_in_vtk(corner)][i] - map.corners[0][i];
      }
      siac_corners_to_modes(mesh->dimension, of_corners);
    }
    gather(&from, view->axes, 1, &to);
    to.modes[0] += map.corners[0][i] - zero[i];
  }
}

void siac_gather_map(const siac_face_mesh* mesh, const siac_element_view* view, int64_t origin,
                     double* room, siac_tensor map[3]) {
  siac_geometry_counts(mesh, view, map->counts);
  const int size = siac_tensor_size(map->counts);
  for (int i = 0; i < 3; ++i) {
    map[i] = *map;
    map[i].modes = room + i * size;
  }
  siac_gather_geometry(mesh, view, origin, siac_gathering_into(map), size);
}

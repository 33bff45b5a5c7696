#include "mesh/cell_types.h"

#define USUAL SIAC_LAYOUT_CORNERS_FIRST

enum { POLYGON = 7, POLYHEDRON = 42 };

static const siac_cell_type TYPES[] = {
    [1] = {"vertex", SIAC_CELL_OTHER, 0, 1, 1, USUAL},
    [2] = {"set of vertices", SIAC_CELL_OTHER, 0, 1, 0, USUAL},
    [3] = {"line", SIAC_CELL_LINE, 1, 1, 2, USUAL},
    [4] = {"polyline", SIAC_CELL_LINE, 1, 1, 0, SIAC_LAYOUT_CHAIN},
    [5] = {"triangle", SIAC_CELL_TRIANGLE, 2, 1, 3, USUAL},
    [6] = {"triangle strip", SIAC_CELL_TRIANGLE, 2, 1, 0, SIAC_LAYOUT_CHAIN},
    [7] = {"polygon", SIAC_CELL_OTHER, 2, 1, 0, USUAL},
    [8] = {"pixel", SIAC_CELL_QUADRILATERAL, 2, 1, 4, SIAC_LAYOUT_X_FASTEST},
    [9] = {"quadrilateral", SIAC_CELL_QUADRILATERAL, 2, 1, 4, USUAL},
    [10] = {"tetrahedron", SIAC_CELL_TETRAHEDRON, 3, 1, 4, USUAL},
    [11] = {"voxel", SIAC_CELL_HEXAHEDRON, 3, 1, 8, SIAC_LAYOUT_X_FASTEST},
    [12] = {"hexahedron", SIAC_CELL_HEXAHEDRON, 3, 1, 8, USUAL},
    [13] = {"wedge", SIAC_CELL_WEDGE, 3, 1, 6, USUAL},
    [14] = {"pyramid", SIAC_CELL_PYRAMID, 3, 1, 5, USUAL},
    [15] = {"pentagonal prism", SIAC_CELL_OTHER, 3, 1, 10, USUAL},
    [16] = {"hexagonal prism", SIAC_CELL_OTHER, 3, 1, 12, USUAL},
    [21] = {"quadratic line", SIAC_CELL_LINE, 1, 2, 3, USUAL},
    [22] = {"quadratic triangle", SIAC_CELL_TRIANGLE, 2, 2, 6, USUAL},
    [23] = {"quadratic quadrilateral", SIAC_CELL_QUADRILATERAL, 2, 2, 8, USUAL},
    [24] = {"quadratic tetrahedron", SIAC_CELL_TETRAHEDRON, 3, 2, 10, USUAL},
    [25] = {"quadratic hexahedron", SIAC_CELL_HEXAHEDRON, 3, 2, 20, USUAL},
    [26] = {"quadratic wedge", SIAC_CELL_WEDGE, 3, 2, 15, USUAL},
    [27] = {"quadratic pyramid", SIAC_CELL_PYRAMID, 3, 2, 13, USUAL},
    [28] = {"biquadratic quadrilateral", SIAC_CELL_QUADRILATERAL, 2, 2, 9, USUAL},
    [29] = {"triquadratic hexahedron", SIAC_CELL_HEXAHEDRON, 3, 2, 27, USUAL},
    [30] = {"quadratic-linear quadrilateral", SIAC_CELL_QUADRILATERAL, 2, 2, 6, USUAL},
    [31] = {"quadratic-linear wedge", SIAC_CELL_WEDGE, 3, 2, 12, USUAL},
    [32] = {"biquadratic-quadratic wedge", SIAC_CELL_WEDGE, 3, 2, 18, USUAL},
    [33] = {"biquadratic-quadratic hexahedron", SIAC_CELL_HEXAHEDRON, 3, 2, 24, USUAL},
    [34] = {"biquadratic triangle", SIAC_CELL_TRIANGLE, 2, 2, 7, USUAL},
    [35] = {"cubic line", SIAC_CELL_LINE, 1, 3, 4, USUAL},
    [36] = {"quadratic polygon", SIAC_CELL_OTHER, 2, 2, 0, USUAL},
    [37] = {"triquadratic pyramid", SIAC_CELL_PYRAMID, 3, 2, 19, USUAL},
    [41] = {"convex point set", SIAC_CELL_OTHER, 3, 1, 0, SIAC_LAYOUT_UNORDERED},
    [42] = {"polyhedron", SIAC_CELL_OTHER, 3, 1, 0, SIAC_LAYOUT_UNORDERED},
    [68] = {"Lagrange curve", SIAC_CELL_LINE, 1, 0, 0, USUAL},
    [69] = {"Lagrange triangle", SIAC_CELL_TRIANGLE, 2, 0, 0, USUAL},
    [70] = {"Lagrange quadrilateral", SIAC_CELL_QUADRILATERAL, 2, 0, 0, USUAL},
    [71] = {"Lagrange tetrahedron", SIAC_CELL_TETRAHEDRON, 3, 0, 0, USUAL},
    [72] = {"Lagrange hexahedron", SIAC_CELL_HEXAHEDRON, 3, 0, 0, USUAL},
    [73] = {"Lagrange wedge", SIAC_CELL_WEDGE, 3, 0, 0, USUAL},
    [74] = {"Lagrange pyramid", SIAC_CELL_PYRAMID, 3, 0, 0, USUAL},
    [75] = {"Bezier curve", SIAC_CELL_LINE, 1, 0, 0, SIAC_LAYOUT_CONTROL_POINTS},
    [76] = {"Bezier triangle", SIAC_CELL_TRIANGLE, 2, 0, 0, SIAC_LAYOUT_CONTROL_POINTS},
    [77] = {"Bezier quadrilateral", SIAC_CELL_QUADRILATERAL, 2, 0, 0, SIAC_LAYOUT_CONTROL_POINTS},
    [78] = {"Bezier tetrahedron", SIAC_CELL_TETRAHEDRON, 3, 0, 0, SIAC_LAYOUT_CONTROL_POINTS},
    [79] = {"Bezier hexahedron", SIAC_CELL_HEXAHEDRON, 3, 0, 0, SIAC_LAYOUT_CONTROL_POINTS},
    [80] = {"Bezier wedge", SIAC_CELL_WEDGE, 3, 0, 0, SIAC_LAYOUT_CONTROL_POINTS},
    [81] = {"Bezier pyramid", SIAC_CELL_PYRAMID, 3, 0, 0, SIAC_LAYOUT_CONTROL_POINTS},
};

const siac_cell_type* siac_cell_type_of(int type) {
  static const siac_cell_type unknown = {"cell of unknown type", SIAC_CELL_OTHER, 0, 0, 0, USUAL};
  const int listed = type >= 0 && type < (int)(sizeof TYPES / sizeof *TYPES) && TYPES[type].name;
  return listed ? TYPES + type : &unknown;
}

siac_cell_shape siac_cell_shape_of(int type, int64_t points) {
  if (type == POLYGON && (points == 3 || points == 4)) {
    return points == 3 ? SIAC_CELL_TRIANGLE : SIAC_CELL_QUADRILATERAL;
  }
  if (type == POLYHEDRON && (points == 4 || points == 8)) {
    return points == 4 ? SIAC_CELL_TETRAHEDRON : SIAC_CELL_HEXAHEDRON;
  }
  return siac_cell_type_of(type)->shape;
}

int siac_cell_order(int type, int64_t points) {
  const siac_cell_type* known = siac_cell_type_of(type);
  if (known->order > 0 || known->shape == SIAC_CELL_OTHER) {
    return known->points == 0 || known->points == points ? known->order : 0;
  }
  int order = 1;
  while (order < INT16_MAX && siac_cell_nodes(known->shape, order) < points) {
    ++order;
  }
  return siac_cell_nodes(known->shape, order) == points ? order : 0;
}

int siac_cell_linear_type(siac_cell_shape shape) {
  static const int types[] = {3, 5, 9, 10, 12, 13, 14, 0};
  return types[shape];
}

int siac_cell_lagrange_type(siac_cell_shape shape) {
  static const int types[] = {68, 69, 70, 71, 72, 73, 74, 0};
  return types[shape];
}

int siac_cell_dimension(siac_cell_shape shape) {
  return siac_cell_type_of(siac_cell_linear_type(shape))->dimension;
}

int siac_cell_is_simplex(siac_cell_shape shape) {
  return shape == SIAC_CELL_LINE || shape == SIAC_CELL_TRIANGLE || shape == SIAC_CELL_TETRAHEDRON;
}

int64_t siac_cell_nodes(siac_cell_shape shape, int64_t order) {
  const int64_t n = order + 1;
  switch (shape) {
  case SIAC_CELL_LINE:
    return n;
  case SIAC_CELL_TRIANGLE:
    return n * (n + 1) / 2;
  case SIAC_CELL_QUADRILATERAL:
    return n * n;
  case SIAC_CELL_TETRAHEDRON:
    return n * (n + 1) * (n + 2) / 6;
  case SIAC_CELL_HEXAHEDRON:
    return n * n * n;
  case SIAC_CELL_WEDGE:
    return n * n * (n + 1) / 2;
  default:
    return n * (n + 1) * (2 * n + 1) / 6;
  }
}

#include "import/recovery/numbering.h"

#include "base/error.h"
#include "mesh/vectors.h"

#include <inttypes.h>

enum { QUADRATIC_LINEAR_QUADRILATERAL = 30, QUADRATIC_LINEAR_WEDGE = 31, UNEVEN_HEXAHEDRON = 33 };
enum { TRIANGLE_WITH_BUBBLE = 34 };

/* The nodes' places in the lattice, in VTK's order: corners, edges, faces, and then the inside. */
typedef struct node_list {
  int count;
  int place[SIAC_MAX_ELEMENT_NODES][3];
} node_list;

static void emit(node_list* list, int i, int j, int k) {
  memcpy(list->place[list->count++], (int[3]){i, j, k}, sizeof *list->place);
}

/* The point of a simplex with barycentric indices base + m e_a + n e_b. */
static void emit_barycentric(node_list* list, const int base[4], int a, int m, int b, int n) {
  int index[4] = {base[0], base[1], base[2], base[3]};
  index[a] += m;
  index[b] += n;
  emit(list, index[1], index[2], index[3]);
}

static const int SIMPLEX_EDGES[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
static const int TETRAHEDRON_FACES[4][4] = {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}};

/* The inside of a simplex, or of its face, is numbered as a smaller simplex. */
static void emit_simplex(node_list* list, const int base[4], const int* corner, int corners,
                         int order) {
  for (int c = 0; order >= 0 && c < (order == 0 ? 1 : corners); ++c) {
    emit_barycentric(list, base, corner[c], order, 0, 0);
  }
  for (int edge = 0; edge < corners * (corners - 1) / 2; ++edge) {
    for (int step = 1; step < order; ++step) {
      emit_barycentric(list, base, corner[SIMPLEX_EDGES[edge][0]], order - step,
                       corner[SIMPLEX_EDGES[edge][1]], step);
    }
  }
  for (int part = corners == 4 ? 0 : 4; order >= 3 && part <= 4; ++part) {
    const int* inner = part < 4 ? TETRAHEDRON_FACES[part] : corner;
    const int inner_corners = part < 4 ? 3 : corners;
    int shifted[4] = {base[0], base[1], base[2], base[3]};
    for (int c = 0; c < inner_corners; ++c) {
      ++shifted[inner[c]];
    }
    emit_simplex(list, shifted, inner, inner_corners, order - inner_corners);
  }
}

/* Each letter says where a part lies along an axis: at 0, at 1, or between (*). */
static void emit_parts(node_list* list, const int order[3], const char* parts) {
  for (; *parts; parts += 4) {
    int first[3];
    int last[3];
    for (int axis = 0; axis < 3; ++axis) {
      first[axis] = parts[axis] == '*' ? 1 : (parts[axis] - '0') * order[axis];
      last[axis] = parts[axis] == '*' ? order[axis] - 1 : first[axis];
    }
    for (int k = first[2]; k <= last[2]; ++k) {
      for (int j = first[1]; j <= last[1]; ++j) {
        for (int i = first[0]; i <= last[0]; ++i) {
          emit(list, i, j, k);
        }
      }
    }
  }
}

static void emit_wedge_side(node_list* list, int n, int side, int k) {
  for (int step = 1; step < n; ++step) {
    emit(list, side == 0 ? step : (side == 1 ? n - step : 0),
         side == 0 ? 0 : (side == 1 ? step : n - step), k);
  }
}

static void emit_wedge_layer(node_list* list, int n, int k) {
  for (int j = 1; j < n; ++j) {
    for (int i = 1; i + j < n; ++i) {
      emit(list, i, j, k);
    }
  }
}

static void emit_wedge(node_list* list, const int order[3]) {
  emit_parts(list, order, "000 100 010 001 101 011 ");
  for (int edge = 0; edge < 6; ++edge) {
    emit_wedge_side(list, order[0], edge % 3, edge / 3 * order[2]);
  }
  emit_parts(list, order, "00* 10* 01* ");
  emit_wedge_layer(list, order[0], 0);
  emit_wedge_layer(list, order[0], order[2]);
  for (int side = 0; side < 3; ++side) {
    for (int k = 1; k < order[2]; ++k) {
      emit_wedge_side(list, order[0], side, k);
    }
  }
  for (int k = 1; k < order[2]; ++k) {
    emit_wedge_layer(list, order[0], k);
  }
}

static void list_nodes(const siac_node_key* key, node_list* list) {
  switch (key->shape) {
  case SIAC_CELL_LINE:
    emit_parts(list, key->order, "000 100 *00 ");
    break;
  case SIAC_CELL_QUADRILATERAL:
    emit_parts(list, key->order, "000 100 110 010 *00 1*0 *10 0*0 **0 ");
    break;
  case SIAC_CELL_HEXAHEDRON:
    emit_parts(list, key->order,
               "000 100 110 010 001 101 111 011 *00 1*0 *10 0*0 *01 1*1 *11 0*1 00* 10* 11* 01* "
               "0** 1** *0* *1* **0 **1 *** ");
    break;
  case SIAC_CELL_WEDGE:
    emit_wedge(list, key->order);
    break;
  default:
    emit_simplex(list, (int[4]){0}, (int[4]){0, 1, 2, 3}, siac_cell_dimension(key->shape) + 1,
                 key->order[0]);
  }
}

static siac_status find_key(int type, int64_t size, siac_node_key* key, siac_error* error) {
  const siac_cell_type* known = siac_cell_type_of(type);
  const siac_cell_shape shape = siac_cell_shape_of(type, size);
  const int chain = known->layout == SIAC_LAYOUT_CHAIN;
  const int64_t order = chain ? size - 1 : siac_cell_order(type, size);
  if (known->layout == SIAC_LAYOUT_CONTROL_POINTS) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The mesh has Bezier cells, whose points carry no values of the field. Write "
                     "Lagrange cells instead.");
  }
  if (!siac_reference_of(shape) || order == 0 || (chain && shape != SIAC_CELL_LINE) ||
      type == UNEVEN_HEXAHEDRON || type == TRIANGLE_WITH_BUBBLE) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The mesh has a %s of %" PRId64
                     " points, which is not supported. Write lines, "
                     "triangles, quadrilaterals, tetrahedra, hexahedra or wedges, as linear, "
                     "quadratic or Lagrange cells, or remove the others by `extracting cells by "
                     "type`.",
                     known->name, size);
  }
  if (size > siac_most_nodes(siac_reference_of(shape)) || order > SIAC_MAX_CELL_ORDER) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "An element has %" PRId64 " nodes, and the limit is %d, with %d along an "
                     "edge. Write fewer subdivisions.",
                     size, siac_most_nodes(siac_reference_of(shape)), SIAC_MAX_CELL_ORDER + 1);
  }
  *key = siac_node_key_of(shape, (int)order);
  key->count = (int)size;
  if (type == QUADRATIC_LINEAR_QUADRILATERAL || type == QUADRATIC_LINEAR_WEDGE) {
    key->order[known->dimension - 1] = 1;
  }
  return SIAC_OK;
}

siac_status siac_numbering_learn(int type, int64_t size, siac_numbering* numbering,
                                 siac_error* error) {
  SIAC_TRY(find_key(type, size, &numbering->key, error));
  numbering->type = type;
  numbering->size = size;
  node_list theirs = {0};
  node_list ours = {0};
  list_nodes(&numbering->key, &theirs);
  siac_node_key_lattice(&numbering->key, ours.place);
  const siac_cell_layout layout = siac_cell_type_of(type)->layout;
  for (int point = 0; point < size; ++point) {
    numbering->node_of[point] =
        layout == SIAC_LAYOUT_X_FASTEST || layout == SIAC_LAYOUT_CHAIN
            ? point
            : siac_lattice_search((int)size, ours.place, theirs.place[point]);
  }
  return SIAC_OK;
}

static double distance_between(const siac_cells* cells, int64_t a, int64_t b) {
  double positions[2][3];
  siac_cells_position(cells, a, positions[0]);
  siac_cells_position(cells, b, positions[1]);
  return siac_distance(positions[0], positions[1]);
}

/* VTK exchanged the last two edges of its Lagrange hexahedron, and files of both kinds abound. */
static void mend_hexahedron(const siac_numbering* numbering, const siac_cells* cells,
                            uint32_t* nodes) {
  const int inner = numbering->key.order[2] - 1;
  const int* edges[2] = {numbering->node_of + 8 + 10 * inner, numbering->node_of + 8 + 11 * inner};
  double excess = 0;
  for (int side = 0; side < 2; ++side) {
    const uint32_t corner = nodes[numbering->node_of[2 + side]];
    excess += distance_between(cells, corner, nodes[edges[side][0]]) -
              distance_between(cells, corner, nodes[edges[1 - side][0]]);
  }
  for (int i = 0; excess > 0 && i < inner; ++i) {
    const uint32_t kept = nodes[edges[0][i]];
    nodes[edges[0][i]] = nodes[edges[1][i]];
    nodes[edges[1][i]] = kept;
  }
}

/* The view of the cells lacks a polyhedron's faces, so only a box's corners can be told apart. */
static siac_status order_box(const siac_cells* cells, uint32_t nodes[8], siac_error* error) {
  double position[8][3];
  double centre[3] = {0, 0, 0};
  for (int point = 0; point < 8; ++point) {
    siac_cells_position(cells, nodes[point], position[point]);
    siac_add_scaled(centre, 0.125, position[point]);
  }
  uint32_t ordered[8] = {0};
  unsigned taken = 0;
  int fits = 1;
  for (int point = 0; point < 8; ++point) {
    int octant = 0;
    for (int i = 0; i < 3; ++i) {
      const double half = fabs(position[0][i] - centre[i]);
      fits &= fabs(fabs(position[point][i] - centre[i]) - half) <= 0.1 * half;
      octant |= (position[point][i] > centre[i]) << i;
    }
    ordered[octant] = nodes[point];
    taken |= 1U << octant;
  }
  memcpy(nodes, ordered, sizeof ordered);
  return fits && taken == 0xFF ? SIAC_OK
                               : SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                                           "The polyhedron at (%g, %g, %g) is not a box along x, y "
                                           "and z. Write it as a hexahedron.",
                                           centre[0], centre[1], centre[2]);
}

siac_status siac_numbering_apply(const siac_numbering* numbering, const siac_cells* cells,
                                 int64_t cell, uint32_t* nodes, siac_error* error) {
  const int64_t first = siac_cells_offset(cells, cell);
  for (int point = 0; point < numbering->size; ++point) {
    nodes[numbering->node_of[point]] = (uint32_t)siac_cells_point(cells, first + point);
  }
  if (numbering->key.shape != SIAC_CELL_HEXAHEDRON) {
    return SIAC_OK;
  }
  if (numbering->key.order[2] > 1) {
    mend_hexahedron(numbering, cells, nodes);
  }
  return siac_cell_type_of(numbering->type)->layout == SIAC_LAYOUT_UNORDERED
             ? order_box(cells, nodes, error)
             : SIAC_OK;
}

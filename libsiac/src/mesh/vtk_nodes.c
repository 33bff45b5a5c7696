#include "mesh/vtk_nodes.h"

#include <string.h>

typedef struct node_list {
  int count;
  int (*place)[3];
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

void siac_list_in_vtk_order(const siac_node_key* key, int (*places)[3]) {
  node_list* list = &(node_list){0, places};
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

/* Where the usual sets of nodes lie in the reference cell. */
#include "mesh/node_set.h"

#include <string.h>

/* Interpolates how far the family moves each inner node from r = i / order, over r (1 - r). */
static double warp_at(int order, const double* nodes, double r) {
  double warp = 0;
  for (int i = 1; i < order; ++i) {
    const double even = (double)i / order;
    double term = ((nodes[i] + 1) / 2 - even) / (even * (1 - even));
    for (int other = 1; other < order; ++other) {
      term *= other == i ? 1 : (r * order - other) / (i - other);
    }
    warp += term;
  }
  return warp;
}

static void place_in_simplex(int axes, int order, const double* nodes, const int place[3],
                             double position[3]) {
  double even[4] = {0, 0, 0, 0};
  int rest = order;
  for (int axis = 0; axis < axes; ++axis) {
    even[axis] = (double)place[axis] / order;
    rest -= place[axis];
  }
  even[axes] = (double)rest / order;
  for (int axis = 0; axis < axes; ++axis) {
    position[axis] = even[axis];
    for (int other = 0; other <= axes; ++other) {
      if (other != axis) {
        position[axis] +=
            even[axis] * even[other] * warp_at(order, nodes, (1 + even[axis] - even[other]) / 2);
      }
    }
  }
}

void siac_node_set_place(siac_node_set* set, siac_family family) {
  const siac_reference* cell = set->modes.cell;
  for (int axis = 0; axis < cell->dimension; ++axis) {
    const int order = set->key.order[axis];
    double nodes[SIAC_MAX_CELL_ORDER + 1] = {0};
    if (order > 0) {
      siac_family_nodes(family, order + 1, nodes);
    }
    for (int node = 0; node < set->key.count; ++node) {
      if (order == 0) {
        set->position[node][axis] = cell->centre[axis];
      } else if (cell->simplex_axes == 1 || axis >= cell->simplex_axes) {
        set->position[node][axis] = (nodes[set->lattice[node][axis]] + 1) / 2;
      } else if (axis == 0) {
        place_in_simplex(cell->simplex_axes, order, nodes, set->lattice[node], set->position[node]);
      }
    }
  }
}

/* Warburton's blending parameters for triangles and tetrahedra, from order 4 on, as Hesthaven and
 * Warburton's codes have them. The last serves all higher orders. */
enum { FIRST_BLENDED = 4, LAST_BLENDED = 16 };
static const double BLENDING[2][LAST_BLENDED - FIRST_BLENDED + 1] = {
    {0.1001, 0.2751, 0.98, 1.0999, 1.2832, 1.3648, 1.4773, 1.4959, 1.5743, 1.577, 1.6223, 1.6258,
     5.0 / 3},
    {0.1002, 1.1332, 1.5608, 1.3413, 1.2577, 1.1603, 1.10153, 0.608, 0.4523, 0.8856, 0.8717, 0.9655,
     1}};

/* Moves a node along the edges of the face opposite a corner, by a part of each edge's warp that
 * fades with the height above that face. A triangle is the face opposite corner 3. */
static void shift_along_face(int order, const double* nodes, double alpha, const double even[4],
                             int apex, double moved[4]) {
  const double height = even[apex];
  double blend = 1 + alpha * height * alpha * height;
  for (int i = 1; height > 0 && i < 4; ++i) {
    blend *= even[(apex + i) % 4] / (even[(apex + i) % 4] + height / 2);
  }
  for (int i = 0; i < 3; ++i) {
    const int to = (apex + 1 + i) % 4;
    const int from = (apex + 1 + (i + 1) % 3) % 4;
    const double inward = alpha * even[(apex + 1 + (i + 2) % 3) % 4];
    const double shift = blend * (1 + inward * inward) * even[to] * even[from] *
                         warp_at(order, nodes, (1 + even[to] - even[from]) / 2);
    moved[to] += shift;
    moved[from] -= shift;
  }
}

void siac_node_set_warp_and_blend(siac_node_set* set) {
  const int dimension = set->modes.cell->dimension;
  const int order = set->key.order[0];
  const double alpha =
      BLENDING[dimension - 2][(order < LAST_BLENDED ? order : LAST_BLENDED) - FIRST_BLENDED];
  double nodes[SIAC_MAX_CELL_ORDER + 1];
  siac_family_nodes(SIAC_FAMILY_LOBATTO, order + 1, nodes);
  for (int node = 0; node < set->key.count; ++node) {
    const int* place = set->lattice[node];
    const double even[4] = {(double)(order - place[0] - place[1] - place[2]) / order,
                            (double)place[0] / order, (double)place[1] / order,
                            (double)place[2] / order};
    double moved[4] = {even[0], even[1], even[2], even[3]};
    int face = 3; /* that the node lies on, or -1 */
    while (face >= 0 && even[face] > 0) {
      --face;
    }
    for (int apex = 0; apex < 4; ++apex) {
      if (face < 0 || apex == face) {
        shift_along_face(order, nodes, alpha, even, apex, moved);
      }
    }
    memcpy(set->position[node], moved + 1, sizeof *set->position);
  }
}

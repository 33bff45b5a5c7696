#include "import/recovery/numbering.h"

#include "base/error.h"
#include "import/recovery/vtk_order.h"
#include "mesh/vectors.h"

#include <inttypes.h>
#include <string.h>

enum {
  QUADRATIC_LINEAR_QUADRILATERAL = 30,
  QUADRATIC_LINEAR_WEDGE = 31,
  TRIANGLE_WITH_BUBBLE = 34
};

/* A pyramid is a hexahedron of 8 or 20 nodes whose top is the apex. These are its points there. */
static const int PYRAMID_POINTS[20] = {0, 1, 2, 3, 4, 4, 4, 4,  5,  6,
                                       7, 8, 4, 4, 4, 4, 9, 10, 11, 12};

static siac_status refuse_type(int type, int64_t size, siac_error* error) {
  const siac_cell_type* known = siac_cell_type_of(type);
  return known->layout == SIAC_LAYOUT_CONTROL_POINTS
             ? SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                         "The mesh has Bezier cells, whose points carry no values of the field. "
                         "Write Lagrange cells instead.")
             : SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                         "The mesh has a %s of %" PRId64 " points, which is not supported. Write "
                         "lines, triangles, quadrilaterals, tetrahedra, hexahedra or wedges, as "
                         "linear, quadratic or Lagrange cells, or remove the others by `extracting "
                         "cells by type`.",
                         known->name, size);
}

static siac_status find_key(const siac_cells* cells, int64_t cell, siac_numbering* numbering,
                            siac_error* error) {
  const int type = numbering->type;
  const int64_t size = numbering->size;
  const siac_cell_type* known = siac_cell_type_of(type);
  const siac_cell_shape shape = siac_cell_shape_of(type, size);
  const siac_reference* reference = siac_reference_of(shape);
  const int chain = known->layout == SIAC_LAYOUT_CHAIN;
  const int64_t order = chain ? size - 1 : siac_cell_order(type, size);
  siac_node_key* key = &numbering->key;
  if (shape == SIAC_CELL_PYRAMID && known->order > 0 && order > 0) {
    *key = siac_node_key_of(SIAC_CELL_HEXAHEDRON, (int)order);
    key->count = order == 1 ? 8 : 20;
    return SIAC_OK;
  }
  if (!reference || known->layout == SIAC_LAYOUT_CONTROL_POINTS ||
      (chain && shape != SIAC_CELL_LINE) || type == TRIANGLE_WITH_BUBBLE) {
    return refuse_type(type, size, error);
  }
  if (size > siac_most_nodes(reference) || order > SIAC_MAX_CELL_ORDER) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "An element has %" PRId64 " nodes, and the limit is %d, with %d along an "
                     "edge. Write fewer subdivisions.",
                     size, siac_most_nodes(reference), SIAC_MAX_CELL_ORDER + 1);
  }
  *key = siac_node_key_of(shape, (int)order);
  key->count = (int)size;
  if (type == QUADRATIC_LINEAR_QUADRILATERAL || type == QUADRATIC_LINEAR_WEDGE) {
    key->order[known->dimension - 1] = 1;
  }
  numbering->has_unequal_orders =
      order == 0 && known->order == 0 && reference->simplex_axes < reference->dimension;
  return order > 0 || (numbering->has_unequal_orders && siac_find_unequal_orders(cells, cell, key))
             ? SIAC_OK
             : refuse_type(type, size, error);
}

static siac_status learn(const siac_cells* cells, int64_t cell, siac_numbering* numbering,
                         siac_error* error) {
  numbering->type = cells->types[cell];
  numbering->size = siac_cells_size(cells, cell);
  numbering->has_unequal_orders = 0;
  const siac_status status = find_key(cells, cell, numbering, error);
  if (status != SIAC_OK) {
    numbering->size = 0;
    return status;
  }
  const siac_node_key* key = &numbering->key;
  int theirs[SIAC_MAX_ELEMENT_NODES][3];
  int ours[SIAC_MAX_ELEMENT_NODES][3];
  siac_list_in_vtk_order(key, theirs);
  siac_node_key_lattice(key, ours);
  const siac_cell_layout layout = siac_cell_type_of(numbering->type)->layout;
  for (int point = 0; point < key->count; ++point) {
    numbering->node_of[point] = layout == SIAC_LAYOUT_X_FASTEST || layout == SIAC_LAYOUT_CHAIN
                                    ? point
                                    : siac_lattice_search(key->count, ours, theirs[point]);
  }
  return SIAC_OK;
}

static int suits(const siac_numbering* numbering, const siac_cells* cells, int64_t cell) {
  if (numbering->type != cells->types[cell] || numbering->size != siac_cells_size(cells, cell)) {
    return 0;
  }
  siac_node_key key = numbering->key;
  return !numbering->has_unequal_orders || (siac_find_unequal_orders(cells, cell, &key) &&
                                            memcmp(&key, &numbering->key, sizeof key) == 0);
}

siac_status siac_numbering_find(siac_numberings* known, const siac_cells* cells, int64_t cell,
                                const siac_numbering** found, siac_error* error) {
  for (*found = known->list; *found < known->list + SIAC_KEPT_NUMBERINGS; ++*found) {
    if (suits(*found, cells, cell)) {
      return SIAC_OK;
    }
  }
  siac_numbering* numbering = known->list + known->next;
  known->next = (known->next + 1) % SIAC_KEPT_NUMBERINGS;
  *found = numbering;
  return learn(cells, cell, numbering, error);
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
  const int* order = numbering->key.order;
  const int inner = order[2] - 1;
  const int* upright = numbering->node_of + 4 * (order[0] + order[1]);
  const int* edges[2] = {upright + 2 * inner, upright + 3 * inner};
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
  const int pyramid = numbering->size != numbering->key.count;
  for (int point = 0; point < numbering->key.count; ++point) {
    nodes[numbering->node_of[point]] =
        (uint32_t)siac_cells_point(cells, first + (pyramid ? PYRAMID_POINTS[point] : point));
  }
  if (numbering->key.shape != SIAC_CELL_HEXAHEDRON || pyramid) {
    return SIAC_OK;
  }
  if (numbering->key.order[2] > 1) {
    mend_hexahedron(numbering, cells, nodes);
  }
  return siac_cell_type_of(numbering->type)->layout == SIAC_LAYOUT_UNORDERED
             ? order_box(cells, nodes, error)
             : SIAC_OK;
}

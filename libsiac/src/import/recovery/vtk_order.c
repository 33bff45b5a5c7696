#include "import/recovery/vtk_order.h"

#include "mesh/vectors.h"

#include <string.h>

/* The first edges of a shape, in VTK's order: the corners that each runs from and to, and its axis.
 * Writers disagree about a hexahedron's last two. */
static const char* edges_of(int shape) {
  return shape == SIAC_CELL_QUADRILATERAL ? "010 121 320 031 "
         : shape == SIAC_CELL_WEDGE       ? "010 120 200 340 450 530 032 142 252 "
                                          : "010 121 320 031 450 561 760 471 042 152 ";
}

static double length_of_edges(const siac_cells* cells, int64_t cell, const siac_node_key* key) {
  const int64_t first = siac_cells_offset(cells, cell);
  int64_t next = first + siac_reference_of(key->shape)->corners;
  double length = 0;
  for (const char* edge = edges_of(key->shape); *edge; edge += 4) {
    double from[3];
    siac_cells_position(cells, siac_cells_point(cells, first + edge[0] - '0'), from);
    for (int left = key->order[edge[2] - '0']; left > 0; --left) {
      double to[3];
      siac_cells_position(cells, siac_cells_point(cells, left > 1 ? next++ : first + edge[1] - '0'),
                          to);
      length += siac_distance(from, to);
      memcpy(from, to, sizeof from);
    }
  }
  return length;
}

int siac_find_unequal_orders(const siac_cells* cells, int64_t cell, siac_node_key* key) {
  double least = INFINITY;
  for (siac_node_key tried = {key->shape, {0, 0, 0}, key->count}; siac_node_key_advance(&tried);) {
    const double length = length_of_edges(cells, cell, &tried);
    if (length < least) {
      least = length;
      *key = tried;
    }
  }
  return isfinite(least);
}

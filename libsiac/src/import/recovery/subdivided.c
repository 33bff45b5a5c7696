/* The patch's corners are the points that one cell alone has. A point's place in the lattice then
 * follows from the number of edges between it and those corners, however the cells are curved. */
#include "import/recovery/subdivided.h"

#include "mesh/vectors.h"

#include <string.h>

typedef int edge_counts[SIAC_MAX_ELEMENT_NODES];

static int find_corners(const siac_subcells* patch, const siac_reference* cell, int* corners) {
  int uses[SIAC_MAX_ELEMENT_NODES] = {0};
  for (int subcell = 0; subcell < patch->cell_count; ++subcell) {
    for (int c = 0; c < cell->corners; ++c) {
      ++uses[patch->corners[subcell][c]];
    }
  }
  int found = 0;
  for (int point = 0; point < patch->point_count; ++point) {
    if (uses[point] == 1 && found++ < cell->corners) {
      corners[found - 1] = point;
    }
  }
  return found == cell->corners;
}

static void count_edges(const siac_subcells* patch, const siac_reference* cell, int from,
                        edge_counts edges) {
  for (int point = 0; point < patch->point_count; ++point) {
    edges[point] = point == from ? 0 : SIAC_MAX_ELEMENT_NODES;
  }
  for (int changed = 1; changed;) {
    changed = 0;
    for (int pair = 0; pair < cell->corners * cell->corners; ++pair) {
      const int a = pair / cell->corners;
      const int b = pair % cell->corners;
      const int subcells = siac_reference_joins(cell, a, b) ? patch->cell_count : 0;
      for (int subcell = 0; subcell < subcells; ++subcell) {
        const short* points = patch->corners[subcell];
        if (edges[points[a]] + 1 < edges[points[b]]) {
          edges[points[b]] = edges[points[a]] + 1;
          changed = 1;
        }
      }
    }
  }
}

/* The points next to the patch's first corner, one along each axis. */
static void find_first_steps(const siac_subcells* patch, const siac_reference* cell, int origin,
                             int steps[3]) {
  int at = 0;
  while (patch->corners[at / cell->corners][at % cell->corners] != origin) {
    ++at;
  }
  const int* from = cell->corner[at % cell->corners];
  double axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  for (int c = 0, next = 0; c < cell->corners; ++c) {
    if (siac_reference_joins(cell, at % cell->corners, c)) {
      const int upright = cell->shape == SIAC_CELL_WEDGE && cell->corner[c][2] != from[2];
      const int axis = upright ? 2 : next++;
      steps[axis] = patch->corners[at / cell->corners][c];
      for (int i = 0; i < 3; ++i) {
        axes[axis][i] = cell->corner[c][i] - from[i];
      }
    }
  }
  double normal[3];
  siac_cross(axes[0], axes[1], normal);
  if (cell->dimension > 1 && siac_dot(normal, axes[2]) < 0) {
    const int first = steps[0];
    steps[0] = steps[1];
    steps[1] = first;
  }
}

/* The corner that a step along the axis nears, and no other step does; or 0. */
static int corner_along(const siac_reference* cell, edge_counts* edges, int origin,
                        const int steps[3], int axis) {
  for (int c = 1; c < cell->corners; ++c) {
    int fits = 1;
    for (int other = 0; other < cell->dimension; ++other) {
      fits &= (edges[c][steps[other]] < edges[c][origin]) == (other == axis);
    }
    if (fits) {
      return c;
    }
  }
  return 0;
}

int siac_subcells_lattice(const siac_subcells* patch, siac_node_key* key, int* node_of) {
  const siac_reference* cell = siac_reference_of(patch->shape);
  int corners[SIAC_MAX_CORNERS] = {0};
  if (!find_corners(patch, cell, corners)) {
    return 0;
  }
  edge_counts edges[SIAC_MAX_CORNERS] = {{0}};
  for (int c = 0; c < cell->corners; ++c) {
    count_edges(patch, cell, corners[c], edges[c]);
  }
  int steps[3] = {0, 0, 0};
  find_first_steps(patch, cell, corners[0], steps);
  *key = (siac_node_key){patch->shape, {0, 0, 0}, patch->point_count};
  int ends[3] = {0, 0, 0};
  int cell_count = 1;
  for (int axis = 0; axis < cell->dimension; ++axis) {
    ends[axis] = corner_along(cell, edges, corners[0], steps, axis);
    key->order[axis] = edges[ends[axis]][corners[0]];
    if (key->order[axis] < 1 || key->order[axis] > SIAC_MAX_CELL_ORDER ||
        (axis < cell->simplex_axes && key->order[axis] != key->order[0])) {
      return 0;
    }
    cell_count *= key->order[axis];
  }
  if (cell_count != patch->cell_count || patch->point_count > siac_most_nodes(cell) ||
      siac_reference_lattice(cell, key->order, NULL) != patch->point_count) {
    return 0;
  }
  int lattice[SIAC_MAX_ELEMENT_NODES][3];
  unsigned char taken[SIAC_MAX_ELEMENT_NODES] = {0};
  siac_reference_lattice(cell, key->order, lattice);
  for (int point = 0; point < patch->point_count; ++point) {
    int place[3] = {0, 0, 0};
    for (int axis = 2, upright = 0; axis >= 0; --axis) {
      const int nearness = key->order[axis] - edges[ends[axis]][point];
      const int in_simplex = axis < cell->simplex_axes;
      place[axis] = in_simplex ? nearness + upright
                               : (edges[0][point] + nearness) / 2; /* 0 beyond the dimension */
      upright += in_simplex ? 0 : place[axis];
    }
    node_of[point] = siac_lattice_search(patch->point_count, lattice, place);
    if (node_of[point] < 0 || taken[node_of[point]]++) {
      return 0;
    }
  }
  return 1;
}

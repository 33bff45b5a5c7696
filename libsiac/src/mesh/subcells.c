#include "mesh/subcells.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/vtk_nodes.h"

#include <math.h>
#include <string.h>

/* So that the points of one element can be counted in an int. */
static const double MOST_CELLS_AN_ELEMENT = 1 << 24;

void siac_divided_cell_release(siac_divided_cell* divided) {
  free(divided->places);
  free(divided->xi);
  free(divided->point_at);
  free(divided->cells[0]);
  free(divided->cells[1]);
  memset(divided, 0, sizeof *divided);
}

/* The corners whose hats are not zero at a place. */
static unsigned corners_at(const siac_reference* cell, int parts, const int place[3]) {
  double hats[SIAC_MAX_CORNERS] = {0};
  const double step = 1.0 / parts;
  siac_reference_hats(cell, (double[3]){place[0] * step, place[1] * step, place[2] * step}, hats,
                      NULL);
  unsigned corners = 0;
  for (int c = 0; c < cell->corners; ++c) {
    corners |= (unsigned)(hats[c] > 1e-14) << c;
  }
  return corners;
}

static void sort_points(siac_divided_cell* divided, int (*lattice)[3]) {
  int counts[1 << SIAC_MAX_CORNERS] = {0};
  int next[1 << SIAC_MAX_CORNERS] = {0};
  for (int point = 0; point < divided->point_count; ++point) {
    ++counts[corners_at(divided->cell, divided->parts, lattice[point])];
  }
  for (unsigned corners = 0; corners < 1U << SIAC_MAX_CORNERS; ++corners) {
    const int entity = divided->entity_count;
    divided->entity_with[corners] = (signed char)(counts[corners] > 0 ? entity : -1);
    if (counts[corners] > 0) {
      divided->corners_of[entity] = corners;
      next[corners] = divided->first_of[entity];
      divided->first_of[++divided->entity_count] = next[corners] + counts[corners];
    }
  }
  for (int point = 0; point < divided->point_count; ++point) {
    const int sorted = next[corners_at(divided->cell, divided->parts, lattice[point])]++;
    memcpy(divided->places[sorted], lattice[point], sizeof *lattice);
    *siac_divided_point(divided, lattice[point]) = sorted;
    for (int axis = 0; axis < 3; ++axis) {
      divided->xi[sorted][axis] = (double)lattice[point][axis] / divided->parts;
    }
  }
}

/* Freudenthal's division. In the coordinates x + y + z, y + z and z, the simplex is part of a cube,
 * and each small cube has a simplex for each order of its axes. */
static void add_cell(siac_divided_cell* divided, const int box[3], const int axes[3], int odd) {
  const siac_reference* cell = divided->cell;
  int points[SIAC_MAX_CORNERS] = {0};
  for (int c = 0; c < cell->corners; ++c) {
    int place[3] = {box[0], box[1], box[2]};
    for (int axis = 0; axis < 3; ++axis) {
      /* Exchanging two corners of a simplex makes it right-handed again. */
      const int along = odd && axis < 2 ? 1 - axis : axis;
      for (int step = axis < cell->simplex_axes ? 0 : axis; cell->corner[c][along] && step <= axis;
           ++step) {
        ++place[axes[step]];
      }
    }
    for (int axis = 0; axis < 2 && axis + 1 < cell->simplex_axes; ++axis) {
      place[axis] -= place[axis + 1];
    }
    if (place[0] < 0 || place[1] < 0) {
      return;
    }
    points[c] = *siac_divided_point(divided, place);
  }
  /* For each shape, its corners with the first two axes exchanged. */
  static const int turned[][SIAC_MAX_CORNERS] = {
      {0, 1}, {0, 2, 1}, {0, 3, 2, 1}, {0, 2, 1, 3}, {0, 3, 2, 1, 4, 7, 6, 5}, {0, 2, 1, 3, 5, 4}};
  const int64_t at = (int64_t)divided->cell_count++ * cell->corners;
  for (int c = 0; c < cell->corners; ++c) {
    divided->cells[0][at + c] = points[c];
    divided->cells[1][at + c] = points[turned[cell->shape][c]];
  }
}

static void add_linear_cells(siac_divided_cell* divided, int64_t boxes) {
  static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {1, 2, 0},
                                   {2, 1, 0}, {2, 0, 1}, {0, 2, 1}};
  const int parts = divided->parts;
  const int order_count = divided->cell->simplex_axes == 3 ? 6 : divided->cell->simplex_axes;
  for (int box = 0; box < boxes; ++box) {
    for (int i = 0; i < order_count; ++i) {
      add_cell(divided, (int[3]){box % parts, box / parts % parts, box / parts / parts}, orders[i],
               i % 2);
    }
  }
}

/* `places` is room for those of all the points. */
static void add_lagrange_cell(siac_divided_cell* divided, int (*places)[3]) {
  const siac_node_key key = siac_node_key_of(divided->cell->shape, divided->parts);
  const int turn = divided->cell->dimension > 1;
  siac_list_in_vtk_order(&key, places);
  for (int node = 0; node < divided->point_count; ++node) {
    const int* place = places[node];
    divided->cells[0][node] = *siac_divided_point(divided, place);
    divided->cells[1][node] =
        *siac_divided_point(divided, (int[3]){place[turn], place[1 - turn], place[2]});
  }
  divided->cell_count = 1;
}

int siac_divide_cell(const siac_reference* cell, int parts, int lagrange,
                     siac_divided_cell* divided) {
  const int order[3] = {parts, parts, parts};
  const int64_t layers = cell->dimension > 2 ? parts : 1;
  const int64_t rows = cell->dimension > 1 ? parts : 1;
  const int64_t count = siac_reference_lattice(cell, order, NULL);
  const int64_t entries = lagrange ? count : layers * rows * parts * cell->corners;
  int(*lattice)[3] = siac_allocate_zeroed(count, sizeof *lattice);
  *divided = (siac_divided_cell){
      .cell = cell,
      .parts = parts,
      .point_count = (int)count,
      .places = siac_allocate_zeroed(count, sizeof *lattice),
      .xi = siac_allocate_zeroed(count, sizeof *divided->xi),
      .point_at = siac_allocate_zeroed((layers + 1) * (rows + 1) * (parts + 1), sizeof(int)),
      .cell_type = (lagrange ? siac_cell_lagrange_type : siac_cell_linear_type)(cell->shape),
      .cell_size = lagrange ? (int)count : cell->corners,
      .cells = {siac_allocate_zeroed(entries, sizeof(int)),
                siac_allocate_zeroed(entries, sizeof(int))}};
  const int allocated = lattice && divided->places && divided->xi && divided->point_at &&
                        divided->cells[0] && divided->cells[1];
  if (allocated) {
    siac_reference_lattice(cell, order, lattice);
    sort_points(divided, lattice);
    if (lagrange) {
      add_lagrange_cell(divided, lattice);
    } else {
      add_linear_cells(divided, layers * rows * parts);
    }
  }
  free(lattice);
  return allocated;
}

siac_status siac_check_parts(int parts, int dimension, siac_error* error) {
  return parts >= 1 && pow(parts, dimension) <= MOST_CELLS_AN_ELEMENT
             ? SIAC_OK
             : SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                         "An element cannot be divided %d times along an edge. Set "
                         "`samples_per_element` from 1 to %.0f.",
                         parts, pow(MOST_CELLS_AN_ELEMENT, 1.0 / dimension));
}

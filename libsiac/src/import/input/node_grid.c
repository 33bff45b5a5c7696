#include "import/input/node_grid.h"

#include "math/families.h"
#include "mesh/tolerance.h"
#include "siac/lattice.h"

#include <math.h>

/* One way to read the points along an axis. */
typedef struct node_row {
  int count; /* of an element's nodes */
  int step;
  int64_t elements;
  double nodes[SIAC_MAX_NODES];
} node_row;

/* Whether every element has the row's nodes, and meets the one before. It sets any `edges`. */
static int fits(const double* x, const node_row* row, double noise, double* edges) {
  const double reach = row->nodes[row->count - 1];
  /* Lobatto nodes crowd together as the square of their number. */
  const double loosest = 4 * SIAC_LOOSEST_TOLERANCE / (row->count * row->count);
  double end = 0;
  int fit = 1;
  for (int64_t element = 0; fit && element < row->elements; ++element, x += row->step) {
    const double centre = (x[0] + x[row->count - 1]) / 2;
    const double half = (x[row->count - 1] - x[0]) / (2 * reach);
    const double limit = 2 * siac_tolerance(2 * half, noise, loosest);
    fit = half > 0 && isfinite(half) && (element == 0 || fabs(centre - half - end) <= limit);
    for (int node = 0; node < row->count; ++node) {
      fit &= fabs(centre + half * row->nodes[node] - x[node]) <= limit;
    }
    end = reach == 1 ? x[row->count - 1] : centre + half;
    if (edges) {
      edges[element] = reach == 1 ? x[0] : centre - half;
      edges[element + 1] = end;
    }
  }
  return fit;
}

/* Points at equal steps show no elements, unless they are too few to be several. */
static int shows_elements(const node_row* row, siac_family family) {
  const int even =
      family == SIAC_FAMILY_EQUISPACED || (family < SIAC_FAMILY_GAUSS && row->count < 4);
  if (row->elements == 1) {
    return even ? row->count < 4 : family < SIAC_FAMILY_GAUSS || row->count > 3;
  }
  return row->step == row->count || (!even && family < SIAC_FAMILY_GAUSS);
}

static int find_row(const double* x, int64_t points, double noise, node_row* row) {
  for (row->count = 2; row->count <= SIAC_MAX_NODES && row->count <= points; ++row->count) {
    for (row->step = row->count - 1; row->step <= row->count; ++row->step) {
      row->elements = (points - row->count) / row->step + 1;
      for (siac_family family = 0;
           (points - row->count) % row->step == 0 && family < SIAC_FAMILY_MIDPOINTS; ++family) {
        siac_family_nodes(family, row->count, row->nodes);
        if (shows_elements(row, family) && fits(x, row, noise, NULL)) {
          return 1;
        }
      }
    }
  }
  return 0;
}

siac_status siac_set_grid_axis(siac_grid* grid, int axis, double* edges, int64_t elements,
                               double rounding, siac_error* error) {
  int uniform = 0;
  siac_error failure = {SIAC_OK, ""};
  const siac_status status = siac_lattice_snap(edges, elements, rounding, &uniform, &failure);
  if (status != SIAC_OK && status != SIAC_ERROR_UNSUPPORTED) {
    return SIAC_FAIL(error, status, "%s", failure.message);
  }
  grid->elements[axis] = elements;
  grid->lower[axis] = edges[0];
  grid->upper[axis] = edges[elements];
  grid->edges[axis] = uniform ? NULL : edges;
  return SIAC_OK;
}

siac_status siac_node_grid_find(siac_call* call, int dimension, double* const coordinates[3],
                                const int64_t counts[3], double rounding, siac_node_grid* grid) {
  *grid = (siac_node_grid){0, siac_grid_defaults(), siac_nodes_defaults(1), {1, 1, 1}};
  grid->elements.dimension = dimension;
  node_row rows[3];
  double noise[3];
  int several = 0;
  for (int axis = 0; axis < dimension; ++axis) {
    const double* x = coordinates[axis];
    noise[axis] = siac_coordinate_noise(rounding, fmax(fabs(x[0]), fabs(x[counts[axis] - 1])));
    if (!find_row(x, counts[axis], noise[axis], rows + axis)) {
      return SIAC_OK;
    }
    several |= rows[axis].elements > 1;
  }
  for (int axis = 0; several && axis < dimension; ++axis) {
    const node_row* row = rows + axis;
    double* edges = NULL;
    SIAC_SCRATCH(call, edges, row->elements + 1);
    fits(coordinates[axis], row, noise[axis], edges);
    SIAC_TRY(
        siac_set_grid_axis(&grid->elements, axis, edges, row->elements, rounding, call->error));
    grid->steps[axis] = row->step;
    grid->nodes.count[axis] = row->count;
    memcpy(grid->nodes.position[axis], row->nodes, (size_t)row->count * sizeof *row->nodes);
  }
  grid->found = several;
  return SIAC_OK;
}

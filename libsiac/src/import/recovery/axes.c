/* From what the nodes span to where they and the elements' edges exactly are. */
#include "import/recovery/axes.h"

#include "base/error.h"
#include "base/memory.h"
#include "math/families.h"
#include "mesh/lattice.h"
#include "mesh/tolerance.h"

#include <math.h>

siac_status siac_refuse_holes(siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The mesh has holes or gaps: its elements do not fill a box. Load every piece "
                   "of the file and filter before `clipping`, `thresholding` or `shrinking`, or "
                   "extract a box of whole elements.");
}

int siac_compare_spans(const void* a, const void* b) {
  const siac_node_span* first = a;
  const siac_node_span* second = b;
  const int lower = siac_compare_coordinates(&first->lower, &second->lower);
  return lower ? lower : siac_compare_coordinates(&first->upper, &second->upper);
}

static double span_of(const siac_element_row* row, int64_t i) {
  return row->intervals[i].upper - row->intervals[i].lower;
}

/* The gap that an element leaves at each end if its last node is at `reach` in [-1, 1]. */
static double margin_of(const siac_element_row* row, int64_t i, double reach) {
  return span_of(row, i) * (1 / reach - 1) / 2;
}

static int elements_meet(const siac_node_lattice* lattice, const siac_element_row* row,
                         double reach) {
  for (int64_t i = 1; i < row->count; ++i) {
    const double gap = row->intervals[i].lower - row->intervals[i - 1].upper;
    const double span = fmax(span_of(row, i - 1), span_of(row, i));
    if (fabs(gap - margin_of(row, i - 1, reach) - margin_of(row, i, reach)) >
        2 * siac_node_lattice_tolerance(lattice, row->direction, span) / reach) {
      return 0;
    }
  }
  return 1;
}

/* The nearest family, from `first` to `last`, that explains both the nodes and the gaps. */
static siac_family find_family(const siac_node_lattice* lattice, const siac_element_row* row,
                               siac_family first, siac_family last) {
  const int count = lattice->count[row->direction];
  const double span = lattice->span[row->direction];
  double limit = 2 * siac_node_lattice_tolerance(lattice, row->direction, span) / span;
  siac_family found = SIAC_FAMILY_NONE;
  for (siac_family family = first; family <= last; ++family) {
    double nodes[SIAC_MAX_NODES] = {0};
    siac_family_nodes(family, count, nodes);
    const double distance = siac_family_distance(family, count, lattice->fraction[row->direction]);
    /* Two midpoints cannot be told from a mesh that lacks every other element. */
    if (distance < limit && (family != SIAC_FAMILY_MIDPOINTS || count > 2) &&
        elements_meet(lattice, row, nodes[count - 1])) {
      found = family;
      limit = distance - 1e-12;
    }
  }
  return found;
}

/* A row of one element has no gap to tell Gauss nodes by, so it follows the other rows. */
static void choose_families(const siac_node_lattice* lattice, const siac_element_row rows[3],
                            int dimension, siac_family families[3]) {
  siac_family shared = SIAC_FAMILY_NONE;
  for (int axis = 0; axis < dimension; ++axis) {
    families[axis] =
        find_family(lattice, rows + axis, SIAC_FAMILY_EQUISPACED, SIAC_FAMILY_MIDPOINTS);
    shared = rows[axis].count > 1 ? families[axis] : shared;
  }
  for (int axis = 0; axis < dimension && shared != SIAC_FAMILY_NONE; ++axis) {
    if (rows[axis].count == 1 && find_family(lattice, rows + axis, shared, shared) == shared) {
      families[axis] = shared;
    }
  }
}

static siac_status set_nodes(const siac_node_lattice* lattice, const siac_element_row* row,
                             siac_family family, double* nodes, siac_error* error) {
  const int count = lattice->count[row->direction];
  if (family != SIAC_FAMILY_NONE) {
    siac_family_nodes(family, count, nodes);
    return SIAC_OK;
  }
  for (int i = 0; i < count; ++i) {
    nodes[i] = 2 * lattice->fraction[row->direction][i] - 1;
  }
  return elements_meet(lattice, row, 1) ? SIAC_OK : siac_refuse_holes(error);
}

siac_status siac_axes_snap(siac_axes* axes, int axis, double noise, siac_error* error) {
  double* edges = axes->edges[axis];
  const int64_t count = axes->grid.elements[axis];
  int uniform = 0;
  const siac_status status = siac_snap_edges(edges, count, noise, &uniform, error);
  axes->corner[axes->directions[axis]] = axes->grid.lower[axis] = edges[0];
  axes->grid.upper[axis] = edges[count];
  axes->grid.edges[axis] = uniform ? NULL : edges;
  return status;
}

static siac_status set_edges(const siac_node_lattice* lattice, const siac_element_row* row,
                             int axis, siac_axes* axes, siac_error* error) {
  const double reach = -axes->nodes.position[axis][0];
  const int64_t count = row->count;
  double* edges = axes->edges[axis] = siac_allocate_zeroed(count + 1, sizeof(double));
  if (!edges) {
    return SIAC_FAIL_MEMORY(error, "the elements' edges");
  }
  for (int64_t i = 0; i < count; ++i) {
    edges[i] = row->intervals[i].lower - margin_of(row, i, reach);
  }
  edges[count] = row->intervals[count - 1].upper + margin_of(row, count - 1, reach);
  return siac_axes_snap(axes, axis, lattice->noise[row->direction], &axes->gradual) ==
                 SIAC_ERROR_MEMORY
             ? SIAC_FAIL_MEMORY(error, "the elements' edges")
             : SIAC_OK;
}

siac_status siac_axes_set(const siac_node_lattice* lattice, const siac_element_row rows[3],
                          siac_axes* axes, siac_error* error) {
  const int dimension = axes->grid.dimension;
  siac_family families[3];
  choose_families(lattice, rows, dimension, families);
  for (int axis = 0; axis < dimension; ++axis) {
    const siac_element_row* row = rows + axis;
    axes->nodes.count[axis] = lattice->count[row->direction];
    SIAC_TRY(set_nodes(lattice, row, families[axis], axes->nodes.position[axis], error));
    SIAC_TRY(set_edges(lattice, row, axis, axes, error));
  }
  return SIAC_OK;
}

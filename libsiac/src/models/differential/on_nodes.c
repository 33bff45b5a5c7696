/* Grids that are known by their nodes alone, as in files, which do not record a period. */
#include "base/arguments.h"
#include "base/error.h"
#include "mesh/grid.h"
#include "siac/differential.h"

/* In spacings: below the first, nodes count as evenly spaced; above the second, as having no one
 * spacing to close a period with. */
static const double rounding_of_spacing = 1e-11;
static const double most_unevenness = 1e-2;

/* Adopts the axes that have elements, and tells which of the caller's each one is. */
static siac_status adopt_nodes(siac_grid* grid, int axes[3], const siac_grid* given,
                               siac_error* error) {
  siac_grid nodes = siac_grid_defaults();
  SIAC_TRY(siac_adopt(&nodes, sizeof nodes, given, "siac_grid", error));
  siac_grid kept = nodes;
  for (int axis = 0, at = 0; axis < nodes.dimension && axis < 3; ++axis) {
    if (nodes.elements[axis] == 0 && nodes.dimension <= 3) {
      --kept.dimension;
      continue;
    }
    kept.periodic[at] = nodes.periodic[axis];
    kept.elements[at] = nodes.elements[axis];
    kept.lower[at] = nodes.lower[axis];
    kept.upper[at] = nodes.upper[axis];
    kept.edges[at] = nodes.edges[axis];
    axes[at++] = axis;
  }
  return siac_grid_adopt(grid, given ? &kept : NULL, error);
}

siac_status siac_differential_create_on_nodes(const siac_grid* nodes,
                                              const siac_differential_options* options,
                                              siac_differential** filter, siac_error* error) {
  if (filter) {
    *filter = NULL;
  }
  siac_grid grid;
  int axes[3] = {0, 1, 2};
  SIAC_TRY(adopt_nodes(&grid, axes, nodes, error));
  siac_differential_options chosen = siac_differential_options_defaults();
  SIAC_TRY(siac_adopt(&chosen, sizeof chosen, options, "siac_differential_options", error));
  for (int axis = 0; axis < 3; ++axis) {
    chosen.repeated_ends[axis] = chosen.repeated_ends[axes[axis]];
    const int wraps = grid.periodic[axis] && !chosen.repeated_ends[axis];
    const double spacing = (grid.upper[axis] - grid.lower[axis]) / (double)grid.elements[axis];
    double unevenness = 0.0;
    for (int64_t i = 0; grid.edges[axis] && i <= grid.elements[axis]; ++i) {
      const double offset = (grid.edges[axis][i] - grid.lower[axis]) / spacing - (double)i;
      unevenness = fmax(unevenness, fabs(offset));
    }
    if (wraps && unevenness > most_unevenness) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "The points along %c are unevenly spaced and the last plane does not repeat "
                       "the first, so the period is unknown. Append the first plane, or turn "
                       "`periodic[%d]` off.",
                       "xyz"[axes[axis]], axes[axis]);
    }
    if (wraps || (grid.edges[axis] && unevenness < rounding_of_spacing)) {
      grid.elements[axis] += wraps;
      grid.upper[axis] = (double)grid.elements[axis] * spacing;
      grid.lower[axis] = 0.0;
      grid.edges[axis] = NULL;
    }
  }
  return siac_differential_create_on_grid(&grid, &chosen, filter, error);
}

/* Whether plane `index` along the axis is the same as plane 0. */
static int repeats_first(const siac_grid* grid, int axis, int64_t index, const double* values,
                         int components, double tolerance) {
  int64_t plane = components;
  int64_t slabs = 1;
  for (int other = 0; other < grid->dimension; ++other) {
    plane *= other < axis ? grid->elements[other] + 1 : 1;
    slabs *= other > axis ? grid->elements[other] + 1 : 1;
  }
  for (int64_t slab = 0; slab < slabs; ++slab) {
    const double* first = values + slab * (grid->elements[axis] + 1) * plane;
    for (int64_t i = 0; i < plane; ++i) {
      if (!(fabs(first[i] - first[index * plane + i]) <= tolerance)) {
        return 0;
      }
    }
  }
  return 1;
}

siac_status siac_differential_find_ends(const siac_grid* nodes, const double* values,
                                        int components, double tolerance, siac_ends ends[3],
                                        siac_error* error) {
  if (!values || !ends || components < 1) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The values or the ends are null, or there are %d components. Give both, and "
                     "one component or more.",
                     components);
  }
  ends[0] = ends[1] = ends[2] = SIAC_ENDS_EITHER;
  siac_grid grid;
  int axes[3] = {0, 1, 2};
  SIAC_TRY(adopt_nodes(&grid, axes, nodes, error));
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.periodic[axis]) {
      continue;
    }
    if (!repeats_first(&grid, axis, grid.elements[axis], values, components, tolerance)) {
      ends[axes[axis]] = SIAC_ENDS_DISTINCT;
    } else if (!repeats_first(&grid, axis, 1, values, components, tolerance)) {
      ends[axes[axis]] = SIAC_ENDS_REPEATED;
    }
  }
  return SIAC_OK;
}

double siac_differential_tolerance(const double* values, int64_t count, int components,
                                   siac_type stored) {
  const double rounding = stored == SIAC_TYPE_FLOAT ? FLT_EPSILON : DBL_EPSILON;
  double tolerance = 0.0;
  for (int component = 0; values && component < components; ++component) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int64_t node = 0; node < count; ++node) {
      const double value = values[node * components + component];
      lowest = value < lowest ? value : lowest;
      highest = value > highest ? value : highest;
    }
    /* A formula evaluated at single-precision points repeats itself to about five digits. */
    tolerance =
        fmax(tolerance, 1e-5 * (highest - lowest) + 2.0 * rounding * fmax(-lowest, highest));
  }
  return tolerance;
}

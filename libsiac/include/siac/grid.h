/* The Cartesian mesh that DG data live on. */
#ifndef SIAC_GRID_H
#define SIAC_GRID_H

#include "siac/export.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Entries for axes beyond `dimension` are ignored. */
typedef struct siac_grid {
  size_t struct_size;
  int dimension; /* 1, 2 or 3 */
  int periodic[3];
  int64_t elements[3];
  double lower[3]; /* the outer edges of the first and last elements */
  double upper[3];
  /* Null for a uniform axis; otherwise elements + 1 increasing coordinates, which replace lower
   * and upper. A plan takes axes that are uniform in stretches, and a dataset any. */
  const double* edges[3];
} siac_grid;

static inline siac_grid siac_grid_defaults(void) {
  siac_grid grid;
  memset(&grid, 0, sizeof grid);
  grid.struct_size = sizeof grid;
  grid.dimension = 1;
  for (int axis = 0; axis < 3; ++axis) {
    grid.elements[axis] = 1;
    grid.upper[axis] = 1.0;
  }
  return grid;
}

/* The coordinate of an edge between elements.
 *
 * @param[in] grid
 * @param[in] axis below the grid's dimension
 * @param[in] edge from 0 to the number of elements along the axis */
static inline double siac_grid_edge(const siac_grid* grid, int axis, int64_t edge) {
  if (grid->edges[axis]) {
    return grid->edges[axis][edge];
  }
  const double fraction = (double)edge / (double)grid->elements[axis];
  return (1.0 - fraction) * grid->lower[axis] + fraction * grid->upper[axis];
}

#endif

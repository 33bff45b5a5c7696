/* Grids whose points are the nodes of elements, as spectral-element codes write them. Nothing but
 * the repeating spacing shows where the elements are. */
#ifndef SIAC_IMPORT_INPUT_NODE_GRID_H
#define SIAC_IMPORT_INPUT_NODE_GRID_H

#include "base/call.h"
#include "siac/nodal.h"

typedef struct siac_node_grid {
  int found;
  siac_grid elements; /* adopted; its edges are scratch */
  siac_nodes nodes;
  int steps[3]; /* from an element's first point to the next's: one fewer if they share a point */
} siac_node_grid;

/* Takes the points' increasing coordinates along each axis, with their relative precision. */
siac_status siac_node_grid_find(siac_call* call, int dimension, double* const coordinates[3],
                                const int64_t counts[3], double rounding, siac_node_grid* grid);

/* Gives one axis of a grid these edges, which it snaps to uniform stretches if they have any. */
siac_status siac_set_grid_axis(siac_grid* grid, int axis, double* edges, int64_t elements,
                               double rounding, siac_error* error);

#endif

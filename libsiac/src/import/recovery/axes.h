/* The axes of a Cartesian mesh, from one row of elements along each. */
#ifndef SIAC_IMPORT_RECOVERY_AXES_H
#define SIAC_IMPORT_RECOVERY_AXES_H

#include "import/recovery/node_lattice.h"

/* What one element's nodes span along an axis. */
typedef struct siac_node_span {
  double lower;
  double upper;
} siac_node_span;

/* For qsort(): by their lower ends, and then their upper ones. */
int siac_compare_spans(const void* a, const void* b);

/* The row of elements along one direction that starts at the mesh's lowest corner. */
typedef struct siac_element_row {
  int direction;
  int64_t count;
  siac_node_span* intervals; /* increasing, and not overlapping */
} siac_element_row;

typedef struct siac_axes {
  siac_grid grid;
  siac_nodes nodes;
  int directions[3];
  double corner[3];
  double* edges[3];
  siac_error gradual; /* its status is set if the elements' size changes gradually along an axis */
} siac_axes;

/* Sets the nodes and edges from the rows. Nodes that stop short of the elements' ends leave gaps;
 * any other gap is a hole. */
siac_status siac_axes_set(const siac_node_lattice* lattice, const siac_element_row rows[3],
                          siac_axes* axes, siac_error* error);

/* Snaps axes->edges[axis] to uniform stretches, and makes them the grid's even if it
 * refuses them for having none. `noise` is a length. */
siac_status siac_axes_snap(siac_axes* axes, int axis, double noise, siac_error* error);

siac_status siac_refuse_holes(siac_error* error);

#endif

/* Elements that were written as patches of linear cells: finding the lattice that those form. */
#ifndef SIAC_IMPORT_RECOVERY_SUBDIVIDED_H
#define SIAC_IMPORT_RECOVERY_SUBDIVIDED_H

#include "mesh/node_set.h"

/* A tetrahedron has the most cells for its nodes. */
enum { SIAC_MAX_SUBCELLS = 6 * SIAC_MAX_DENSE_NODES };

/* Linear cells of one shape, whose points are numbered from 0. */
typedef struct siac_subcells {
  siac_cell_shape shape;
  int point_count;
  int cell_count;
  short corners[SIAC_MAX_SUBCELLS][SIAC_MAX_CORNERS]; /* in the reference cell's order */
} siac_subcells;

/* Returns 0 unless the cells divide one cell of their own shape evenly. Otherwise sets the key, and
 * each point's node in the key's list. The element has the orientation of its cells. */
int siac_subcells_lattice(const siac_subcells* patch, siac_node_key* key, int* node_of);

#endif

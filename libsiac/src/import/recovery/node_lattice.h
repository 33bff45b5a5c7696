/* The lattice of nodes that every element must have, learnt from one of them. */
#ifndef SIAC_IMPORT_RECOVERY_NODE_LATTICE_H
#define SIAC_IMPORT_RECOVERY_NODE_LATTICE_H

#include "import/recovery/groups.h"
#include "mesh/box_tree.h"

/* All its arrays run along x, y and z; a direction that the mesh lacks has one node. */
typedef struct siac_node_lattice {
  int count[3];
  double fraction[3][SIAC_MAX_NODES]; /* from 0 at the first node to 1 at the last */
  double noise[3];                    /* the coordinates' rounding, as a length */
  double flatness;                    /* the thickness allowed along a direction that it lacks */
  double span[3];                     /* of the element it was learnt from */
  double loosest;                     /* the largest tolerance, as a fraction of a span */
  int slots;                          /* places in the lattice, x fastest */
  int size;                           /* points of an element: fewer for serendipity cells */
  int* member_at;                     /* for each slot, which of the points; -1 for none */
  double* member_fraction;            /* for each point, its fraction along x, y and z */
} siac_node_lattice;

/* Learns from a piece's first group. Release the lattice after a failure too. */
siac_status siac_node_lattice_learn(const siac_cells* cells, const siac_groups* groups,
                                    int dimension, siac_node_lattice* lattice, siac_error* error);
void siac_node_lattice_release(siac_node_lattice* lattice);

/* Whether the two have the same lattice, as far as their coordinates can tell. */
int siac_node_lattices_agree(const siac_node_lattice* a, const siac_node_lattice* b);

/* How far a coordinate may be off, in an element whose nodes span this length. */
double siac_node_lattice_tolerance(const siac_node_lattice* lattice, int direction, double span);

/* Finds the bounds of each group and puts its members in the lattice's order. Refuses a group
 * that does not fit the lattice. This needs nothing from other pieces. */
siac_status siac_node_lattice_locate(const siac_node_lattice* lattice, const siac_cells* cells,
                                     siac_groups* groups, siac_bounding_box* bounds,
                                     const siac_execution* execution, siac_error* error);

#endif

/* Whether the nodes of an element fold over each other: whether the small cells between them all
 * have one orientation. */
#ifndef SIAC_IMPORT_RECOVERY_NODE_VOLUMES_H
#define SIAC_IMPORT_RECOVERY_NODE_VOLUMES_H

#include "mesh/cells.h"
#include "mesh/node_set.h"

/* A node, and one next to it along each axis. */
typedef struct siac_node_corner {
  int node;
  int next[3];
  double scale; /* 1 over the signed volume that they span in the reference cell */
} siac_node_corner;

typedef struct siac_node_volumes {
  const siac_node_set* set;
  int count;
  siac_node_corner* corners;
} siac_node_volumes;

/* Takes a set that has its positions. Release `corners` with free(). */
siac_status siac_node_volumes_create(const siac_node_set* set, siac_node_volumes* volumes,
                                     siac_error* error);

/* Whether a volume vanishes, or opposes their mean. That is quick to see, but it also happens in a
 * sound simplex that is thin and bent. `nodes` are points of the cells, in the set's order. */
int siac_nodes_may_fold(const siac_node_volumes* volumes, const siac_cells* cells,
                        const uint32_t* nodes);

#endif

/* Placing located elements in one grid. This needs their bounds, not their points. */
#ifndef SIAC_IMPORT_RECOVERY_PLACEMENT_H
#define SIAC_IMPORT_RECOVERY_PLACEMENT_H

#include "base/communicator.h"
#include "import/recovery/axes.h"

typedef struct siac_placement {
  siac_axes axes;
  int64_t* place; /* for each element, its index in the grid, or among `held` */
  int64_t* held;  /* of a distributed mesh: this process's indices in the grid, increasing */
  int64_t count;  /* of this process's elements */
} siac_placement;

/* Refuses refined meshes, holes and overlaps. Release the placement after a failure too. Peers give
 * one lattice, and find holes and overlaps only as far as the rows show them. */
siac_status siac_place_elements(const siac_node_lattice* lattice, const siac_bounding_box* bounds,
                                int64_t count, const siac_peers* peers,
                                const siac_execution* execution, siac_placement* placement,
                                siac_error* error);
void siac_placement_release(siac_placement* placement);

#endif

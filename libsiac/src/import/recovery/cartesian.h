/* Recovering a Cartesian mesh, which needs far less time and memory than any other. */
#ifndef SIAC_IMPORT_RECOVERY_CARTESIAN_H
#define SIAC_IMPORT_RECOVERY_CARTESIAN_H

#include "import/recovery/pieces.h"
#include "import/recovery/placement.h"

/* With SIAC_CENTRING_CELLS, a piece's groups end up with one member each: the cell. */
typedef struct siac_cartesian {
  siac_grouping groups;
  siac_node_lattice lattice;
  siac_placement placement; /* its elements are the pieces' groups, in order */
} siac_cartesian;

/* SIAC_ERROR_UNSUPPORTED says why the mesh is not Cartesian, and SIAC_ERROR_DATA how it is damaged.
 * Release the mesh after a failure too. */
siac_status siac_cartesian_recover(const siac_pieces* pieces, siac_cartesian* mesh,
                                   siac_error* error);
void siac_cartesian_release(siac_cartesian* mesh);

#endif

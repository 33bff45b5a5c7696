/* Where in the reference cell a solver put its nodes, which VTK's files do not say. */
#ifndef SIAC_IMPORT_RECOVERY_NODE_POSITIONS_H
#define SIAC_IMPORT_RECOVERY_NODE_POSITIONS_H

#include "import/recovery/pieces.h"
#include "mesh/elements.h"

/* Completes the node set of each type of listed elements, alike on every process. It gets the
 * positions of a family or, where straight-sided elements show others, those. */
siac_status siac_find_node_positions(const siac_pieces* pieces, siac_elements* elements,
                                     siac_error* error);

#endif

/* Cells whose points are not in VTK's order. */
#ifndef SIAC_IMPORT_RECOVERY_REORDERING_H
#define SIAC_IMPORT_RECOVERY_REORDERING_H

#include "import/recovery/pieces.h"
#include "mesh/elements.h"

/* Puts the nodes of each `twisted` element in the order that their coordinates show, and clears its
 * mark. A curved one takes the order of a straight one of its type. The node sets must have their
 * positions. */
siac_status siac_reorder_nodes(const siac_pieces* pieces, siac_elements* elements,
                               unsigned char* twisted, siac_error* error);

#endif

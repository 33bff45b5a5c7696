/* Recognising simplices and wedges that tile the boxes of a Cartesian grid. */
#ifndef SIAC_IMPORT_RECOVERY_SPLIT_BOXES_H
#define SIAC_IMPORT_RECOVERY_SPLIT_BOXES_H

#include "import/recovery/placement.h"
#include "mesh/elements.h"

/* Finds the grid, and the box that each element lies in. Every corner must be at an end or at the
 * middle of its box along each axis. SIAC_ERROR_UNSUPPORTED means that the mesh is of another kind.
 * `boxes` starts as all zeros; release it after a failure too. */
siac_status siac_split_boxes_find(const siac_elements* elements, const siac_peers* peers,
                                  siac_placement* boxes, siac_error* error);

#endif

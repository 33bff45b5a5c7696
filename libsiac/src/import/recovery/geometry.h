/* Each element's map, from the coordinates of its nodes. */
#ifndef SIAC_IMPORT_RECOVERY_GEOMETRY_H
#define SIAC_IMPORT_RECOVERY_GEOMETRY_H

#include "import/recovery/pieces.h"
#include "mesh/elements.h"

/* The relative precision of a piece's coordinates. */
double siac_piece_rounding(const siac_cells* cells);

/* The node at one of the reference cell's corners, or nearest to it. */
int siac_corner_node(const siac_node_set* nodes, int corner);

/* Sets the geometry and tolerance of listed elements whose node sets are complete. It may be done
 * again. */
siac_status siac_find_geometry(const siac_pieces* pieces, siac_elements* elements,
                               siac_error* error);

#endif

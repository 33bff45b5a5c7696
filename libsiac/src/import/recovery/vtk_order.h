/* The orders of a cell whose nodes are listed as VTK lists them. */
#ifndef SIAC_IMPORT_RECOVERY_VTK_ORDER_H
#define SIAC_IMPORT_RECOVERY_VTK_ORDER_H

#include "mesh/cells.h"
#include "mesh/vtk_nodes.h"

/* Sets the orders of a cell that has not the same along every axis, from the key's shape and count:
 * those under which its edges are shortest. Returns 0 if no orders give that count. */
int siac_find_unequal_orders(const siac_cells* cells, int64_t cell, siac_node_key* key);

#endif

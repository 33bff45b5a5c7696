/* The order in which VTK lists the nodes of a Lagrange cell: corners, edges, faces, inside. */
#ifndef SIAC_IMPORT_RECOVERY_VTK_ORDER_H
#define SIAC_IMPORT_RECOVERY_VTK_ORDER_H

#include "mesh/cells.h"
#include "mesh/node_set.h"

/* Lists the places of the key's whole lattice. A serendipity cell has the first of them. */
void siac_list_in_vtk_order(const siac_node_key* key, int (*places)[3]);

/* Sets the orders of a cell that has not the same along every axis, from the key's shape and count:
 * those under which its edges are shortest. Returns 0 if no orders give that count. */
int siac_find_unequal_orders(const siac_cells* cells, int64_t cell, siac_node_key* key);

#endif

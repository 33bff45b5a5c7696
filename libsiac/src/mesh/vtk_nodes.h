/* The order in which VTK lists the nodes of a Lagrange cell: corners, edges, faces, inside. */
#ifndef SIAC_MESH_VTK_NODES_H
#define SIAC_MESH_VTK_NODES_H

#include "mesh/node_set.h"

/* Lists the places of the key's whole lattice. A serendipity cell has the first of them. */
void siac_list_in_vtk_order(const siac_node_key* key, int (*places)[3]);

#endif

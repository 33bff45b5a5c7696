/* The positions of many points of one element. */
#ifndef SIAC_MESH_ELEMENT_POINTS_H
#define SIAC_MESH_ELEMENT_POINTS_H

#include "mesh/elements.h"

enum { SIAC_POINTS_AT_ONCE = 128 };

/* As siac_element_point() for each of up to that many points. In a curved hexahedron it is far
 * quicker for those of a lattice, which share their sums along z and y. */
void siac_element_points(const siac_element_map* map, int count, double (*xi)[3],
                         double (*positions)[3]);

#endif

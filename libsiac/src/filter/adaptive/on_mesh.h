/* The back end for a mesh that is not Cartesian. Adaptive uses the face filter if every element is
 * a line, a quadrilateral or a hexahedron, and all else goes to the patch filter. */
#ifndef SIAC_ADAPTIVE_ON_MESH_H
#define SIAC_ADAPTIVE_ON_MESH_H

#include "filter/backend.h"

const siac_backend* siac_mesh_backend(void);

#endif

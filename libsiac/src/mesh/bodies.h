/* Separate bodies of a mesh that lie in the same place. */
#ifndef SIAC_MESH_BODIES_H
#define SIAC_MESH_BODIES_H

#include "mesh/unstructured.h"

/* A body is a set of elements that their corners join. This finds an own element whose centre is
 * inside another body, in a bounded sample of them; or -1. It does not search a bent mesh. */
siac_status siac_find_overlap(const siac_unstructured* mesh, int64_t* element, siac_error* error);

#endif

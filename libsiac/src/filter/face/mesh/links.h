/* Finding how a mesh's lines pass from each element to the next. */
#ifndef SIAC_FACE_MESH_LINKS_H
#define SIAC_FACE_MESH_LINKS_H

#include "filter/face/mesh/mesh.h"

/* Sets the links, the volumes which elements are affine, and whether their shapes suit the filter.
 * The mesh must have its contacts. */
siac_status siac_links_find(const siac_tensor_kit* kit, const siac_execution* execution,
                            siac_face_mesh* mesh, siac_error* error);

#endif

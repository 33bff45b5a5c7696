/* Numbering the unknowns of a space, with the nodes that periodic faces join counted once. */
#ifndef SIAC_MODELS_FEM_NUMBERING_H
#define SIAC_MODELS_FEM_NUMBERING_H

#include "models/fem/space.h"

/* Checks the mesh and numbers the unknowns. Release the space even after a failure. */
siac_status siac_fe_space_build(siac_fe_space* space, const siac_fe_mesh* mesh, siac_error* error);

#endif

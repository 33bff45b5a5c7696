/* Neighbours that lie on the same side of the face between them. */
#ifndef SIAC_MESH_FOLDS_H
#define SIAC_MESH_FOLDS_H

#include "mesh/unstructured.h"

/* Refuses a connected mesh that has any, unless it is a bent surface, which may fold. */
siac_status siac_check_folds(const siac_unstructured* mesh, const siac_execution* execution,
                             siac_error* error);

#endif

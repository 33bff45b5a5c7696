/* A mesh that the library allocates. */
#ifndef SIAC_MODELS_FEM_OWNED_MESH_H
#define SIAC_MODELS_FEM_OWNED_MESH_H

#include "siac/fe_meshing.h"

typedef struct siac_fe_owned_mesh {
  siac_fe_mesh view; /* first, so that the caller's pointer is one to the whole */
  double* coordinates;
  uint8_t* cell_types;
  int64_t* connectivity;
} siac_fe_owned_mesh;

/* Checks the caller's place for a mesh, and makes it null. */
siac_status siac_fe_mesh_begin(siac_fe_mesh** mesh, siac_error* error);

/* Cells of one type, with zeroed coordinates and `entries` of connectivity. */
siac_status siac_fe_mesh_allocate(int type, int64_t nodes, int64_t cells, int64_t entries,
                                  siac_fe_owned_mesh** mesh, siac_error* error);

#endif

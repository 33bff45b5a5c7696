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

/* Cells of one type, with zeroed coordinates and connectivity. */
siac_status siac_fe_mesh_allocate(siac_fe_cell type, int64_t nodes, int64_t cells,
                                  siac_fe_owned_mesh** mesh, siac_error* error);

#endif

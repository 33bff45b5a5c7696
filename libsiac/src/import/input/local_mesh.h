/* What one rank holds of a mesh that is not Cartesian: its own elements and a halo or, of split
 * boxes, the elements in and around its own box of the grid. */
#ifndef SIAC_IMPORT_INPUT_LOCAL_MESH_H
#define SIAC_IMPORT_INPUT_LOCAL_MESH_H

#include "import/input/transfer.h"
#include "import/recovery/mesh.h"
#include "mesh/subdivision.h"

/* Starts as zeros. */
typedef struct siac_local_mesh {
  int ready;
  int periodic[3]; /* as was asked for */
  siac_unstructured mesh;
  siac_transfer transfer;
  int transfers;                /* if the mesh's elements are not simply the source's */
  siac_subdivision subdivision; /* the last that was asked for */
  siac_scope memory;
  int overlaps;      /* if separate bodies do, on any process */
  double overlap[3]; /* a point in both */
} siac_local_mesh;

void siac_local_mesh_clear(siac_local_mesh* local);

/* Both do nothing if the mesh is ready. `own` must outlive it. */
siac_status siac_local_mesh_with_halo(siac_call* call, const siac_elements* own,
                                      const int periodic[3], siac_local_mesh* local);
/* The elements get coordinates along the grid's axes, exactly at their boxes' ends and middles. */
siac_status siac_local_mesh_of_boxes(siac_call* call, const siac_mesh* split, const siac_grid* grid,
                                     siac_local_mesh* local);

/* The box that an element of such a mesh lies in, along each axis. */
void siac_box_of_element(const siac_grid* grid, const siac_element_map* map, int64_t box[3]);

#endif

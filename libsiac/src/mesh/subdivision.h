/* Dividing a mesh's own elements into cells, whose points neighbours have in common. */
#ifndef SIAC_MESH_SUBDIVISION_H
#define SIAC_MESH_SUBDIVISION_H

#include "mesh/divided_mesh.h"
#include "siac/execution.h"

/* The subdivision starts as all zeros; release it after a failure too. */
siac_status siac_subdivide(const siac_unstructured* mesh, int parts, int lagrange,
                           const siac_execution* execution, siac_subdivision* subdivision,
                           siac_error* error);
void siac_subdivision_release(siac_subdivision* subdivision);

/* Locates a point in the first of the elements around it, which is the same on every process, and
 * may be in the halo. It goes on to the next points while they are in that element, and returns how
 * many it located, up to `most`. `hint` starts as 0, and makes a later point quick to find. */
int siac_subdivision_locate(const siac_subdivision* subdivision, int64_t point, int most,
                            int64_t* hint, siac_location* locations);

/* The number of a loose point. */
int64_t siac_subdivision_find_loose(const siac_subdivision* subdivision, const siac_location* at);

/* Where a grid is written, as VTK lays it out. */
typedef struct siac_grid_arrays {
  double* points;
  int64_t* offsets;
  int64_t* connectivity;
  unsigned char* types;
} siac_grid_arrays;

siac_status siac_subdivision_write(const siac_subdivision* subdivision,
                                   const siac_grid_arrays* arrays, const siac_execution* execution,
                                   siac_error* error);

#endif

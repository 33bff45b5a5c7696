/* A box of a Cartesian mesh, as a mesh of any elements. Its coordinates are along the grid's axes.
 */
#ifndef SIAC_ADAPTIVE_BOX_MESH_H
#define SIAC_ADAPTIVE_BOX_MESH_H

#include "filter/adaptive/grid_axes.h"
#include "mesh/unstructured.h"

/* Elements and vertices run with x fastest. */
typedef struct siac_box_mesh {
  siac_range elements[3]; /* they may run past the ends of a periodic axis, and repeat */
  siac_range vertices[3];
  siac_unstructured mesh; /* with its elements' maps, its vertices and its hats */
  siac_scope memory;
} siac_box_mesh;

/* Its one type of element has all the products of modes up to these degrees, with x fastest.
 * Release it after a failure too. */
siac_status siac_box_mesh_make(const siac_grid_axes* axes, const siac_range elements[3],
                               const int degree[3], siac_box_mesh* box, siac_error* error);
void siac_box_mesh_release(siac_box_mesh* box);

#endif

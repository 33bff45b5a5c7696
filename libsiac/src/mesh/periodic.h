/* Periodic axes of an unstructured mesh. */
#ifndef SIAC_MESH_PERIODIC_H
#define SIAC_MESH_PERIODIC_H

#include "mesh/grid.h"
#include "mesh/unstructured.h"

static inline int siac_is_periodic(const siac_unstructured* mesh) {
  return mesh->period[0] > 0 || mesh->period[1] > 0 || mesh->period[2] > 0;
}

static inline int siac_is_image(const siac_unstructured* mesh, int64_t element) {
  return mesh->is_image && mesh->is_image[element];
}

/* Shifts a point into the mesh's bounds along each periodic axis. */
static inline void siac_wrap_point(const siac_unstructured* mesh, double point[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    if (mesh->period[axis] > 0) {
      siac_coordinate_into(mesh->bounds.lower[axis], mesh->bounds.upper[axis], 1, point + axis);
    }
  }
}

#endif

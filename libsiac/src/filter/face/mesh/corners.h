/* Continuous functions that are given at the vertices, and are linear along each element's axes. */
#ifndef SIAC_FACE_MESH_CORNERS_H
#define SIAC_FACE_MESH_CORNERS_H

#include "filter/face/mesh/cube.h"

/* Vertex v has values[v * stride]. A hanging one takes its parents' in place of its own. */
static inline void siac_corner_values(const siac_unstructured* mesh, int64_t element,
                                      const double* values, int64_t stride,
                                      double corners[SIAC_MAX_CORNERS]) {
  const siac_hats* hats = &mesh->hats;
  for (int corner = 0; corner < 1 << mesh->elements.dimension; ++corner) {
    const int32_t vertex = siac_corner_vertex(mesh, element, corner);
    if (hats->hanging == 0) {
      corners[corner] = values[vertex * stride];
      continue;
    }
    const double first = corners[corner] =
        values[hats->parents.items[hats->parents.at[vertex]] * stride];
    SIAC_FOR_EACH(parent, hats->parents, vertex) {
      corners[corner] +=
          hats->weights[parent - hats->parents.items] * (values[*parent * stride] - first);
    }
  }
}

/* It is exact at the corners, and for a constant. */
static inline double siac_between_corners(int dimension, const double corners[SIAC_MAX_CORNERS],
                                          const double xi[3]) {
  double values[SIAC_MAX_CORNERS];
  memcpy(values, corners, sizeof values);
  for (int axis = 0; axis < 3 && axis < dimension; ++axis) {
    for (int i = 0; i < 1 << (dimension - 1 - axis); ++i) {
      const double lower = values[2 * i];
      const double upper = values[2 * i + 1];
      values[i] =
          xi[axis] <= 0 ? lower : (xi[axis] >= 1 ? upper : lower + xi[axis] * (upper - lower));
    }
  }
  return values[0];
}

#endif

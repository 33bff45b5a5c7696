/* An element's data and its map, as tensors along the axes of a view. */
#ifndef SIAC_FACE_MESH_GATHER_H
#define SIAC_FACE_MESH_GATHER_H

#include "filter/face/mesh/mesh.h"

/* Where modes go. Those that the element lacks become zeros, and those past the counts are left
 * out, which projects it. */
typedef struct siac_gathering {
  int counts[3];
  double* modes;
  int64_t line_stride; /* between two runs along the first axis */
} siac_gathering;

static inline siac_gathering siac_gathering_into(const siac_tensor* tensor) {
  const int* n = tensor->counts;
  return (siac_gathering){{n[0], n[1], n[2]}, tensor->modes, n[0]};
}

/* The numbers of modes that the element has. */
void siac_data_counts(const siac_face_mesh* mesh, const siac_polynomials* data,
                      const siac_element_view* view, int counts[3]);
void siac_geometry_counts(const siac_face_mesh* mesh, const siac_element_view* view, int counts[3]);

/* Gathers `factor` times one component. */
void siac_gather_data(const siac_face_mesh* mesh, const siac_polynomials* data,
                      const siac_element_view* view, int component, double factor,
                      const siac_gathering* to);

/* Gathers x, y and z, less those of the first corner of the element `origin`, `stride` apart. */
void siac_gather_geometry(const siac_face_mesh* mesh, const siac_element_view* view, int64_t origin,
                          siac_gathering to, int64_t stride);

/* Gathers the whole map into a room for three tensors. */
void siac_gather_map(const siac_face_mesh* mesh, const siac_element_view* view, int64_t origin,
                     double* room, siac_tensor map[3]);

#endif

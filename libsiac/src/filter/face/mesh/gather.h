/* An element's data and its map, as tensors along the axes of a view. */
#ifndef SIAC_FACE_MESH_GATHER_H
#define SIAC_FACE_MESH_GATHER_H

#include "filter/face/mesh/mesh.h"

/* A *line* is the modes along the first axis that have one index along each of the others. */
typedef struct siac_line_list {
  int count;
  struct {
    unsigned char y;
    unsigned char z;
  } across[SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT];
} siac_line_list;

/* Where modes go. Those that the element lacks become zeros, and those past the counts are left
 * out, which projects it. */
typedef struct siac_gathering {
  int counts[3];
  double* modes;
  int64_t mode_stride; /* within a line */
  int64_t line_stride;
  const siac_line_list* lines; /* null for all of them, with y fastest */
} siac_gathering;

static inline siac_gathering siac_gathering_into(const siac_tensor* tensor) {
  const int* n = tensor->counts;
  return (siac_gathering){{n[0], n[1], n[2]}, tensor->modes, 1, n[0], NULL};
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
                          const siac_gathering* to, int64_t stride);

/* Gathers the whole map, as a tensor with three coordinates for each mode. */
siac_tensor siac_gather_map(const siac_face_mesh* mesh, const siac_element_view* view,
                            int64_t origin, double* room);

/* The map's derivatives on a face, by its lowest modes there. */
enum { SIAC_TANGENT_MODES = 4 };
typedef struct siac_face_tangents {
  double across[SIAC_TANGENT_MODES][3]; /* its mean, and its three lowest modes over the face */
  double within[2][3];
} siac_face_tangents;

/* The face is at one end of the view's first axis. */
void siac_gather_tangents(const siac_face_mesh* mesh, const siac_tensor_kit* kit,
                          const siac_element_view* view, int side, siac_face_tangents* tangents);

#endif

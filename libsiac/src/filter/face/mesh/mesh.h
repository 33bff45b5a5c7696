/* A mesh of lines, quadrilaterals or hexahedra, as the face filter needs it. */
#ifndef SIAC_FACE_MESH_MESH_H
#define SIAC_FACE_MESH_MESH_H

#include "filter/face/mesh/constraints.h"
#include "filter/face/mesh/contacts.h"
#include "filter/face/mesh/tensor.h"

/* The element across a face, if there is just one and the face does not hang. */
typedef struct siac_link {
  siac_element_view view; /* its element is -1 if there is none */
  /* Its length across the face over ours, for which the speed along the mesh's line is continuous.
   */
  double size;
  float kink;   /* about the angle, in radians, by which the mesh's lines turn at the face */
  int straight; /* if both elements are parallelepipeds, in line with each other */
} siac_link;

typedef struct siac_face_mesh {
  const siac_unstructured* mesh; /* borrowed */
  int dimension;
  /* If it is 0, the face filter cannot take this mesh, and the rest may be missing. */
  int suitable;
  int geometry_count; /* the most modes that any element's map has along an axis */
  siac_contacts contacts;
  siac_constraints constraints;
  siac_link* links;      /* [element][axis][side] */
  unsigned char* affine; /* for each element */
  double* volumes;       /* for each element, roughly */
} siac_face_mesh;

/* Release the result after a failure too. */
siac_status siac_face_mesh_make(const siac_unstructured* mesh, const siac_tensor_kit* kit,
                                const siac_execution* execution, siac_face_mesh* made,
                                siac_error* error);
void siac_face_mesh_release(siac_face_mesh* mesh);

static inline siac_link* siac_link_of(const siac_face_mesh* mesh, int64_t element, int axis,
                                      int side) {
  return mesh->links + (element * mesh->dimension + axis) * 2 + side;
}

#endif

/* The parts of a line, a square or a cube, and how two of them lie to each other. */
#ifndef SIAC_FACE_MESH_CUBE_H
#define SIAC_FACE_MESH_CUBE_H

#include "mesh/unstructured.h"

/* An entity is a corner, an edge, a face or the inside. Along each axis it lies at one end or runs
 * between the two, and those three places are the digits of its number. */
enum { SIAC_LOWER_END, SIAC_BETWEEN, SIAC_UPPER_END };
enum { SIAC_INSIDE = 13, SIAC_CUBE_ENTITIES = 27 };

static inline int siac_entity_step(int axis) {
  return axis == 0 ? 1 : (axis == 1 ? 3 : 9);
}

static inline int siac_entity_place(int entity, int axis) {
  return (axis == 0 ? entity : (axis == 1 ? entity / 3 : entity / 9)) % 3;
}

/* The face at the lower (0) or upper (1) side along an axis. */
static inline int siac_face_entity(int axis, int side) {
  return SIAC_INSIDE + (2 * side - 1) * siac_entity_step(axis);
}

/* One bit for the entity, and one for each on its boundary. */
static inline uint32_t siac_entity_closure(int entity, int dimension) {
  /* Those that are at the lower end, anywhere, and at the upper end, along each axis. */
  static const uint32_t along[3][3] = {{0x1249249, 0x7ffffff, 0x4924924},
                                       {0x01c0e07, 0x7ffffff, 0x70381c0},
                                       {0x00001ff, 0x7ffffff, 0x7fc0000}};
  static const uint32_t existing[] = {0x0002000, 0x0007000, 0x003fe00, 0x7ffffff};
  return along[0][entity % 3] & along[1][entity / 3 % 3] & along[2][entity / 9] &
         existing[dimension];
}

/* Corners are numbered by one bit for each axis. VTK's order differs in the second row of x. */
static inline int siac_corner_in_vtk(int corner) {
  return corner ^ (corner >> 1 & 1);
}

static inline int32_t siac_corner_vertex(const siac_unstructured* mesh, int64_t element,
                                         int corner) {
  const siac_lists* corners = &mesh->vertices.corners;
  return corners->items[corners->at[element] + siac_corner_in_vtk(corner)];
}

/* The axis of another element that runs along one of ours, and whether it runs backwards. */
typedef struct siac_axis_match {
  unsigned char axis : 2;
  unsigned char flipped : 1;
} siac_axis_match;

/* An element, with its axes in the order and sense of the one from which it is seen. */
typedef struct siac_element_view {
  int32_t element;
  siac_axis_match axes[3];
  unsigned char entity; /* the viewer's, where the two touch */
} siac_element_view;

/* An element as it sees itself, with `first` for its first axis and the others in order. */
static inline siac_element_view siac_own_view(int64_t element, int first) {
  return (siac_element_view){
      (int32_t)element, {{first, 0}, {first == 0, 0}, {first == 2 ? 1 : 2, 0}}, SIAC_INSIDE};
}

#endif

/* The points of an element's lattice that lie on one entity, and where a neighbour has them. A
 * lattice has `counts` points along each axis, from end to end, and runs with the first fastest. */
#ifndef SIAC_FACE_MESH_LATTICE_PART_H
#define SIAC_FACE_MESH_LATTICE_PART_H

#include "filter/face/mesh/contacts.h"

typedef struct siac_lattice_part {
  int first[3];
  int counts[3];
} siac_lattice_part;

/* The points on an entity, with those on its boundary. */
static inline siac_lattice_part siac_part_on(int entity, const int counts[3]) {
  siac_lattice_part part;
  for (int axis = 0; axis < 3; ++axis) {
    const int place = siac_entity_place(entity, axis);
    part.first[axis] = place == SIAC_UPPER_END ? counts[axis] - 1 : 0;
    part.counts[axis] = place == SIAC_BETWEEN ? counts[axis] : 1;
  }
  return part;
}

/* The same without them. */
static inline siac_lattice_part siac_part_inside(int entity, const int counts[3]) {
  siac_lattice_part part = siac_part_on(entity, counts);
  for (int axis = 0; axis < 3; ++axis) {
    const int trimmed = part.counts[axis] > 1;
    part.first[axis] += trimmed;
    part.counts[axis] -= 2 * trimmed;
  }
  return part;
}

/* The part's point (x, y, z) has the index start + x steps[0] + y steps[1] + z steps[2]. */
typedef struct siac_lattice_walk {
  int start;
  int steps[3];
} siac_lattice_walk;

/* The way through a part in the lattice of an element that shares it. */
static inline siac_lattice_walk siac_part_in_view(const siac_lattice_part* part,
                                                  const siac_element_view* view,
                                                  const int counts[3]) {
  const int strides[3] = {1, counts[0], counts[0] * counts[1]};
  siac_lattice_walk walk = {0, {0, 0, 0}};
  for (int axis = 0; axis < 3; ++axis) {
    const int stride = strides[view->axes[axis].axis];
    const int mirrored = siac_runs_backwards(view, axis);
    walk.start += stride * (mirrored ? counts[axis] - 1 - part->first[axis] : part->first[axis]);
    walk.steps[axis] = mirrored ? -stride : stride;
  }
  return walk;
}

#endif

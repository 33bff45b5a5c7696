/* The axes of a Cartesian mesh, as the face filter sees them. */
#ifndef SIAC_ADAPTIVE_GRID_AXES_H
#define SIAC_ADAPTIVE_GRID_AXES_H

#include "filter/backend.h"

typedef struct siac_grid_axes {
  const siac_grid* grid;
  /* For each element, the interfaces at its lower edge and below; null if the axis has none. */
  int64_t* interfaces[3];
  /* For each element, whether a change of size is within the kernel's reach; null likewise. */
  unsigned char* near_change[3];
  int has_plan; /* if the kernel takes these edges */
  int has_room; /* if some element is beyond its reach of every change of size */
} siac_grid_axes;

/* The arrays are the call's scratch. */
siac_status siac_grid_axes_find(const siac_request* request, siac_grid_axes* axes);

/* The number of the vertex at an element's lower edge; the upper one's is the next. An interface
 * has one for each side, so that nothing is filtered across it. The element may lie beyond the ends
 * of a periodic axis. */
static inline int64_t siac_grid_vertex(const siac_grid_axes* axes, int axis, int64_t element) {
  const int64_t* interfaces = axes->interfaces[axis];
  const int64_t period = axes->grid->elements[axis];
  const int64_t within = siac_wrap(element, period);
  return interfaces
             ? element + interfaces[within] + (element - within) / period * interfaces[period - 1]
             : element;
}

/* The vertices of a box of elements. */
void siac_grid_vertices(const siac_grid_axes* axes, const siac_range elements[3],
                        siac_range vertices[3]);

/* The offset, in such a box, of one corner of an element. */
static inline int64_t siac_grid_corner(const siac_grid_axes* axes, const siac_range vertices[3],
                                       const int64_t element[3], int corner) {
  return siac_ranges_offset(vertices, siac_grid_vertex(axes, 0, element[0]) + (corner & 1),
                            siac_grid_vertex(axes, 1, element[1]) + (corner >> 1 & 1),
                            siac_grid_vertex(axes, 2, element[2]) + (corner >> 2));
}

/* The indices of the element at an offset in a box. */
static inline void siac_ranges_index(const siac_range box[3], int64_t offset, int64_t index[3]) {
  for (int axis = 0; axis < 3; offset /= siac_range_length(box[axis++])) {
    index[axis] = box[axis].first + offset % siac_range_length(box[axis]);
  }
}

#endif

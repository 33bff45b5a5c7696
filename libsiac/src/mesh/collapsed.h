/* Elements with several corners at one vertex, such as the quadrilaterals round a polar axis. Their
 * maps are singular along the collapsed edges and faces. */
#ifndef SIAC_MESH_COLLAPSED_H
#define SIAC_MESH_COLLAPSED_H

#include "mesh/vertices.h"

static inline int siac_is_collapsed(const siac_vertices* vertices, int64_t element) {
  int collapsed = 0;
  SIAC_FOR_EACH(corner, vertices->corners, element) {
    for (const int32_t* later = corner + 1; later < corner_end; ++later) {
      collapsed |= *later == *corner;
    }
  }
  return collapsed;
}

/* Whether any element has several corners at a vertex. */
int siac_is_collapsed_at(const siac_vertices* vertices, int64_t vertex);

/* Whether a face of an element has no extent. */
int siac_is_face_collapsed(const siac_vertices* vertices, int64_t element,
                           const siac_reference* cell, int face);

/* Sets the Jacobian at a point. If the map is singular there, or nearly, the point is first moved
 * a little towards the centre, and this returns 1. Take slopes at the `xi` that it leaves. */
int siac_step_off_collapse(const siac_element_map* map, double xi[3], siac_jacobian* at);

/* Searches for a point without leaving the reference cell, from `xi` on, and returns the distance
 * that remains. It is slower than siac_element_invert(), but copes with a singular or wild map. */
double siac_invert_within(const siac_element_map* map, const double point[3], double xi[3]);

#endif

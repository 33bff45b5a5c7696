/* The elements that are near a point of another. */
#ifndef SIAC_MESH_NEIGHBOURS_H
#define SIAC_MESH_NEIGHBOURS_H

#include "mesh/unstructured.h"

typedef struct siac_location {
  int64_t element; /* -1 for none */
  double xi[3];
} siac_location;

/* Where a point would be if the map were affine from a place on. */
void siac_follow_tangents(const siac_element_map* map, const double from[3], const double point[3],
                          double xi[3]);

/* Returns non-zero to end the search. */
typedef int (*siac_neighbour_visitor)(void* context, const siac_location* near, double depth);

/* Visits the other elements that a hat joins to one, if the point is within `reach` of them in
 * their reference coordinates. `depth` is negative outside. */
void siac_visit_neighbours(const siac_unstructured* mesh, int64_t element, const double point[3],
                           double reach, siac_neighbour_visitor visit, void* context);

#endif

/* Finding the element that holds a point, and walking from element to element. */
#ifndef SIAC_MESH_LOCATION_H
#define SIAC_MESH_LOCATION_H

#include "mesh/unstructured.h"

typedef struct siac_location {
  int64_t element; /* -1 for none */
  double xi[3];
} siac_location;

/* How far off a bent surface a point may be, in longest edges. */
#define SIAC_OFF_SURFACE 0.05

/* Gives a point the coordinates of the mesh along the axes that it does not span. */
void siac_complete_point(const siac_unstructured* mesh, const double point[3], double x[3]);

/* Builds the mesh's tree, unless it has one. */
siac_status siac_location_prepare(siac_unstructured* mesh, siac_error* error);

/* Searches a prepared mesh, starting with the element that `at` is in. A point just off a curve or
 * surface counts as on it. Returns 0 if the point is in no element up to ring 1. */
int siac_find_element(const siac_unstructured* mesh, const double point[3], siac_location* at);

/* Goes from `at` towards a point, through the elements between. Returns 1 on arrival. Otherwise it
 * stops on the mesh's boundary, and returns 0. */
int siac_walk(const siac_unstructured* mesh, const double point[3], siac_location* at);

/* Returns non-zero to end the search. */
typedef int (*siac_neighbour_visitor)(void* context, const siac_location* near, double depth);

/* Visits the other elements that a hat joins to one, if the point is within `reach` of them in
 * their reference coordinates. `depth` is negative outside. */
void siac_visit_neighbours(const siac_unstructured* mesh, int64_t element, const double point[3],
                           double reach, siac_neighbour_visitor visit, void* context);

#endif

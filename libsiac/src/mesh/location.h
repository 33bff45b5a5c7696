/* Finding the element that holds a point, and walking from element to element. */
#ifndef SIAC_MESH_LOCATION_H
#define SIAC_MESH_LOCATION_H

#include "mesh/neighbours.h"

/* How far off a bent surface a point may be, in longest edges. */
#define SIAC_OFF_SURFACE 0.05

/* Within this of a side, in reference coordinates, a point is in the elements on both. */
#define SIAC_ON_A_SIDE 1e-10

/* Gives a point the coordinates of the mesh along the axes that it does not span. */
void siac_complete_point(const siac_unstructured* mesh, const double point[3], double x[3]);

/* Builds the mesh's tree and guides, unless it has them. */
siac_status siac_location_prepare(siac_unstructured* mesh, siac_error* error);

/* Searches a prepared mesh, starting with the element that `at` is in. A point just off a curve or
 * surface counts as on it, and a periodic axis wraps. Returns 0 if the point is in no element up to
 * ring 1. */
int siac_find_element(const siac_unstructured* mesh, const double point[3], siac_location* at);

/* Sets `at`'s place in its element as that search would, whatever it was before. Returns what
 * siac_element_invert() does, or infinity if the point is clearly elsewhere. */
double siac_invert_afresh(const siac_unstructured* mesh, const double point[3], siac_location* at);

/* Searches `at`'s element alone, even where its map is singular. Returns the distance that remains,
 * in shortest edges, or infinity if that is beyond the element's tolerance. */
double siac_seek_within(const siac_unstructured* mesh, const double point[3], siac_location* at);

/* Goes from `at` towards a point, through the elements between. Returns 1 on arrival. Otherwise it
 * stops on the mesh's boundary, and returns 0. */
int siac_walk(const siac_unstructured* mesh, const double point[3], siac_location* at);

#endif

/* Guides to curved elements. Inverting a curved map is costly, so a guide rules out most points
 * that are not in the element, and starts Newton's method close to those that are. */
#ifndef SIAC_MESH_GUIDES_H
#define SIAC_MESH_GUIDES_H

#include "mesh/elements.h"

typedef struct siac_guide {
  /* The inverse of the affine map that is nearest to the element's, for a position less the first
   * corner's. */
  double gradient[3][3];
  double at_corner[3];
  /* In reference coordinates: how far beyond each face that may put a point of the element, and
   * how far the terms above degree 2 and the element's tolerance may move a point. */
  double slack[SIAC_MAX_FACES];
  double tail;
} siac_guide;

/* Of a curved element of a mesh that is not bent. */
siac_guide siac_guide_to(const siac_elements* elements, int64_t element);

/* Returns non-zero only if the point is not within the element's tolerance of it. */
int siac_guide_rules_out(const siac_guide* guide, const siac_element_map* map,
                         const double point[3]);

/* Sets `xi` to where the search for a point should start. Returns 0 if the point is clearly not in
 * the element, which can be wrong in one that is wildly curved. */
int siac_guide_towards(const siac_guide* guide, const siac_element_map* map, const double point[3],
                       double xi[3]);

#endif

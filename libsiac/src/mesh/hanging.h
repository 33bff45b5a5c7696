/* Finding the vertices that lie on a side of an element that has no corner there. */
#ifndef SIAC_MESH_HANGING_H
#define SIAC_MESH_HANGING_H

#include "mesh/vertices.h"

/* On a curved mesh, the fine side of a face need not lie on the coarse one. A vertex may be this
 * far off, in elements, if it is near the middle of the face and joined to each of its corners. */
#define SIAC_HANGING_REACH 0.1

/* The corners of the edge or face that a vertex lies on, and their hats' values there. */
typedef struct siac_host {
  int count;
  int depth; /* for the caller; it starts as 0 */
  int32_t parents[4];
  double weights[4];
  /* If refinement made the vertex, the simple fractions that those weights stand for. */
  int is_nested;
  double shares[4];
} siac_host;

typedef struct siac_hanging {
  int64_t count;
  siac_host* hosts;
  int32_t* host_of; /* for each vertex, 1 more than its index among the hosts; 0 if it is free */
} siac_hanging;

/* Release the result after a failure too. */
siac_status siac_hanging_find(const siac_elements* elements, const siac_vertices* vertices,
                              const siac_execution* execution, siac_hanging* hanging,
                              siac_error* error);
void siac_hanging_release(siac_hanging* hanging);

static inline const siac_host* siac_host_of(const siac_hanging* hanging, int32_t vertex) {
  return hanging->host_of[vertex] ? hanging->hosts + hanging->host_of[vertex] - 1 : NULL;
}

#endif

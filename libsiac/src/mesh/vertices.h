/* Which corners of the elements coincide. */
#ifndef SIAC_MESH_VERTICES_H
#define SIAC_MESH_VERTICES_H

#include "mesh/elements.h"
#include "mesh/lists.h"
#include "siac/execution.h"

/* Nothing here depends on how the elements are numbered, but for the numbers themselves. So sums in
 * the order of these lists come out the same however a mesh is cut among processes. */
typedef struct siac_vertices {
  int64_t count;
  double (*position)[3];
  double (*centre)[3]; /* of each element */
  siac_lists corners;  /* for each element, the vertex at each of its corners */
  siac_lists star;     /* for each vertex, the elements with a corner there, ordered by centre */
} siac_vertices;

/* Refuses elements that are repeated. The vertices start as all zeros; release them after a failure
 * too. */
siac_status siac_vertices_find(const siac_elements* elements, const siac_execution* execution,
                               siac_vertices* vertices, siac_error* error);
void siac_vertices_release(siac_vertices* vertices);

/* The first element, below `end` and other than `except`, that has a corner at each of an element's
 * corners in `mask`; or -1. */
int64_t siac_vertices_common(const siac_vertices* vertices, int64_t element, unsigned mask,
                             int64_t except, int64_t end);

#endif

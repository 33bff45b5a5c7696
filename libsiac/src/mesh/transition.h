/* The cells of an element that has finer neighbours.
 *
 * A cell of its lattice that has a neighbour's point on it is replaced: in 2D by triangles, and in
 * 3D by pyramids and tetrahedra that meet at its centre. The neighbours' cells stay as they are. */
#ifndef SIAC_MESH_TRANSITION_H
#define SIAC_MESH_TRANSITION_H

#include "mesh/divided_mesh.h"

typedef struct siac_transition {
  int64_t cell_count; /* 0 for an element that needs none */
  unsigned char* shapes;
  int64_t entry_count;
  int64_t* entries; /* the output's numbers of points, or ~i for loose[i] */
  int64_t loose_count;
  siac_location* loose;
} siac_transition;

/* One for each own element. It knows their number, since it can outlive the mesh. */
typedef struct siac_transitions {
  int64_t count;
  siac_transition of[];
} siac_transitions;

/* Returns null if memory runs out. */
siac_transitions* siac_transitions_create(int64_t count);
void siac_transitions_destroy(siac_transitions* transitions);

/* Makes an element's, once the points are numbered. Returns 0 if memory runs out. */
int siac_make_transition(const siac_subdivision* subdivision, int64_t element);

/* Null for an element that keeps the cells of its lattice. */
static inline const siac_transition* siac_transition_of(const siac_subdivision* subdivision,
                                                        int64_t element) {
  const siac_transitions* all = subdivision->transitions;
  return all && all->of[element].cell_count > 0 ? all->of + element : NULL;
}

#endif

/* The mesh's hat functions, which are continuous and sum to 1.
 *
 * A vertex hangs if it lies on a side of an element that has no corner there. It has no hat of its
 * own: its parents' hats, which do not vanish there, reach into the elements around it. */
#ifndef SIAC_MESH_HATS_H
#define SIAC_MESH_HATS_H

#include "mesh/hanging.h"

typedef struct siac_hats {
  int64_t hanging;    /* how many vertices lie on another element's side */
  siac_hanging hosts; /* where they do; empty if none does */
  siac_lists
      parents;     /* for each vertex, those whose hats are not zero there; itself if it is free */
  double* weights; /* those hats' values, in the order of parents.items */
  /* Without hanging vertices, these two are the vertices' corners and stars. */
  siac_lists of_element; /* the free vertices whose hats reach each element, some more than once */
  siac_lists support;    /* the elements that each vertex's hat reaches, ordered by centre */
} siac_hats;

/* The hats start as all zeros; release them after a failure too. */
siac_status siac_hats_find(const siac_elements* elements, const siac_vertices* vertices,
                           const siac_execution* execution, siac_hats* hats, siac_error* error);
void siac_hats_release(siac_hats* hats);

/* Whether one of the hats that an element lists before `end` reaches another element. So a loop
 * over the supports of its hats can take each neighbour once. */
static inline int siac_hats_met_before(const siac_hats* hats, int64_t element, const int32_t* end,
                                       int32_t other) {
  int met = 0;
  for (const int32_t* vertex = hats->of_element.items + hats->of_element.at[element];
       !met && vertex < end; ++vertex) {
    met = siac_lists_hold(&hats->of_element, other, *vertex);
  }
  return met;
}

#endif

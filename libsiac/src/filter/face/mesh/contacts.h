/* Which elements share each corner, edge and face. */
#ifndef SIAC_FACE_MESH_CONTACTS_H
#define SIAC_FACE_MESH_CONTACTS_H

#include "filter/face/mesh/cube.h"
#include "siac/execution.h"

/* Element e has a view of itself, and of each element with which it has a vertex in common, from
 * views[at[e]] on. A view's entity is the largest that the two share, and the other element is
 * turned as if it were the neighbour beyond that entity in a grid. The views are ordered by the
 * elements' centres, so that sums over them do not depend on the elements' numbers. */
typedef struct siac_contacts {
  int64_t* at;
  siac_element_view* views;
  int regular; /* 0, with no views, if an element is collapsed or meets another in two places */
} siac_contacts;

/* Release the contacts after a failure too. */
siac_status siac_contacts_find(const siac_unstructured* mesh, const siac_execution* execution,
                               siac_contacts* contacts, siac_error* error);
void siac_contacts_release(siac_contacts* contacts);

#define SIAC_FOR_EACH_CONTACT(view, contacts, element)                                             \
  for (const siac_element_view*(view) = (contacts).views + (contacts).at[element];                 \
       (view) < (contacts).views + (contacts).at[(element) + 1]; ++(view))

/* Whether a point of the shared entity that is at t along one of the viewer's axes is at 1 - t
 * along the other element's. */
static inline int siac_runs_backwards(const siac_element_view* view, int axis) {
  return (siac_entity_place(view->entity, axis) != SIAC_BETWEEN) != view->axes[axis].flipped;
}

#endif

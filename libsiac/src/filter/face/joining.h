/* Making the elements' results continuous. While it is joined, a field holds its values at the
 * Lobatto nodes in place of its modes. */
#ifndef SIAC_FACE_JOINING_H
#define SIAC_FACE_JOINING_H

#include "filter/face/field.h"

/* Averages the nodes on each corner, edge and face that this element is the first to have, in all
 * the elements that share it. So threads may join different elements at once. */
void siac_join_shared_nodes(const siac_face_field* field, int64_t element);

/* Then gives the nodes on hanging corners, edges and faces their masters' values. The estimator
 * lends its scratch. */
void siac_join_hanging_nodes(const siac_face_field* field, const siac_axis_nodes* lobatto,
                             const siac_estimator* estimator);

#endif

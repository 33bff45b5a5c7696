/* An operator's lone nodes, packed again so that a vector spans neighbours.
 *
 * Near a wall every node has weights of its own. Along x, where nodes lie side by side in memory, a
 * few such nodes are mapped together as a panel. Its window is the union of theirs, and its sums
 * only add zeros to theirs. */
#ifndef SIAC_SEPARABLE_OPERATOR_PANELS_H
#define SIAC_SEPARABLE_OPERATOR_PANELS_H

#include "filter/separable/operator/operator.h"

/* Adds the panels to a built operator. Returns 0 if memory runs out. */
int siac_operator_add_panels(siac_operator* op);

#endif

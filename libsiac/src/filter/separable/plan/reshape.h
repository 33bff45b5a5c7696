/* Bending a jet towards its bounds, in one step.
 *
 * Scaling all of a jet's derivatives flattens a front, and fills a dip beside it, in every
 * direction at once. This changes the jet only where its function G (see reach.h) is out of bounds.
 */
#ifndef SIAC_SEPARABLE_PLAN_RESHAPE_H
#define SIAC_SEPARABLE_PLAN_RESHAPE_H

#include "filter/separable/plan/reach.h"

/* `room` is how far G may go from the jet's value. The jet moves by a fraction `strength` of the
 * step, and may still be out of bounds afterwards. */
void siac_reshape_jet(const siac_reach* reach, const siac_node_result* jet, siac_bounds room,
                      double strength);

#endif

/* Cutting one jet back to its bounds. */
#ifndef SIAC_SEPARABLE_PLAN_CUT_H
#define SIAC_SEPARABLE_PLAN_CUT_H

#include "filter/separable/engine/blend.h"

/* One side of a jet, as heights above its value or as depths below it. */
typedef struct siac_headroom {
  double reach;   /* see reach.h */
  double bound;   /* the tolerated one; infinite if that side is free */
  double end;     /* of the data's range */
  double plateau; /* the furthest level that a whole element keeps */
} siac_headroom;

/* Moves the jet's value and scales its derivatives, by a fraction `strength` of what it takes. */
void siac_cut_jet(const siac_node_result* jet, const int dofs[3], siac_headroom below,
                  siac_headroom above, double strength);

#endif

/* Cutting one jet back to its bounds. */
#ifndef SIAC_SEPARABLE_PLAN_CUT_H
#define SIAC_SEPARABLE_PLAN_CUT_H

#include "filter/separable/plan/reach.h"

typedef struct siac_jet_limits {
  siac_bounds tolerated; /* infinite on a side that is free */
  siac_bounds ends;      /* of the data's range */
  siac_bounds plateaus;  /* the furthest levels that a whole element keeps */
  double strength;       /* the fraction of what it takes that is done */
} siac_jet_limits;

/* `extremes` are those that siac_jet_reach() gives for the jet. */
void siac_cut_jet(const siac_reach* reach, const siac_node_result* jet, siac_bounds extremes,
                  const siac_jet_limits* limits);

#endif

/* The range of the data around breaks, found as it is asked for, for one thread. */
#ifndef SIAC_SEPARABLE_PLAN_NEARBY_H
#define SIAC_SEPARABLE_PLAN_NEARBY_H

#include "filter/separable/plan/extremes.h"

typedef struct siac_nearby {
  const siac_job* job;
  const siac_point_matrix* bases; /* [3]: where in an element to look */
  const siac_range* breaks;       /* [3] */
  siac_range elements[3];
  siac_range* around[3]; /* the elements within one of each break, on its side of any wall */
  const siac_loops* loops;
  double* scratch;
  /* For each break and then each element: whether it is known, and each component's range. */
  unsigned char* known;
  siac_bounds* bounds;
} siac_nearby;

/* Returns 0 if memory runs out. Release even after a failure. */
int siac_nearby_initialize(siac_nearby* nearby, const siac_job* job,
                           const siac_point_matrix bases[3], const siac_range breaks[3],
                           const siac_execution* serial);
void siac_nearby_release(siac_nearby* nearby);

/* Each component's range around a break. */
const siac_bounds* siac_nearby_bounds(const siac_nearby* nearby, const int64_t node[3]);

#endif

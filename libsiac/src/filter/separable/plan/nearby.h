/* The range of the data around breaks, found as it is asked for, by any threads at once. */
#ifndef SIAC_SEPARABLE_PLAN_NEARBY_H
#define SIAC_SEPARABLE_PLAN_NEARBY_H

#include "filter/separable/plan/extremes.h"

#include <stdatomic.h>

typedef struct siac_nearby {
  const siac_job* job;
  siac_point_matrix bases[3]; /* where in an element to look */
  siac_range elements[3];
  /* For each element and component: */
  atomic_uchar* states;
  siac_bounds* bounds;
} siac_nearby;

/* For all the job's breaks, looking at so many points along each axis of an element. Takes a zeroed
 * struct, and returns 0 if memory runs out. Release even after a failure. */
int siac_nearby_initialize(siac_nearby* nearby, const siac_job* job, const int points[3]);
void siac_nearby_release(siac_nearby* nearby);

/* Over the elements within one of the break, on its side of any wall. */
siac_bounds siac_nearby_bounds(const siac_nearby* nearby, const siac_loops* loops, int component,
                               const int64_t node[3]);

#endif

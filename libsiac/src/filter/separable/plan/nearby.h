/* The data around breaks, looked at as they are asked for, by any threads at once. */
#ifndef SIAC_SEPARABLE_PLAN_NEARBY_H
#define SIAC_SEPARABLE_PLAN_NEARBY_H

#include "filter/separable/plan/extremes.h"

#include <stdatomic.h>

typedef struct siac_nearby {
  const siac_job* job;
  siac_point_matrix bases[3]; /* where in an element to look */
  siac_input_array residuals;
  siac_range elements[3];
  /* For each element and component: */
  atomic_uchar* states;
  siac_bounds* bounds;
} siac_nearby;

/* For all the job's breaks, looking at so many points along each axis of an element. Takes a zeroed
 * struct, and returns 0 if memory runs out. Release even after a failure. */
int siac_nearby_initialize(siac_nearby* nearby, const siac_job* job, const int points[3]);
void siac_nearby_release(siac_nearby* nearby);

/* Over the elements within one of a break, on its side of any wall. */
typedef struct siac_nearby_data {
  siac_bounds range;
  double allowed; /* the largest of their allowances, which estimate their errors */
} siac_nearby_data;

siac_nearby_data siac_data_near(const siac_nearby* nearby, const siac_node_result* jet);

#endif

/* Where, on a Cartesian mesh, the kernel is trusted to be better than the face filter. */
#ifndef SIAC_ADAPTIVE_GRID_TRUST_H
#define SIAC_ADAPTIVE_GRID_TRUST_H

#include "filter/adaptive/grid_axes.h"
#include "filter/separable/plan/job.h"

/* The trust at the vertices of a box of elements. */
typedef struct siac_grid_trust {
  const siac_grid_axes* axes;
  siac_range vertices[3];
  double* values; /* the call's scratch; null if it is the same everywhere */
  int whole;      /* if that is 1, and not 0 */
} siac_grid_trust;

/* The job has been decided for those elements, and is null if there is no kernel. */
siac_status siac_grid_trust_find(siac_call* call, const siac_grid_axes* axes, const siac_job* job,
                                 const siac_range elements[3], siac_grid_trust* trust);

/* Whether any corner of an element has less than the whole trust, and whether any has some. */
enum { SIAC_SOME_DISTRUST = 1, SIAC_SOME_TRUST = 2 };
int siac_trust_in_element(const siac_grid_trust* trust, const int64_t element[3]);

#endif

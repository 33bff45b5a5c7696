/* One array on its way through a plan, and the passes that read its filtered field. */
#ifndef SIAC_SEPARABLE_PLAN_JOB_H
#define SIAC_SEPARABLE_PLAN_JOB_H

#include "filter/bounds.h"
#include "filter/separable/axis/position.h"
#include "filter/separable/engine/pass.h"
#include "filter/separable/plan/extents.h"

/* What Adaptive measures, as norms over an element. The last is the change that the wall treatment
 * on trial makes, with the doubt about it; away from walls it equals the first. */
enum { SIAC_CHANGE, SIAC_ALLOWED, SIAC_WALL_CHANGE };

typedef struct siac_element_residuals {
  siac_range elements[3];
  int components;
  int judged;     /* each component, and then their whole if they may be a vector */
  int kinds;      /* of the norms above: 2, or 3 with the walls' */
  double* values; /* [z][y][x][judged][kinds] */
} siac_element_residuals;

typedef struct siac_limiter siac_limiter;

typedef struct siac_job {
  const siac_plan* plan;
  siac_extents extents;
  siac_input_array input;
  /* Differences below this fraction of the data are rounding, theirs or the filter's. */
  double noise;
  const double* range; /* the caller's, or null */
  /* What siac_job_decide() adds. */
  siac_blend blend;                 /* Adaptive's, over the breaks; else without arrays */
  siac_element_residuals residuals; /* kept only for the limiter */
  siac_limiter* limiter;            /* null unless some jets lack the kernel */
  double* weights;                  /* the kernel's, as reported there: one for all components */
  double* trusts;                   /* the same by a stricter test, if the plan has a rival */
  siac_bounds* bounds;              /* for each component, if the plan keeps them in range */
} siac_job;

/* Checks the caller's data for these extents. Allocates nothing. */
siac_status siac_job_adopt(siac_job* job, const siac_plan* plan, siac_extents extents,
                           const siac_coefficients* data, siac_error* error);

/* Runs a pass whose maps read the filtered field, after putting the method's jets before them.
 * With no maps it gives the jets themselves. */
siac_status siac_job_run(const siac_job* job, siac_pass pass, const siac_execution* execution,
                         siac_error* error);

/* Stores the jets of some breaks, each in one place: [z][y][x][component][z dof][y dof][x dof]. */
siac_status siac_job_store_jets(const siac_job* job, const siac_range breaks[3], double* jets,
                                const siac_execution* execution, siac_error* error);

/* An interpolated weight above this is 1 but for rounding. */
#define SIAC_WHOLE_WEIGHT (1.0 - 1e-14)

/* The kernel's weight at a position along each axis. */
double siac_job_weight(const siac_job* job, const siac_position positions[3]);

/* The same for the job's trusts. */
double siac_job_trust(const siac_job* job, const siac_position positions[3]);

#endif

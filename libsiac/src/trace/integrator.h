/* One Runge-Kutta step through a velocity field. */
#ifndef SIAC_TRACE_INTEGRATOR_H
#define SIAC_TRACE_INTEGRATOR_H

#include "filter/field.h"
#include "siac/streamline.h"

/* One thread's view of the velocity. */
typedef struct siac_flow {
  const siac_grid* domain;
  const siac_streamline_options* options;
  int field_count;
  siac_evaluator* evaluators[3 * SIAC_MAX_REGIONS]; /* field_count for each region */
  double sign;                                      /* -1 going backward */
} siac_flow;

/* A point, with the velocity there and the size of its element. */
typedef struct siac_flow_sample {
  double point[3];
  double velocity[3];
  double element_size[3];
  /* On a mesh that is not a box. */
  siac_foothold foothold; /* its element is -1 at a seed */
  int blocked;            /* if a wall lies before the point; the foothold is then on it */
} siac_flow_sample;

static inline int siac_flow_walks(const siac_flow* flow) {
  return flow->evaluators[0]->field->methods->walk != NULL;
}

/* How many elements a vector at the sample spans. */
double siac_flow_in_elements(const siac_flow* flow, const siac_flow_sample* sample,
                             const double vector[3]);

/* Both return 0, or the siac_line_end that stops the line. */

/* Fills in the sample at its point. Beyond a wall, the velocity is that on the wall. */
int siac_flow_sample_at(const siac_flow* flow, siac_flow_sample* sample);

/* `error` gets the step's estimated error in elements, which is 0 for RK4. */
int siac_flow_step(const siac_flow* flow, const siac_flow_sample* from, double step,
                   siac_flow_sample* to, double* error);

#endif

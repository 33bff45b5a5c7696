/* The separable back end's field: the jets of its spline, stored for a region of elements. */
#ifndef SIAC_SEPARABLE_FIELD_FIELD_H
#define SIAC_SEPARABLE_FIELD_FIELD_H

#include "filter/field.h"
#include "filter/separable/plan/estimate.h"

typedef struct siac_spline_field {
  siac_field base;
  const siac_plan* plan;
  siac_range region[3];   /* in elements */
  siac_input_array nodes; /* the jets, or the coefficients if the plan has no jets */
  double* values;         /* the data of `nodes` */
  siac_job job;           /* for its weights and bounds: the data may be gone */
  siac_estimates estimates;
} siac_spline_field;

#endif

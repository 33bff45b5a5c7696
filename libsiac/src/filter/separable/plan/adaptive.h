/* Where the Adaptive method trusts the kernel. */
#ifndef SIAC_SEPARABLE_PLAN_ADAPTIVE_H
#define SIAC_SEPARABLE_PLAN_ADAPTIVE_H

#include "filter/separable/plan/extents.h"

/* An interpolated weight above this is 1 but for rounding. */
#define SIAC_WHOLE_WEIGHT (1.0 - 1e-14)

/* The kernel's weight at each of the extents' breaks. The caller frees them. */
siac_status siac_adaptive_weights(const siac_plan* plan, const siac_input_array* input,
                                  const siac_extents* extents, const siac_execution* execution,
                                  double** weights, siac_error* error);

#endif

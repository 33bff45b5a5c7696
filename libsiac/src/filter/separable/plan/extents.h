/* Which breaks and elements a box of samples depends on. */
#ifndef SIAC_SEPARABLE_PLAN_EXTENTS_H
#define SIAC_SEPARABLE_PLAN_EXTENTS_H

#include "filter/separable/engine/input.h"
#include "filter/separable/plan/plan.h"

/* What the field over some elements is made from. */
typedef struct siac_extents {
  siac_range breaks[3];    /* if the plan has jets */
  siac_range residuals[3]; /* the elements that decide the Adaptive weights there */
  siac_range elements[3];  /* the coefficients; not wrapped */
} siac_extents;

/* Checks a caller's box of samples, or of elements; null is the whole. */
siac_status siac_plan_sample_ranges(const siac_plan* plan, const siac_box* box,
                                    siac_range ranges[3], siac_error* error);
siac_status siac_plan_element_ranges(const siac_plan* plan, const siac_box* box,
                                     siac_range ranges[3], siac_error* error);

siac_extents siac_plan_extents(const siac_plan* plan, const siac_range samples[3]);
siac_extents siac_plan_region_extents(const siac_plan* plan, const siac_range region[3]);

/* Checks the caller's data, and that they hold the extents' elements. `adopted` gets a positive
 * `rounding`. */
siac_status siac_plan_adopt_data(const siac_plan* plan, const siac_coefficients* data,
                                 const siac_extents* extents, siac_coefficients* adopted,
                                 siac_input_array* input, siac_error* error);

#endif

/* Whether the SIAC method can be trusted on a grid, and on some data. */
#ifndef SIAC_ASSESS_H
#define SIAC_ASSESS_H

#include "siac/plan.h"

SIAC_BEGIN_DECLARATIONS

/* The most that the SIAC method, with the plan's kernel and wall treatment, multiplies noise in
 * Legendre coefficients by: the largest 1-norm of a sample's weights, which is found in a corner.
 */
SIAC_API siac_status siac_plan_gain(const siac_plan* plan, double* gain, siac_error* error);

/* Above this ratio of the first residual below to the second, the data are too coarse for the
 * kernel, and the SIAC method is likely to make them worse. */
#define SIAC_UNRESOLVED_RATIO 1.5

/* What the Adaptive method decides by, as L2 norms over a `region` of elements (null: all); those
 * of separate regions combine by hypot(). residuals[0] is how far the kernel moves the moments
 * that DG gets nearly right, and residuals[1] estimates the data's own error. Elements that a NaN
 * reaches are left out. Takes an Adaptive plan, and data as siac_field_create() does. */
SIAC_API siac_status siac_plan_residuals(const siac_plan* plan, const siac_coefficients* data,
                                         const siac_box* region, const siac_execution* execution,
                                         double residuals[2], siac_error* error);

SIAC_END_DECLARATIONS

#endif

/* Whether the SIAC method can be trusted on a grid, and on some data. */
#ifndef SIAC_ASSESS_H
#define SIAC_ASSESS_H

#include "siac/plan.h"

SIAC_BEGIN_DECLARATIONS

/* The most that the SIAC method, with the plan's kernel and wall treatment, multiplies noise in
 * Legendre coefficients by: the largest 1-norm of a sample's weights, which is found in a corner.
 */
SIAC_API siac_status siac_plan_gain(const siac_plan* plan, double* gain, siac_error* error);

/* What the Adaptive method decides by, as root mean squares over elements, in the data's units.
 * The layout of this struct is fixed for good. */
typedef struct siac_residuals {
  double kernel_change; /* how far the kernel moves the moments that DG gets nearly right */
  double data_error;    /* an estimate of the data's own error */
  int64_t unresolved;   /* non-zero if the first so exceeds the second that SIAC may do harm */
} siac_residuals;

/* Measures a `region` of elements (null: all); those that a NaN reaches count as zero. Takes an
 * Adaptive plan, and data as siac_field_create() does. */
SIAC_API siac_status siac_plan_residuals(const siac_plan* plan, const siac_coefficients* data,
                                         const siac_box* region, const siac_execution* execution,
                                         siac_residuals* residuals, siac_error* error);

/* Residuals cost more than the SIAC method itself, and come mostly from where the data are
 * roughest. This finds a box of some 15,000 elements there; a `region` (null: all) of up to 32,768
 * is returned whole. */
SIAC_API siac_status siac_plan_roughest_part(const siac_plan* plan, const siac_coefficients* data,
                                             const siac_box* region, siac_box* part,
                                             siac_error* error);

/* The largest finite magnitude among some numbers, to set those figures against. */
SIAC_API double siac_values_largest(const void* values, siac_type type, int64_t count);

SIAC_END_DECLARATIONS

#endif

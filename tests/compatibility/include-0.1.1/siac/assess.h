/* Whether the SIAC method can be trusted on a grid, and on some data. */
#ifndef SIAC_ASSESS_H
#define SIAC_ASSESS_H

#include "siac/plan.h"

SIAC_BEGIN_DECLARATIONS

/* Gives the most that the SIAC method, with the plan's kernel and wall treatment, multiplies
 * noise in Legendre coefficients by. That is the largest 1-norm of a sample's weights, which is
 * found in a corner.
 *
 * @param[in] plan The plan.
 * @param[out] gain Receives the factor. */
SIAC_API siac_status siac_plan_gain(const siac_plan* plan, double* gain, siac_error* error);

/* What a plan does to some data. The layout of this struct is fixed for good. */
typedef struct siac_assessment {
  /* The mean of the kernel's weight over the part of the region where the data vary, from 0 to 1.
   * The rest is left out, since every method returns a constant unchanged. 1 if nothing varies. */
  double kernel_fraction;
  /* The root mean square of the filtered field minus the data, over the region and summed over
   * components, in the data's units. Where the kernel is used, it estimates the data's error. */
  double input_error;
  /* The mean of the kernel's weight by that squared error; 1 if there is none. */
  double error_fraction;
  double volume;         /* of the region, less the elements that a NaN reaches */
  double varying_volume; /* of the part where the data vary */
} siac_assessment;

/* Filters a region, and reports on the result without storing it. To combine regions, average
 * `kernel_fraction` by `varying_volume`, the square of `input_error` by `volume`, and
 * `error_fraction` by the product of those two.
 *
 * @param[in] plan The plan.
 * @param[in] data The coefficients, as siac_field_create() takes them for the region.
 * @param[in] region A box of elements, or null for all.
 * @param[in] execution Threads and progress, or null for the defaults.
 * @param[out] assessment Receives the figures. */
SIAC_API siac_status siac_plan_assess(const siac_plan* plan, const siac_coefficients* data,
                                      const siac_box* region, const siac_execution* execution,
                                      siac_assessment* assessment, siac_error* error);

/* What the Adaptive method decides by, as root mean squares over elements, in the data's units.
 * The layout of this struct is fixed for good. */
typedef struct siac_residuals {
  double kernel_change; /* how far the kernel moves the moments that DG gets nearly right */
  double data_error;    /* an estimate of the data's own error */
  int64_t unresolved;   /* non-zero if the first so exceeds the second that SIAC may do harm */
} siac_residuals;

/* Measures the residuals over a region. Elements that a NaN reaches count as zero.
 *
 * @param[in] plan A plan made with SIAC_METHOD_ADAPTIVE.
 * @param[in] data The coefficients, as siac_field_create() takes them for the region.
 * @param[in] region A box of elements, or null for all.
 * @param[in] execution Threads and progress, or null for the defaults.
 * @param[out] residuals Receives the figures. */
SIAC_API siac_status siac_plan_residuals(const siac_plan* plan, const siac_coefficients* data,
                                         const siac_box* region, const siac_execution* execution,
                                         siac_residuals* residuals, siac_error* error);

/* Finds a box of some 15,000 elements where the data are roughest. Residuals cost more than the
 * SIAC method itself, and come mostly from there. A region of up to 32,768 elements is returned
 * whole.
 *
 * @param[in] plan The plan.
 * @param[in] data The coefficients, as siac_field_create() takes them for the region.
 * @param[in] region A box of elements, or null for all.
 * @param[out] part Receives the box of elements. */
SIAC_API siac_status siac_plan_roughest_part(const siac_plan* plan, const siac_coefficients* data,
                                             const siac_box* region, siac_box* part,
                                             siac_error* error);

/* Returns the largest finite magnitude among some numbers, to set those figures against.
 *
 * @param[in] values [count], or null to get 0.
 * @param[in] type Their type.
 * @param[in] count Their number. */
SIAC_API double siac_values_largest(const void* values, siac_type type, int64_t count);

SIAC_END_DECLARATIONS

#endif

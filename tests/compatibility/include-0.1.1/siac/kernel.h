/* B-splines, and the SIAC kernels made of them.
 *
 * The kernel of `count` B-splines psi of one order, with shift s, is
 *     K(x) = sum over g < count of c_g psi(x - x_g),    x_g = g - (count - 1) / 2 + s,
 * where the weights c_g make convolution with K reproduce polynomials of degree below `count`
 * (Ji, van Slingerland, Ryan and Vuik, Math. Comp. 83 (2014), (4.6) to (4.8)). */
#ifndef SIAC_KERNEL_H
#define SIAC_KERNEL_H

#include "siac/status.h"

#include <stdint.h>

SIAC_BEGIN_DECLARATIONS

#define SIAC_MAX_SPLINE_COUNT 64
#define SIAC_MAX_SPLINE_ORDER 32

/* Computes a kernel's weights c_g.
 *
 * @param[in] count The number of B-splines, from 1 to SIAC_MAX_SPLINE_COUNT.
 * @param[in] order Their order, from 1 to SIAC_MAX_SPLINE_ORDER.
 * @param[in] shift The shift s, in knot spacings.
 * @param[out] weights [count]. */
SIAC_API siac_status siac_kernel_weights(int count, int order, double shift, double* weights,
                                         siac_error* error);

/* Evaluates K. With a count of 1 and no shift, K is the central B-spline.
 *
 * @param[in] count The number of B-splines, from 1 to SIAC_MAX_SPLINE_COUNT.
 * @param[in] order Their order, from 1 to SIAC_MAX_SPLINE_ORDER.
 * @param[in] shift The shift s, in knot spacings.
 * @param[in] point_count The number of points.
 * @param[in] points [point_count], in knot spacings.
 * @param[out] values [point_count]. */
SIAC_API siac_status siac_kernel_evaluate(int count, int order, double shift, int64_t point_count,
                                          const double* points, double* values, siac_error* error);

SIAC_END_DECLARATIONS

#endif

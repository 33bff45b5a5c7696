/* Rows that integrate a kernel against the data. They add to a row as filtering.h describes. */
#ifndef SIAC_SEPARABLE_AXIS_CONVOLUTION_H
#define SIAC_SEPARABLE_AXIS_CONVOLUTION_H

#include "filter/separable/axis/kernel.h"
#include "filter/separable/axis/place.h"
#include "filter/separable/axis/row.h"

/* The data themselves. */
void siac_add_unfiltered(siac_row* row, siac_place place, int derivative, siac_wide factor);

/* The kernel of `count` B-splines, shifted just enough to stay between the walls. */
void siac_add_convolution(siac_row* row, const siac_axis_kernel* kernel, int count,
                          siac_place place, int derivative, siac_wide factor);

#endif

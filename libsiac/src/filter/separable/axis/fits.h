/* Rows that fit one polynomial to the data in a window. They add to a row as filtering.h
 * describes. */
#ifndef SIAC_SEPARABLE_AXIS_FITS_H
#define SIAC_SEPARABLE_AXIS_FITS_H

#include "filter/separable/axis/kernel.h"
#include "filter/separable/axis/place.h"
#include "filter/separable/axis/row.h"

/* Solves the fits that the wall treatment needs. Release even after a failure. */
siac_status siac_prepare_fits(siac_axis_kernel* kernel, siac_error* error);
void siac_release_fits(siac_axis_kernel* kernel);

void siac_add_stable_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                         int derivative, siac_wide factor);

/* With too few elements between the walls, these two are Stable. The second is Low Moments with a
 * term and an element more, or fewer if there is no other. It shows how far off the first is. */
void siac_add_low_moments_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                              int derivative, siac_wide factor);
void siac_add_second_opinion(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                             int derivative, siac_wide factor);

void siac_add_cell_average_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                               int derivative, siac_wide factor);
void siac_add_compact_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                          int derivative, siac_wide factor);

#endif

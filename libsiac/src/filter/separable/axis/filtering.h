/* The filters along one axis, as rows on Legendre coefficients. Lengths are in elements.
 *
 * Each siac_add_* function adds `factor` times a derivative of the filtered field at a place. */
#ifndef SIAC_SEPARABLE_AXIS_FILTERING_H
#define SIAC_SEPARABLE_AXIS_FILTERING_H

#include "filter/separable/axis/kernel.h"
#include "filter/separable/axis/place.h"
#include "filter/separable/axis/row.h"

typedef enum siac_jet_kind {
  SIAC_JET_KERNEL, /* with its wall treatment */
  SIAC_JET_COMPACT,
  /* The kernel, with these fits at walls whatever its own treatment; see fits.h. */
  SIAC_JET_LOW_MOMENTS,
  SIAC_JET_SECOND_OPINION
} siac_jet_kind;

/* Entry `order` of the jet at a break. */
void siac_add_jet(siac_row* row, const siac_axis_kernel* kernel, siac_jet_kind kind,
                  siac_place place, int order, siac_wide factor);

/* The SIAC method anywhere, up to the second derivative; the mean of both sides at a jump. */
void siac_add_filtered(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                       int derivative, siac_wide factor);

#endif

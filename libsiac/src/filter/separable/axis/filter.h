/* The filters along one axis, as rows on Legendre coefficients. Lengths are in elements.
 *
 * Each siac_add_* function adds `factor` times a derivative of the filtered field at a place. */
#ifndef SIAC_SEPARABLE_AXIS_FILTER_H
#define SIAC_SEPARABLE_AXIS_FILTER_H

#include "filter/separable/axis/place.h"
#include "filter/separable/axis/row.h"
#include "math/spline.h"
#include "siac/plan.h"

enum { SIAC_MAX_GAUSS_POINTS = 32 };

typedef struct siac_filter {
  int degree;
  siac_boundary boundary;
  int spline_count;
  int spline_order;
  double scale;
  double radius; /* half the symmetric kernel's width */
  siac_spline symmetric;
  /* Exact for a mode times a B-spline or times a polynomial of degree 2k + 1; on [0, 1]. */
  int gauss_count;
  siac_wide gauss_nodes[SIAC_MAX_GAUSS_POINTS];
  siac_wide gauss_weights[SIAC_MAX_GAUSS_POINTS];
  /* For each window of 2 to k + 2 elements: the Stable fit's coefficients for each datum. */
  siac_wide* stable_fits[SIAC_MAX_DEGREE + 3];
} siac_filter;

/* Release even after a failure. */
siac_status siac_filter_initialize(siac_filter* filter, int degree,
                                   const siac_plan_options* options, siac_error* error);
void siac_filter_release(siac_filter* filter);

/* The fewest elements between two walls. */
int64_t siac_filter_minimum_elements(const siac_filter* filter);

/* No row reaches further from its place, in elements. */
int siac_filter_reach(const siac_filter* filter);

/* Whether the SIAC method's result is the spline that its jets define. */
int siac_filter_is_spline(const siac_filter* filter, int has_walls);

/* Entry `order` of the jet at a break, for SIAC_METHOD_SIAC or SIAC_METHOD_COMPACT. */
void siac_add_jet(siac_row* row, const siac_filter* filter, siac_method method, siac_place place,
                  int order, siac_wide factor);

/* The SIAC method anywhere, up to the second derivative; the mean of both sides at a jump. */
void siac_add_filtered(siac_row* row, const siac_filter* filter, siac_place place, int derivative,
                       siac_wide factor);

/* convolution.c */

/* The data themselves. */
void siac_add_unfiltered(siac_row* row, siac_place place, int derivative, siac_wide factor);

/* The kernel of `count` B-splines, shifted just enough to stay between the walls. */
void siac_add_convolution(siac_row* row, const siac_filter* filter, int count, siac_place place,
                          int derivative, siac_wide factor);

/* fits.c */

siac_status siac_prepare_stable_fits(siac_filter* filter, siac_error* error);
void siac_add_stable_fit(siac_row* row, const siac_filter* filter, siac_place place, int derivative,
                         siac_wide factor);
void siac_add_cell_average_fit(siac_row* row, const siac_filter* filter, siac_place place,
                               int derivative, siac_wide factor);
void siac_add_compact_fit(siac_row* row, const siac_filter* filter, siac_place place,
                          int derivative, siac_wide factor);

#endif

/* Sums of B-splines with unit knot spacing. */
#ifndef SIAC_MATH_SPLINE_H
#define SIAC_MATH_SPLINE_H

#include "math/legendre.h"
#include "siac/kernel.h"

/* The position-dependent kernel has twice the B-splines, and each derivative adds one. */
enum { SIAC_MAX_SPLINE_TERMS = 2 * SIAC_MAX_SPLINE_COUNT + SIAC_MAX_SPLINE_ORDER };

/* Term g spans knots g to g + order. Order 0 stands for a Dirac delta at each knot. */
typedef struct siac_spline {
  int count;
  int order;
  siac_wide weight[SIAC_MAX_SPLINE_TERMS];
} siac_spline;

/* The value at t in [0, 1] past the given knot. */
siac_wide siac_spline_value(const siac_spline* spline, int knot, siac_wide t);

/* Replaces the spline by its derivative, which has the same knots. */
void siac_spline_differentiate(siac_spline* spline);

/* The spline whose integral against any polynomial of degree below `count` is that polynomial's
 * given derivative at x, measured from the spline's middle. */
void siac_spline_reproducing(int count, int order, siac_wide x, int derivative,
                             siac_spline* spline);

#endif

/* The kernel and the wall treatment along one axis. Lengths are in elements. */
#ifndef SIAC_SEPARABLE_AXIS_KERNEL_H
#define SIAC_SEPARABLE_AXIS_KERNEL_H

#include "filter/separable/axis/place.h"
#include "math/basis.h"
#include "math/spline.h"
#include "siac/plan.h"

enum { SIAC_KERNEL_GAUSS_POINTS = 32 };

/* A polynomial of `terms` terms, fitted by least squares to the first `modes` Legendre coefficients
 * of `width` elements. */
typedef struct siac_fit {
  int terms;
  int width;
  int modes;
  double* solutions; /* [width][modes][terms]: the polynomial for a unit in each coefficient */
} siac_fit;

typedef struct siac_axis_kernel {
  int degree;
  siac_boundary boundary; /* Stable, where the options say Auto */
  int checks_walls;       /* whether Adaptive must judge a wall treatment other than Stable */
  int spline_count;
  int spline_order;
  double scale;
  double radius; /* half the symmetric kernel's width */
  siac_spline symmetric;
  /* Exact for a mode times a B-spline or times a polynomial of degree 2k + 1; on [0, 1]. */
  int gauss_count;
  siac_wide gauss_nodes[SIAC_KERNEL_GAUSS_POINTS];
  siac_wide gauss_weights[SIAC_KERNEL_GAUSS_POINTS];
  siac_fit stable[SIAC_MAX_DEGREE + 3]; /* for each width from 2 to k + 2 */
  /* Low Moments between the same fit with one term and one element fewer, and one more. */
  siac_fit low_moments[3];
} siac_axis_kernel;

/* Leaves the fits to siac_prepare_fits(). */
void siac_axis_kernel_initialize(siac_axis_kernel* kernel, int degree,
                                 const siac_plan_options* options);

/* The papers' wall treatments shift the kernel. The others choose jets. */
static inline int siac_axis_kernel_shifts(const siac_axis_kernel* kernel) {
  return kernel->boundary == SIAC_BOUNDARY_POSITION_DEPENDENT ||
         kernel->boundary == SIAC_BOUNDARY_ONE_SIDED;
}

/* Position Dependent's B-splines at a wall: 4k + 1 where the symmetric kernel has 2k + 1. */
static inline int siac_wall_spline_count(const siac_axis_kernel* kernel) {
  return 2 * kernel->spline_count - 1;
}

/* The width over which Position Dependent passes from the wall kernel to the symmetric one. */
static inline double siac_transition_width(const siac_axis_kernel* kernel) {
  return 2 * kernel->scale;
}

static inline int siac_low_moments_width(const siac_axis_kernel* kernel) {
  return kernel->degree < 2 ? 2 * kernel->degree + 2 : 7;
}

/* Whether the symmetric kernel lies between the walls at a place. */
static inline int siac_kernel_fits(const siac_axis_kernel* kernel, siac_place place) {
  return place.x >= place.lower_wall + kernel->radius &&
         place.x <= place.upper_wall - kernel->radius;
}

/* The fewest elements between two walls. */
int64_t siac_axis_kernel_minimum_elements(const siac_axis_kernel* kernel);

/* No row reaches further from its place, in elements. */
int siac_axis_kernel_reach(const siac_axis_kernel* kernel);

/* Whether the SIAC method's result is the spline that its jets define. */
int siac_axis_kernel_is_spline(const siac_axis_kernel* kernel, int has_walls);

#endif

/* Which kernel or fit serves a place, by method and wall treatment. */
#include "filter/separable/axis/filtering.h"

#include "filter/separable/axis/convolution.h"
#include "filter/separable/axis/fits.h"
#include "math/hermite.h"

#include <math.h>

static siac_wide binomial(int n, int k) {
  siac_wide value = 1;
  for (int i = 0; i < k; ++i) {
    value = value * (n - i) / (i + 1);
  }
  return value;
}

/* A derivative of the polynomial of the given odd degree that rises from 0 to 1 on [0, 1] as
 * flatly as it can, from its Bernstein coefficients 0, ..., 0, 1, ..., 1. */
static siac_wide smooth_step(int degree, siac_wide t, int derivative) {
  siac_wide bernstein[2 * SIAC_MAX_DEGREE + 4] = {0};
  for (int i = degree / 2 + 1; i <= degree; ++i) {
    bernstein[i] = 1;
  }
  for (int level = 0; level < degree; ++level) {
    for (int i = 0; i < degree - level; ++i) {
      const siac_wide rise = bernstein[i + 1] - bernstein[i];
      bernstein[i] = level < derivative ? (degree - level) * rise : bernstein[i] + t * rise;
    }
  }
  return bernstein[0];
}

/* Ji et al. (2014), (5.4): theta K^(2k+1) + (1 - theta) K^(4k+1), by Leibniz's rule. */
static void add_position_dependent(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                                   int derivative, siac_wide factor) {
  const double from_lower = place.x - place.lower_wall;
  const double from_upper = place.upper_wall - place.x;
  const siac_wide t =
      (fmin(from_lower, from_upper) - kernel->radius) / siac_transition_width(kernel);
  if (t <= 0 || t >= 1) {
    siac_add_convolution(row, kernel,
                         t <= 0 ? siac_wall_spline_count(kernel) : kernel->spline_count, place,
                         derivative, factor);
    return;
  }
  const siac_wide slope = (from_lower < from_upper ? 1 : -1) / siac_transition_width(kernel);
  for (int d = 0; d <= derivative; ++d) {
    const siac_wide theta = smooth_step(2 * kernel->degree + 3, t, d) * powl(slope, d);
    const siac_wide term = factor * binomial(derivative, d);
    siac_add_convolution(row, kernel, kernel->spline_count, place, derivative - d, term * theta);
    siac_add_convolution(row, kernel, siac_wall_spline_count(kernel), place, derivative - d,
                         term * ((d == 0) - theta));
  }
}

typedef void (*row_function)(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                             int derivative, siac_wide factor);

static void add_both_sides(row_function add, siac_row* row, const siac_axis_kernel* kernel,
                           siac_place place, int derivative, siac_wide factor) {
  place.side = SIAC_ABOVE;
  add(row, kernel, place, derivative, derivative > 0 ? factor / 2 : factor);
  if (derivative > 0) {
    place.side = SIAC_BELOW;
    add(row, kernel, place, derivative, factor / 2);
  }
}

/* For a place where the kernel fits. */
static void add_symmetric(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                          int derivative, siac_wide factor) {
  place.side = place.x == place.lower_wall + kernel->radius   ? SIAC_ABOVE
               : place.x == place.upper_wall - kernel->radius ? SIAC_BELOW
                                                              : place.side;
  place.lower_wall = -SIAC_NO_WALL;
  place.upper_wall = SIAC_NO_WALL;
  siac_add_convolution(row, kernel, kernel->spline_count, place, derivative, factor);
}

static void add_shifted(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                        int derivative, siac_wide factor) {
  siac_add_convolution(row, kernel, kernel->spline_count, place, derivative, factor);
}

/* The kernel, or what stands in for it at this very place. */
static row_function pointwise(const siac_axis_kernel* kernel, siac_jet_kind kind,
                              siac_place place) {
  static const row_function AT_WALLS[] = {[SIAC_BOUNDARY_STABLE] = siac_add_stable_fit,
                                          [SIAC_BOUNDARY_CELL_AVERAGE] = siac_add_cell_average_fit,
                                          [SIAC_BOUNDARY_POSITION_DEPENDENT] =
                                              add_position_dependent,
                                          [SIAC_BOUNDARY_ONE_SIDED] = add_shifted,
                                          [SIAC_BOUNDARY_LOW_MOMENTS] = siac_add_low_moments_fit};
  const int fits = siac_kernel_fits(kernel, place);
  if (kind == SIAC_JET_KERNEL) {
    return fits && !siac_axis_kernel_shifts(kernel) ? add_symmetric : AT_WALLS[kernel->boundary];
  }
  if (fits) {
    return add_symmetric;
  }
  return kind == SIAC_JET_LOW_MOMENTS ? siac_add_low_moments_fit : siac_add_second_opinion;
}

void siac_add_jet(siac_row* row, const siac_axis_kernel* kernel, siac_jet_kind kind,
                  siac_place place, int order, siac_wide factor) {
  for (int j = 2; j <= order; ++j) {
    factor /= j;
  }
  if (kind == SIAC_JET_COMPACT) {
    siac_add_compact_fit(row, kernel, place, order, factor);
  } else if (order < kernel->spline_order && !siac_axis_kernel_shifts(kernel)) {
    pointwise(kernel, kind, place)(row, kernel, place, order, factor);
  } else {
    add_both_sides(pointwise(kernel, kind, place), row, kernel, place, order, factor);
  }
}

/* The breaks around a place in a wall zone. Whatever the kernel's radius, the zone ends in a
 * break, which takes the place of any other within a quarter of an element. */
static siac_interval wall_zone_breaks(const siac_axis_kernel* kernel, siac_place place) {
  siac_interval breaks = siac_breaks_around(place, kernel->degree);
  const double lower_end = place.lower_wall + kernel->radius;
  const double upper_end = place.upper_wall - kernel->radius;
  if (lower_end > upper_end) {
    return breaks;
  }
  if (siac_place_is_below(place, lower_end)) {
    if (breaks.lower > lower_end - 0.25) {
      breaks.lower = fmax(breaks.lower - 1, place.lower_wall);
    }
    breaks.upper = breaks.upper > lower_end - 0.25 ? lower_end : breaks.upper;
  } else {
    if (breaks.upper < upper_end + 0.25) {
      breaks.upper = fmin(breaks.upper + 1, place.upper_wall);
    }
    breaks.lower = breaks.lower < upper_end + 0.25 ? upper_end : breaks.lower;
  }
  return breaks;
}

static void add_one_side(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                         int derivative, siac_wide factor) {
  if (siac_axis_kernel_shifts(kernel) ||
      (!siac_place_is_below(place, place.lower_wall + kernel->radius) &&
       siac_place_is_below(place, place.upper_wall - kernel->radius))) {
    pointwise(kernel, SIAC_JET_KERNEL, place)(row, kernel, place, derivative, factor);
    return;
  }
  const int orders = kernel->degree + 1;
  const siac_interval breaks = wall_zone_breaks(kernel, place);
  const double length = breaks.upper - breaks.lower;
  double hermite[SIAC_DERIVATIVES * 2 * SIAC_MAX_MODES];
  siac_hermite_weights(kernel->degree, derivative, (place.x - breaks.lower) / length, length,
                       hermite, 2 * orders);
  const double* weights = hermite + derivative * 2 * orders;
  for (int i = 0; i < 2 * orders; ++i) {
    if (weights[i] != 0.0) {
      siac_add_jet(row, kernel, SIAC_JET_KERNEL,
                   siac_place_at(place, i < orders ? breaks.lower : breaks.upper), i % orders,
                   factor * weights[i]);
    }
  }
}

void siac_add_filtered(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                       int derivative, siac_wide factor) {
  add_both_sides(add_one_side, row, kernel, place, derivative, factor);
}

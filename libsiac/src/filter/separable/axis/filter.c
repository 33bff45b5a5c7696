/* Which kernel or fit serves a place, by method and wall treatment. */
#include "filter/separable/axis/filter.h"

#include "base/integers.h"
#include "math/hermite.h"

#include <math.h>
#include <stdlib.h>

siac_status siac_filter_initialize(siac_filter* filter, int degree,
                                   const siac_plan_options* options, siac_error* error) {
  *filter = (siac_filter){
      .degree = degree,
      .boundary = options->boundary,
      .spline_count = options->spline_count > 0 ? options->spline_count : 2 * degree + 1,
      .spline_order = options->spline_order > 0 ? options->spline_order : degree + 1,
      .scale = options->kernel_scale};
  filter->radius = filter->scale * (filter->spline_count - 1 + filter->spline_order) / 2;
  siac_spline_reproducing(filter->spline_count, filter->spline_order, 0, 0, &filter->symmetric);
  filter->gauss_count = (degree + (int)siac_max(filter->spline_order - 1, 2 * degree + 1)) / 2 + 1;
  siac_gauss_rule(filter->gauss_count, filter->gauss_nodes, filter->gauss_weights);
  for (int q = 0; q < filter->gauss_count; ++q) {
    filter->gauss_nodes[q] = (filter->gauss_nodes[q] + 1) / 2;
    filter->gauss_weights[q] /= 2;
  }
  return filter->boundary == SIAC_BOUNDARY_STABLE ? siac_prepare_stable_fits(filter, error)
                                                  : SIAC_OK;
}

void siac_filter_release(siac_filter* filter) {
  for (size_t i = 0; i < sizeof filter->stable_fits / sizeof *filter->stable_fits; ++i) {
    free(filter->stable_fits[i]);
  }
}

/* The papers' treatments shift the kernel. Ours choose jets. */
static int shifts_kernel(const siac_filter* filter) {
  return filter->boundary == SIAC_BOUNDARY_POSITION_DEPENDENT ||
         filter->boundary == SIAC_BOUNDARY_ONE_SIDED;
}

/* 4k + 1 where the symmetric kernel has 2k + 1. */
static int wall_spline_count(const siac_filter* filter) {
  return 2 * filter->spline_count - 1;
}

/* The width over which Position Dependent passes from the wall kernel to the symmetric one. */
static double transition_width(const siac_filter* filter) {
  return 2 * filter->scale;
}

int64_t siac_filter_minimum_elements(const siac_filter* filter) {
  double width = filter->boundary == SIAC_BOUNDARY_STABLE ? 1 : 3 * filter->degree + 1;
  if (filter->boundary == SIAC_BOUNDARY_ONE_SIDED) {
    width = 2 * filter->radius;
  } else if (filter->boundary == SIAC_BOUNDARY_POSITION_DEPENDENT) {
    width = fmax(filter->scale * (wall_spline_count(filter) - 1 + filter->spline_order),
                 2 * (filter->radius + transition_width(filter)));
  }
  return (int64_t)ceil(width * (1 - 1e-14));
}

int siac_filter_reach(const siac_filter* filter) {
  return (int)siac_max(siac_filter_minimum_elements(filter),
                       siac_max((int64_t)ceil(filter->radius), filter->degree + 2)) +
         3;
}

int siac_filter_is_spline(const siac_filter* filter, int has_walls) {
  return filter->spline_count == 2 * filter->degree + 1 &&
         filter->spline_order == filter->degree + 1 && filter->scale == 1.0 &&
         !(has_walls && shifts_kernel(filter));
}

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
static void add_position_dependent(siac_row* row, const siac_filter* filter, siac_place place,
                                   int derivative, siac_wide factor) {
  const double from_lower = place.x - place.lower_wall;
  const double from_upper = place.upper_wall - place.x;
  const siac_wide t = (fmin(from_lower, from_upper) - filter->radius) / transition_width(filter);
  if (t <= 0 || t >= 1) {
    siac_add_convolution(row, filter, t <= 0 ? wall_spline_count(filter) : filter->spline_count,
                         place, derivative, factor);
    return;
  }
  const siac_wide slope = (from_lower < from_upper ? 1 : -1) / transition_width(filter);
  for (int d = 0; d <= derivative; ++d) {
    const siac_wide theta = smooth_step(2 * filter->degree + 3, t, d) * powl(slope, d);
    const siac_wide share = factor * binomial(derivative, d);
    siac_add_convolution(row, filter, filter->spline_count, place, derivative - d, share * theta);
    siac_add_convolution(row, filter, wall_spline_count(filter), place, derivative - d,
                         share * ((d == 0) - theta));
  }
}

static int kernel_fits(const siac_filter* filter, siac_place place) {
  return place.x >= place.lower_wall + filter->radius &&
         place.x <= place.upper_wall - filter->radius;
}

typedef void (*row_function)(siac_row* row, const siac_filter* filter, siac_place place,
                             int derivative, siac_wide factor);

static void add_both_sides(row_function add, siac_row* row, const siac_filter* filter,
                           siac_place place, int derivative, siac_wide factor) {
  place.side = SIAC_ABOVE;
  add(row, filter, place, derivative, derivative > 0 ? factor / 2 : factor);
  if (derivative > 0) {
    place.side = SIAC_BELOW;
    add(row, filter, place, derivative, factor / 2);
  }
}

/* The kernel, or what stands in for it at this very place. */
static void add_pointwise(siac_row* row, const siac_filter* filter, siac_place place,
                          int derivative, siac_wide factor) {
  if (filter->boundary == SIAC_BOUNDARY_POSITION_DEPENDENT) {
    add_position_dependent(row, filter, place, derivative, factor);
  } else if (filter->boundary == SIAC_BOUNDARY_ONE_SIDED) {
    siac_add_convolution(row, filter, filter->spline_count, place, derivative, factor);
  } else if (kernel_fits(filter, place)) {
    place.side = place.x == place.lower_wall + filter->radius   ? SIAC_ABOVE
                 : place.x == place.upper_wall - filter->radius ? SIAC_BELOW
                                                                : place.side;
    place.lower_wall = -SIAC_NO_WALL;
    place.upper_wall = SIAC_NO_WALL;
    siac_add_convolution(row, filter, filter->spline_count, place, derivative, factor);
  } else if (filter->boundary == SIAC_BOUNDARY_STABLE) {
    siac_add_stable_fit(row, filter, place, derivative, factor);
  } else {
    siac_add_cell_average_fit(row, filter, place, derivative, factor);
  }
}

void siac_add_jet(siac_row* row, const siac_filter* filter, siac_method method, siac_place place,
                  int order, siac_wide factor) {
  for (int j = 2; j <= order; ++j) {
    factor /= j;
  }
  if (method == SIAC_METHOD_COMPACT) {
    siac_add_compact_fit(row, filter, place, order, factor);
  } else if (order < filter->spline_order && !shifts_kernel(filter)) {
    add_pointwise(row, filter, place, order, factor);
  } else {
    add_both_sides(add_pointwise, row, filter, place, order, factor);
  }
}

/* The breaks around a place in a wall zone. Whatever the kernel's radius, the zone ends in a
 * break, which takes the place of any other within a quarter of an element. */
static siac_interval wall_zone_breaks(const siac_filter* filter, siac_place place) {
  siac_interval breaks = siac_breaks_around(place, filter->degree);
  const double lower_end = place.lower_wall + filter->radius;
  const double upper_end = place.upper_wall - filter->radius;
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

static void add_one_side(siac_row* row, const siac_filter* filter, siac_place place, int derivative,
                         siac_wide factor) {
  if (shifts_kernel(filter) || (!siac_place_is_below(place, place.lower_wall + filter->radius) &&
                                siac_place_is_below(place, place.upper_wall - filter->radius))) {
    add_pointwise(row, filter, place, derivative, factor);
    return;
  }
  const int orders = filter->degree + 1;
  const siac_interval breaks = wall_zone_breaks(filter, place);
  const double length = breaks.upper - breaks.lower;
  double hermite[SIAC_DERIVATIVES * 2 * SIAC_MAX_MODES];
  siac_hermite_weights(filter->degree, derivative, (place.x - breaks.lower) / length, length,
                       hermite, 2 * orders);
  const double* weights = hermite + derivative * 2 * orders;
  for (int i = 0; i < 2 * orders; ++i) {
    if (weights[i] != 0.0) {
      siac_add_jet(row, filter, SIAC_METHOD_SIAC,
                   siac_place_at(place, i < orders ? breaks.lower : breaks.upper), i % orders,
                   factor * weights[i]);
    }
  }
}

void siac_add_filtered(siac_row* row, const siac_filter* filter, siac_place place, int derivative,
                       siac_wide factor) {
  add_both_sides(add_one_side, row, filter, place, derivative, factor);
}

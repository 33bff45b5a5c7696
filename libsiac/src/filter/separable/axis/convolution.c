#include "filter/separable/axis/convolution.h"

#include <math.h>

/* Knots this near an edge are on it: a sliver of the next element would add nothing to the row
 * but width, and that element may lie beyond a wall. */
static const siac_wide ON_EDGE = 1e-13L;

static siac_wide snap_to_edge(siac_wide x) {
  const siac_wide edge = floorl(x + 0.5L);
  return fabsl(x - edge) <= ON_EDGE * (1 + fabsl(x)) ? edge : x;
}

void siac_add_unfiltered(siac_row* row, siac_place place, int derivative, siac_wide factor) {
  place = siac_place_inward(place);
  const double element = place.side == SIAC_ABOVE ? floor(place.x) : ceil(place.x) - 1;
  siac_wide modes[SIAC_MAX_MODES];
  siac_legendre(row->dofs - 1, derivative, 2 * ((siac_wide)place.x - element) - 1, modes);
  siac_wide* weights = siac_row_node(row, (int)element);
  for (int n = 0; n < row->dofs; ++n) {
    weights[n] += ldexpl(factor, derivative) * modes[n];
  }
}

/* Integrates the spline between one knot, at `from`, and the next. */
static void add_knot_span(siac_row* row, const siac_axis_kernel* kernel, const siac_spline* spline,
                          int knot, siac_wide from, siac_wide factor) {
  const siac_wide lower = snap_to_edge(from);
  const siac_wide upper = snap_to_edge(from + kernel->scale);
  for (int element = (int)floorl(lower); element < upper; ++element) {
    const siac_wide start = fmaxl(lower, element);
    const siac_wide length = fminl(upper, element + 1) - start;
    /* Across a whole element, modes above the spline's degree integrate to exactly zero. */
    const int modes = length == 1 && spline->order < row->dofs ? spline->order : row->dofs;
    siac_wide* weights = siac_row_node(row, element);
    for (int q = 0; q < kernel->gauss_count; ++q) {
      const siac_wide y = start + length * kernel->gauss_nodes[q];
      const siac_wide weight = factor * length * kernel->gauss_weights[q] / kernel->scale *
                               siac_spline_value(spline, knot, (y - from) / kernel->scale);
      siac_wide legendre[SIAC_MAX_MODES];
      siac_legendre(modes - 1, 0, 2 * (y - element) - 1, legendre);
      for (int n = 0; n < modes; ++n) {
        weights[n] += weight * legendre[n];
      }
    }
  }
}

void siac_add_convolution(siac_row* row, const siac_axis_kernel* kernel, int count,
                          siac_place place, int derivative, siac_wide factor) {
  const int spans = count - 1 + kernel->spline_order;
  const double radius = kernel->scale * spans / 2;
  const int at_lower_wall = siac_place_is_below(place, place.lower_wall + radius);
  const int at_upper_wall = !siac_place_is_below(place, place.upper_wall - radius);
  const siac_wide wide_radius = (siac_wide)kernel->scale * spans / 2;
  siac_spline spline;
  siac_wide middle = place.x;
  if (at_lower_wall || at_upper_wall) {
    /* The B-splines stand still, so the result is one polynomial and only the weights vary. */
    middle = at_lower_wall ? place.lower_wall + wide_radius : place.upper_wall - wide_radius;
    siac_spline_reproducing(count, kernel->spline_order, (place.x - middle) / kernel->scale,
                            derivative, &spline);
    factor /= powl(kernel->scale, derivative);
  } else {
    if (count == kernel->spline_count) {
      spline = kernel->symmetric;
    } else {
      siac_spline_reproducing(count, kernel->spline_order, 0, 0, &spline);
    }
    for (; derivative > 0 && spline.order > 0; --derivative) {
      siac_spline_differentiate(&spline);
      factor /= -kernel->scale;
    }
  }
  for (int knot = 0; knot <= spans; ++knot) {
    const siac_wide y = middle - wide_radius + (siac_wide)knot * kernel->scale;
    if (spline.order == 0) {
      /* The derivatives that the kernel could not take fall on the data. */
      siac_add_unfiltered(row, siac_place_at(place, (double)snap_to_edge(y)), derivative,
                          factor * spline.weight[knot]);
    } else if (knot < spans) {
      add_knot_span(row, kernel, &spline, knot, y, factor);
    }
  }
}

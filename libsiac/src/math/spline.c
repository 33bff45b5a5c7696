#include "math/spline.h"

siac_wide siac_spline_value(const siac_spline* spline, int knot, siac_wide t) {
  /* Cox-de Boor: piece[i] is the B-spline that began i knots back. */
  siac_wide piece[SIAC_MAX_SPLINE_ORDER] = {1};
  for (int degree = 1; degree < spline->order; ++degree) {
    for (int i = degree; i >= 0; --i) {
      const siac_wide falling = i > 0 ? (degree + 1 - i - t) * piece[i - 1] : 0;
      piece[i] = ((t + i) * piece[i] + falling) / degree;
    }
  }
  siac_wide sum = 0;
  for (int i = 0; i < spline->order; ++i) {
    if (knot - i >= 0 && knot - i < spline->count) {
      sum += spline->weight[knot - i] * piece[i];
    }
  }
  return sum;
}

void siac_spline_differentiate(siac_spline* spline) {
  spline->weight[spline->count] = 0;
  for (int g = spline->count; g > 0; --g) {
    spline->weight[g] -= spline->weight[g - 1];
  }
  ++spline->count;
  --spline->order;
}

/* Convolving a polynomial with a B-spline applies (sinh(D/2) / (D/2))^order, D = d/dx. This is
 * the series of the inverse, in powers of D^2, by J. C. P. Miller's recurrence. */
static void deconvolution_series(int order, int terms, siac_wide* inverse) {
  siac_wide forward[SIAC_MAX_SPLINE_TERMS] = {1};
  inverse[0] = 1;
  for (int n = 1; n < terms; ++n) {
    forward[n] = forward[n - 1] / (8 * n * (2 * n + 1));
    siac_wide sum = 0;
    for (int i = 1; i <= n; ++i) {
      sum += (i * (1 - order) - n) * forward[i] * inverse[n - i];
    }
    inverse[n] = sum / n;
  }
}

/* The derivatives at x of the Lagrange polynomial of one of the nodes 0 to count - 1. */
static void lagrange_derivatives(int count, int node, siac_wide x, siac_wide* derivatives) {
  derivatives[0] = 1;
  int degree = 0;
  for (int other = 0; other < count; ++other) {
    if (other == node) {
      continue;
    }
    const siac_wide slope = 1.0L / (node - other);
    derivatives[++degree] = 0;
    for (int d = degree; d >= 0; --d) {
      derivatives[d] =
          ((x - other) * derivatives[d] + (d > 0 ? d * derivatives[d - 1] : 0)) * slope;
    }
  }
}

/* A polynomial's moments against the B-splines are samples of its convolution with one of them.
 * Interpolating those and undoing the convolution needs no linear solve; the moment equations
 * themselves lose most digits from seven B-splines on. */
void siac_spline_reproducing(int count, int order, siac_wide x, int derivative,
                             siac_spline* spline) {
  siac_wide series[SIAC_MAX_SPLINE_TERMS] = {0};
  deconvolution_series(order, (count + 1) / 2, series);
  spline->count = count;
  spline->order = order;
  for (int g = 0; g < count; ++g) {
    siac_wide lagrange[SIAC_MAX_SPLINE_TERMS];
    lagrange_derivatives(count, g, x + (count - 1) / 2.0L, lagrange);
    siac_wide sum = 0;
    for (int n = 0; derivative + 2 * n < count; ++n) {
      sum += series[n] * lagrange[derivative + 2 * n];
    }
    spline->weight[g] = sum;
  }
}

#include "math/legendre.h"

#include <float.h>
#include <math.h>

enum { MAX_NEWTON_STEPS = 50 };
static const siac_wide PI = 3.141592653589793238462643383279502884L;

void siac_legendre(int degree, int derivative, siac_wide x, siac_wide* values) {
  /* The d-th derivatives are Gegenbauer polynomials, which start from (2d - 1)!! at n = d. */
  siac_wide current = 1;
  for (int d = 1; d <= derivative; ++d) {
    current *= 2 * d - 1;
  }
  siac_wide previous = 0;
  for (int n = 0; n <= degree; ++n) {
    if (n < derivative) {
      values[n] = 0;
      continue;
    }
    values[n] = current;
    const siac_wide next =
        ((2 * n + 1) * x * current - (n + derivative) * previous) / (n + 1 - derivative);
    previous = current;
    current = next;
  }
}

/* P_n(x) and P_n'(x), for |x| < 1. */
static void value_and_slope(int n, siac_wide x, siac_wide* value, siac_wide* slope) {
  siac_wide previous = 0;
  *value = 1;
  for (int i = 0; i < n; ++i) {
    const siac_wide next = ((2 * i + 1) * x * *value - i * previous) / (i + 1);
    previous = *value;
    *value = next;
  }
  *slope = n * (previous - x * *value) / (1 - x * x);
}

/* Newton's method on P_n, or on P_n' for an extremum. */
static siac_wide refine(int n, int extremum, siac_wide x) {
  for (int step = 0; step < MAX_NEWTON_STEPS; ++step) {
    siac_wide value = 0;
    siac_wide slope = 0;
    value_and_slope(n, x, &value, &slope);
    const siac_wide curvature = (2 * x * slope - n * (n + 1) * value) / (1 - x * x);
    const siac_wide change = extremum ? slope / curvature : value / slope;
    x -= change;
    if (fabsl(change) <= 4 * LDBL_EPSILON) {
      break;
    }
  }
  return x;
}

void siac_gauss_rule(int count, siac_wide* nodes, siac_wide* weights) {
  for (int i = 0; 2 * i < count; ++i) {
    const int mirror = count - 1 - i;
    const siac_wide x = i == mirror ? 0 : refine(count, 0, cosl(PI * (i + 0.75L) / (count + 0.5L)));
    nodes[i] = -x;
    nodes[mirror] = x;
    if (weights) {
      siac_wide value = 0;
      siac_wide slope = 0;
      value_and_slope(count, x, &value, &slope);
      weights[i] = weights[mirror] = 2 / ((1 - x * x) * slope * slope);
    }
  }
}

void siac_lobatto_nodes(int count, siac_wide* nodes) {
  const int degree = count - 1;
  nodes[0] = -1;
  nodes[degree] = 1;
  for (int i = 1; 2 * i <= degree; ++i) {
    const siac_wide x = 2 * i == degree ? 0 : refine(degree, 1, cosl(PI * i / degree));
    nodes[i] = -x;
    nodes[degree - i] = x;
  }
}

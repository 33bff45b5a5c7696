/* Hermite interpolation between two jets.
 *
 * A jet of order k holds f^(j) / j! for j = 0 to k. Two of them fix a polynomial of degree
 * 2k + 1. Inline, because evaluating a field spends much of its time here. */
#ifndef SIAC_MATH_HERMITE_H
#define SIAC_MATH_HERMITE_H

enum { SIAC_DERIVATIVES = 3 }; /* the value, the slope and the curvature */

/* Multiplies a function and its first `highest` derivatives by a linear factor. */
static inline void siac_times_linear(double* f, int highest, double value, double slope) {
  for (int d = highest; d > 0; --d) {
    f[d] = f[d] * value + d * f[d - 1] * slope;
  }
  f[0] *= value;
}

/* The weights of the jet at one end, at a fraction t of the signed distance `length` to the other:
 *     (t length)^j (1 - t)^(k+1) sum over i <= k - j of binomial(k + i, i) t^i.
 * Every term is positive, so nothing cancels at any degree. */
static inline __attribute__((always_inline)) void
siac_hermite_end(int order, int highest, double t, double length, double* weights, int stride) {
  double term[SIAC_DERIVATIVES] = {1.0, 0.0, 0.0};
  double sum[SIAC_DERIVATIVES] = {0.0, 0.0, 0.0};
  const double slope = 1.0 / length;
  for (int i = 0; i <= order; ++i) {
    siac_times_linear(term, highest, 1.0 - t, -slope);
  }
  double binomial = 1.0;
#pragma GCC unroll 4
  for (int i = 0; i <= order; ++i) {
    double weight[SIAC_DERIVATIVES] = {0.0};
    for (int d = 0; d <= highest; ++d) {
      weight[d] = sum[d] += binomial * term[d];
    }
    for (int j = 0; j < order - i; ++j) {
      siac_times_linear(weight, highest, t * length, 1.0);
    }
    for (int d = 0; d <= highest; ++d) {
      weights[d * stride + order - i] = weight[d];
    }
    siac_times_linear(term, highest, t, slope);
    binomial = binomial * (order + 1 + i) / (i + 1);
  }
}

/* For each derivative d up to `highest`, writes at weights + d * stride the 2 (order + 1) weights
 * of the lower and the upper jet, at a fraction t of an interval of the given length. */
static inline __attribute__((always_inline)) void
siac_hermite_weights(int order, int highest, double t, double length, double* weights, int stride) {
  siac_hermite_end(order, highest, t, length, weights, stride);
  siac_hermite_end(order, highest, 1.0 - t, -length, weights + order + 1, stride);
}

#endif

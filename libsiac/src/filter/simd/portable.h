/* A vector of two doubles, for the loops of every back end. */
#ifndef SIAC_FILTER_SIMD_PORTABLE_H
#define SIAC_FILTER_SIMD_PORTABLE_H

enum { LANES = 2 };
typedef double vector __attribute__((vector_size(LANES * sizeof(double))));

static inline vector splat(double value) {
  return (vector){value, value};
}

static inline vector multiply_add(vector a, vector b, vector c) {
  return a * b + c;
}

#endif

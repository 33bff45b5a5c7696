/* Vectors of two doubles, which the compiler maps to whatever every processor of the target has. */
#include <string.h>

enum { LANES = 2, MAX_LINES = 3, ACROSS_VECTORS = 2 };
typedef double vector __attribute__((vector_size(LANES * sizeof(double))));

static inline vector splat(double value) {
  return (vector){value, value};
}

static inline vector multiply_add(vector a, vector b, vector c) {
  return a * b + c;
}

static inline void store_past_cache(double* to, vector value) {
  memcpy(to, &value, sizeof value);
}

static void end_streaming(void) {}

#include "simd/loop_bodies.h"

const siac_loops* siac_portable_loops(void) {
  return &LOOPS;
}

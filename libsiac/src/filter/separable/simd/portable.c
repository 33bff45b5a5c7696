/* Vectors of two doubles, which the compiler maps to whatever every processor of the target has. */
#include "filter/simd/portable.h"

#include <stdint.h>
#include <string.h>

enum { REGISTERS = 16 };

/* Both give `b` where either is NaN. */
static inline vector lesser(vector a, vector b) {
  return (vector){a[0] < b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]};
}

static inline vector greater(vector a, vector b) {
  return (vector){a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]};
}

/* pair[i] holds from[i], from[stride + i], and so on. */
static inline void load_pairs(const double* from, int64_t stride, vector pair[2]) {
  pair[0] = (vector){from[0], from[stride]};
  pair[1] = (vector){from[1], from[stride + 1]};
}

/* Stores a[0], b[0], c[0], d[0], a[1], and so on. */
static inline void store_interleaved(double* to, vector a, vector b, vector c, vector d) {
  const vector parts[4] = {{a[0], b[0]}, {c[0], d[0]}, {a[1], b[1]}, {c[1], d[1]}};
  memcpy(to, parts, sizeof parts);
}

/* The bits of both as floats. */
static inline vector to_floats(vector a, vector b) {
  typedef float floats __attribute__((vector_size(sizeof(vector))));
  return (vector)(floats){(float)a[0], (float)a[1], (float)b[0], (float)b[1]};
}

static inline void store_past_cache(void* to, vector value) {
  memcpy(to, &value, sizeof value);
}

static void end_streaming(void) {}

#include "filter/separable/simd/stream.h" /* before the table */

#include "filter/separable/simd/loop_bodies.h"

const siac_loops* siac_portable_loops(void) {
  return &LOOPS;
}

/* AVX-512. The build gives this file the flags for it. */
#include "filter/simd/avx512.h"

#include <stdint.h>

enum { REGISTERS = 32 };

#define lesser _mm512_min_pd
#define greater _mm512_max_pd
/* The output's alignment decides that of the loads, and AVX2's straddle half as many cache lines.
 */
#define stream siac_avx2_stream

static inline vector join(__m256d low, __m256d high) {
  return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
}

static inline vector load_four_pairs(const double* from, int64_t stride) {
  return join(_mm256_loadu2_m128d(from + stride, from),
              _mm256_loadu2_m128d(from + 3 * stride, from + 2 * stride));
}

static inline void load_pairs(const double* from, int64_t stride, vector pair[2]) {
  const vector even = load_four_pairs(from, 2 * stride);
  const vector odd = load_four_pairs(from + stride, 2 * stride);
  pair[0] = _mm512_unpacklo_pd(even, odd);
  pair[1] = _mm512_unpackhi_pd(even, odd);
}

/* a[0], b[0], a[1], b[1], and so on. */
static inline void zip(vector a, vector b, vector zipped[2]) {
  zipped[0] = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b);
  zipped[1] = _mm512_permutex2var_pd(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b);
}

static inline void store_interleaved(double* to, vector a, vector b, vector c, vector d) {
  vector even[2];
  vector odd[2];
  zip(a, c, even);
  zip(b, d, odd);
  for (int half = 0; half < 2; ++half, to += 2 * LANES) {
    vector all[2];
    zip(even[half], odd[half], all);
    _mm512_storeu_pd(to, all[0]);
    _mm512_storeu_pd(to + LANES, all[1]);
  }
}

static void end_streaming(void) {
  _mm_sfence();
}

#include "filter/separable/simd/loop_bodies.h"

const siac_loops* siac_avx512_loops(void) {
  return &LOOPS;
}

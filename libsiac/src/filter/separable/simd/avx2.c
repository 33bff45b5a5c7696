/* AVX2. The build gives this file the flags for it. */
#include "filter/simd/avx2.h"

#include <stdint.h>

enum { REGISTERS = 16 };

#define lesser _mm256_min_pd
#define greater _mm256_max_pd
#define store_past_cache _mm256_stream_pd

static inline void load_pairs(const double* from, int64_t stride, vector pair[2]) {
  const vector even = _mm256_loadu2_m128d(from + 2 * stride, from);
  const vector odd = _mm256_loadu2_m128d(from + 3 * stride, from + stride);
  pair[0] = _mm256_unpacklo_pd(even, odd);
  pair[1] = _mm256_unpackhi_pd(even, odd);
}

static inline void store_interleaved(double* to, vector a, vector b, vector c, vector d) {
  const vector even[2] = {_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)};
  const vector odd[2] = {_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)};
  _mm256_storeu_pd(to, _mm256_insertf128_pd(even[0], _mm256_castpd256_pd128(even[1]), 1));
  _mm256_storeu_pd(to + 4, _mm256_insertf128_pd(odd[0], _mm256_castpd256_pd128(odd[1]), 1));
  _mm256_storeu_pd(to + 8, _mm256_permute2f128_pd(even[0], even[1], 0x31));
  _mm256_storeu_pd(to + 12, _mm256_permute2f128_pd(odd[0], odd[1], 0x31));
}

static inline vector to_floats(vector a, vector b) {
  return _mm256_castps_pd(_mm256_set_m128(_mm256_cvtpd_ps(b), _mm256_cvtpd_ps(a)));
}

static void end_streaming(void) {
  _mm_sfence();
}

#include "filter/separable/simd/stream.h" /* before the table */

#include "filter/separable/simd/loop_bodies.h"

void siac_avx2_stream(const siac_terms* terms, int64_t first, int64_t count, siac_type type,
                      void* to) {
  stream(terms, first, count, type, to);
}

const siac_loops* siac_avx2_loops(void) {
  return &LOOPS;
}

/* AVX2. The build gives this file, and no other, the flags for it. */
#include <immintrin.h>

enum { LANES = 4, MAX_LINES = 5, ACROSS_VECTORS = 3 };
typedef __m256d vector;

#define splat _mm256_set1_pd
#define multiply_add _mm256_fmadd_pd
#define store_past_cache _mm256_stream_pd

static void end_streaming(void) {
  _mm_sfence();
}

#include "simd/loop_bodies.h"

const siac_loops* siac_avx2_loops(void) {
  return &LOOPS;
}

/* AVX-512. The build gives this file, and no other, the flags for it. */
#include <immintrin.h>

enum { LANES = 8, MAX_LINES = 9, ACROSS_VECTORS = 4 };
typedef __m512d vector;

#define splat _mm512_set1_pd
#define multiply_add _mm512_fmadd_pd
#define store_past_cache _mm512_stream_pd

static void end_streaming(void) {
  _mm_sfence();
}

#include "simd/loop_bodies.h"

const siac_loops* siac_avx512_loops(void) {
  return &LOOPS;
}

/* AVX-512. The build gives this file the flags for it. */
#include "filter/simd/avx512.h"

enum { SIDE = 5 };

#include "filter/patch/simd/bodies.h"

const siac_patch_loops* siac_avx512_patch_loops(void) {
  return &LOOPS;
}

/* AVX2. The build gives this file the flags for it. */
#include "filter/simd/avx2.h"

enum { SIDE = 3 };

#include "filter/patch/simd/bodies.h"

const siac_patch_loops* siac_avx2_patch_loops(void) {
  return &LOOPS;
}

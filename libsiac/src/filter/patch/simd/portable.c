/* Pairs of doubles, which every 64-bit processor has. */
#include "filter/simd/portable.h"

enum { SIDE = 3 };

#include "filter/patch/simd/bodies.h"

const siac_patch_loops* siac_portable_patch_loops(void) {
  return &LOOPS;
}

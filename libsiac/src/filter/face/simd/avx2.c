/* AVX2. The build gives this file the flags for it. */
#include "filter/simd/avx2.h"

#include "filter/face/simd/bodies.h"

const siac_face_loops* siac_avx2_face_loops(void) {
  return &LOOPS;
}

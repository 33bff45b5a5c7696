/* AVX-512. The build gives this file the flags for it. */
#include "filter/simd/avx512.h"

#include "filter/face/simd/bodies.h"

const siac_face_loops* siac_avx512_face_loops(void) {
  return &LOOPS;
}

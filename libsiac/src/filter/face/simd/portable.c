/* Plain C. */
#include "filter/simd/portable.h"

#include "filter/face/simd/bodies.h"

const siac_face_loops* siac_portable_face_loops(void) {
  return &LOOPS;
}

#include "base/error.h"
#include "filter/face/simd/loops.h"
#include "filter/simd/choice.h"

siac_status siac_select_face_loops(siac_simd simd, const siac_face_loops** loops,
                                   siac_error* error) {
  SIAC_TRY(siac_simd_choose(&simd, error));
  *loops = siac_portable_face_loops();
#ifdef __x86_64__
  if (simd != SIAC_SIMD_PORTABLE) {
    *loops = simd == SIAC_SIMD_AVX512 ? siac_avx512_face_loops() : siac_avx2_face_loops();
  }
#endif
  return SIAC_OK;
}

#include "base/error.h"
#include "filter/separable/simd/loops.h"

static const siac_loops* runnable_loops(siac_simd simd) {
#ifdef __x86_64__
  if ((simd == SIAC_SIMD_AUTO || simd == SIAC_SIMD_AVX512) && __builtin_cpu_supports("avx512f")) {
    return siac_avx512_loops();
  }
  if ((simd == SIAC_SIMD_AUTO || simd == SIAC_SIMD_AVX2) && __builtin_cpu_supports("avx2") &&
      __builtin_cpu_supports("fma")) {
    return siac_avx2_loops();
  }
#endif
  return simd == SIAC_SIMD_AUTO || simd == SIAC_SIMD_PORTABLE ? siac_portable_loops() : NULL;
}

int siac_simd_available(siac_simd simd) {
  return runnable_loops(simd) != NULL;
}

siac_status siac_select_loops(siac_simd simd, const siac_loops** loops, siac_error* error) {
  *loops = runnable_loops(simd);
  if (!*loops) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "This processor lacks instruction set %d. Use SIAC_SIMD_AUTO.", (int)simd);
  }
  return SIAC_OK;
}

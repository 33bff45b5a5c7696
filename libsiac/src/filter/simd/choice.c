#include "filter/simd/choice.h"

#include "base/error.h"

int siac_simd_available(siac_simd simd) {
#ifdef __x86_64__
  if (simd == SIAC_SIMD_AVX512) {
    return __builtin_cpu_supports("avx512f") != 0;
  }
  if (simd == SIAC_SIMD_AVX2) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  }
#endif
  return simd == SIAC_SIMD_AUTO || simd == SIAC_SIMD_PORTABLE;
}

siac_status siac_simd_choose(siac_simd* simd, siac_error* error) {
  if (*simd == SIAC_SIMD_AUTO) {
    *simd = siac_simd_available(SIAC_SIMD_AVX512) ? SIAC_SIMD_AVX512
            : siac_simd_available(SIAC_SIMD_AVX2) ? SIAC_SIMD_AVX2
                                                  : SIAC_SIMD_PORTABLE;
  }
  return siac_simd_available(*simd)
             ? SIAC_OK
             : SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                         "This processor lacks instruction set %d. Use SIAC_SIMD_AUTO.",
                         (int)*simd);
}

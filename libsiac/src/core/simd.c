#include "siac/execution.h"

int siac_simd_available(siac_simd simd) {
#ifdef __x86_64__
  if (simd == SIAC_SIMD_AVX2) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  }
  if (simd == SIAC_SIMD_AVX512) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("fma");
  }
#endif
  return simd == SIAC_SIMD_AUTO || simd == SIAC_SIMD_PORTABLE;
}

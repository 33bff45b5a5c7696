#include "base/error.h"
#include "filter/patch/simd/loops.h"
#include "filter/separable/simd/loops.h"

/* These loops wait for arithmetic and not for memory, so the widest vectors are the quickest. */
siac_status siac_select_patch_loops(siac_simd simd, const siac_patch_loops** loops,
                                    siac_error* error) {
  const siac_loops* chosen = NULL;
  SIAC_TRY(siac_select_loops(simd, &chosen, error));
  *loops = siac_portable_patch_loops();
#ifdef __x86_64__
  if (chosen != siac_portable_loops()) {
    *loops = __builtin_cpu_supports("avx512f") && simd != SIAC_SIMD_AVX2 ? siac_avx512_patch_loops()
                                                                         : siac_avx2_patch_loops();
  }
#endif
  return SIAC_OK;
}

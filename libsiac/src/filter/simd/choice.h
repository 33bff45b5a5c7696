/* Choosing an instruction set, for the loops of every back end. */
#ifndef SIAC_FILTER_SIMD_CHOICE_H
#define SIAC_FILTER_SIMD_CHOICE_H

#include "siac/execution.h"
#include "siac/status.h"

/* Replaces SIAC_SIMD_AUTO by the widest set that the processor has, and refuses one that it lacks.
 */
siac_status siac_simd_choose(siac_simd* simd, siac_error* error);

/* A back end's loops for a chosen instruction set. The back end declares siac_portable_KIND(),
 * siac_avx2_KIND() and siac_avx512_KIND(), and defines them in files with those sets' names. */
#ifdef __x86_64__
#define SIAC_LOOPS_FOR(simd, kind)                                                                 \
  ((simd) == SIAC_SIMD_AVX512 ? siac_avx512_##kind()                                               \
   : (simd) == SIAC_SIMD_AVX2 ? siac_avx2_##kind()                                                 \
                              : siac_portable_##kind())
#else
#define SIAC_LOOPS_FOR(simd, kind) siac_portable_##kind()
#endif

#endif

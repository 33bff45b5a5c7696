/* The vector of AVX-512, for the loops of every back end. */
#ifndef SIAC_FILTER_SIMD_AVX512_H
#define SIAC_FILTER_SIMD_AVX512_H

#include <immintrin.h>

enum { LANES = 8 };
typedef __m512d vector;

#define VECTOR_IS_AVX512 /* unlike __AVX512F__, which -march=native defines in every file */
#define splat _mm512_set1_pd
#define multiply_add _mm512_fmadd_pd

#endif

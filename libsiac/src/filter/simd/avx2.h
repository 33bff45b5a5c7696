/* The vector of AVX2, for the loops of every back end. */
#ifndef SIAC_FILTER_SIMD_AVX2_H
#define SIAC_FILTER_SIMD_AVX2_H

#include <immintrin.h>

enum { LANES = 4 };
typedef __m256d vector;

#define VECTOR_IS_AVX2
#define splat _mm256_set1_pd
#define multiply_add _mm256_fmadd_pd

#endif

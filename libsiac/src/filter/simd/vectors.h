/* What the loops of every back end share. Include one of the headers beside this first. */
#ifndef SIAC_FILTER_SIMD_VECTORS_H
#define SIAC_FILTER_SIMD_VECTORS_H

#include "base/memory.h"

#include <string.h>

/* A block is inlined with constant sizes, which keeps its sums in registers. */
#ifdef __SANITIZE_ADDRESS__
#define BLOCK static inline /* checks in every copy take minutes to compile */
#else
#define BLOCK static inline __attribute__((always_inline))
#endif
#ifdef __clang__
/* Given a count, Clang would unroll before it inlines, and then no sum stays in a register. */
#pragma clang diagnostic ignored "-Wpass-failed"
#define UNROLLED _Pragma("clang loop unroll(full)")
#define UNROLLED_SLOTS UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 16")
#define UNROLLED_SLOTS _Pragma("GCC unroll 5") /* whose number is not always constant */
#endif
#define ROLLED _Pragma("GCC unroll 1")

enum { LINE_VALUES = SIAC_CACHE_LINE / sizeof(double) };

typedef int64_t mask __attribute__((vector_size(sizeof(vector))));

BLOCK vector load(const double* from) {
  vector value;
  memcpy(&value, from, sizeof value);
  return value;
}

/* For a vector that is used twice, which GCC would otherwise load twice. */
BLOCK vector load_once(const double* from) {
  vector value = load(from);
#ifdef __x86_64__
  __asm__("" : "+v"(value));
#endif
  return value;
}

/* The lanes from a constant `shift` on. A load that straddles two cache lines is slow, and in
 * AVX-512 nearly all would, so there the shifts share two loads. */
BLOCK vector load_shifted(const double* from, int shift) {
#ifdef VECTOR_IS_AVX512
  from += shift - shift % LANES;
  shift %= LANES;
  return shift == 0
             ? load(from)
             : _mm512_permutex2var_pd(load(from), _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7) + shift,
                                      load(from + LANES));
#else
  return load_once(from + shift);
#endif
}

/* The first few lanes, and zeros. Nothing after those is read. */
BLOCK vector load_first(const double* from, int64_t lanes) {
#ifdef VECTOR_IS_AVX512
  return _mm512_maskz_loadu_pd((__mmask8)(lanes < LANES ? (1U << lanes) - 1 : 0xff), from);
#elif defined(VECTOR_IS_AVX2)
  return _mm256_maskload_pd(
      from, _mm256_cmpgt_epi64(_mm256_set1_epi64x(lanes), _mm256_setr_epi64x(0, 1, 2, 3)));
#else
  return (vector){from[0], lanes > 1 ? from[1] : 0};
#endif
}

BLOCK void store(double* to, vector value) {
  memcpy(to, &value, sizeof value);
}

/* Stores the first few lanes. */
BLOCK void scatter(double* to, int64_t stride, vector value, int64_t lanes) {
  UNROLLED for (int lane = 0; lane < LANES; ++lane) {
    if (lane < lanes) {
      to[lane * stride] = value[lane];
    }
  }
}

BLOCK void store_first(double* to, vector value, int64_t lanes) {
#ifdef VECTOR_IS_AVX512
  _mm512_mask_storeu_pd(to, (__mmask8)(lanes < LANES ? (1U << lanes) - 1 : 0xff), value);
#else
  if (lanes >= LANES) {
    store(to, value);
  } else {
    scatter(to, 1, value, lanes);
  }
#endif
}

BLOCK vector choose(mask condition, vector yes, vector no) {
  return (vector)(((mask)yes & condition) | ((mask)no & ~condition));
}

#endif

/* Sizes and allocations that cannot overflow unnoticed. */
#ifndef SIAC_BASE_MEMORY_H
#define SIAC_BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

enum { SIAC_CACHE_LINE = 64, SIAC_HUGE_PAGE = 2 << 20 };

/* a * b, or -1 if either is negative or the product overflows. The -1 carries through further
 * products and makes the allocators return null, so one check at the end is enough. */
static inline int64_t siac_product(int64_t a, int64_t b) {
  int64_t product = 0;
  return a < 0 || b < 0 || __builtin_mul_overflow(a, b, &product) ? -1 : product;
}

static inline int64_t siac_product3(const int64_t factors[3]) {
  return siac_product(siac_product(factors[0], factors[1]), factors[2]);
}

/* All return null on failure or a negative count, never for a zero one. Release with free(). */
void* siac_allocate_zeroed(int64_t count, size_t size);
/* Uninitialised, aligned to a cache line and, when large, backed by huge pages. */
void* siac_allocate_aligned(int64_t count, size_t size);
/* The same with zeros, for an array that will all be used. */
void* siac_allocate_cleared(int64_t count, size_t size);

#endif

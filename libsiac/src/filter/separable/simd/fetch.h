/* Asking for memory ahead of its use; see loop_bodies.h. */
#ifndef SIAC_SEPARABLE_SIMD_FETCH_H
#define SIAC_SEPARABLE_SIMD_FETCH_H

#include "filter/separable/simd/loops.h"
#include "filter/simd/vectors.h"

BLOCK void fetch_lines(siac_fetch* upcoming, int lines) {
  UNROLLED for (int line = 0; line < lines; ++line) {
    __builtin_prefetch((const void*)upcoming->address, 0, 2); // NOLINT(performance-no-int-to-ptr)
    upcoming->address += (uintptr_t)upcoming->step;
  }
}

#endif

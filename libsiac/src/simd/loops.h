/* The engine's inner loops, compiled once for each instruction set.
 *
 * Every sum runs over its columns in order, whatever the blocking, so a result does not depend on
 * the tile or thread that computes it. */
#ifndef SIAC_SIMD_LOOPS_H
#define SIAC_SIMD_LOOPS_H

#include "engine/operator.h"
#include "siac/execution.h"

/* Applies an operator along lines: vectors span the rows of a group. */
typedef struct siac_along {
  const siac_operator* op;
  siac_range groups;
  int64_t first_site;            /* the input site at the start of each line */
  int64_t site_stride;           /* between input sites */
  const int64_t* column_offsets; /* of a window's columns, from its first site */
  int64_t line_count;
  const double* const* inputs;
  double* const* outputs;
  const void* upcoming; /* memory to fetch meanwhile, which the caller will read next */
  int64_t upcoming_bytes;
} siac_along;

/* Applies an operator across lines: vectors span neighbouring lines. Each few vectors go through
 * all the groups, so that the inputs which groups share come from the nearest cache. */
typedef struct siac_across {
  const siac_operator* op;
  siac_range groups;
  siac_range window;           /* the input sites of those groups */
  const double* const* inputs; /* one for each slot of the window */
  int64_t lanes;               /* a multiple of SIAC_X_GROUP_ROWS */
  double* output;
  int64_t row_stride;
  int far; /* whether the inputs have left the core's own caches */
} siac_across;

typedef struct siac_loops {
  /* With `careful` set, zero weights are skipped, slowly, so that they do not spread a NaN. */
  void (*along)(const siac_along* job, int careful);
  void (*across)(const siac_across* job, int careful);
  /* first = share * first + (1 - share) * second, and exactly one of them at shares 1 and 0. */
  void (*blend)(double* first, const double* second, const double* shares, int64_t lanes);
  /* These return non-zero if they met a NaN or an infinity. */
  int (*copy_doubles)(double* to, const double* from, int64_t count);
  int (*copy_floats)(double* to, const float* from, int64_t count);
  /* Copies past the cache; other threads see the result after end_streaming. */
  void (*stream)(double* to, const double* from, int64_t count);
  void (*end_streaming)(void);
} siac_loops;

/* The last two exist on x86-64 alone. */
const siac_loops* siac_portable_loops(void);
const siac_loops* siac_avx2_loops(void);
const siac_loops* siac_avx512_loops(void);

siac_status siac_select_loops(siac_simd simd, const siac_loops** loops, siac_error* error);

#endif

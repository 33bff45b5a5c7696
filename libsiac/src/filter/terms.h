/* Weighted sums of lines of numbers, the form in which results leave a back end. */
#ifndef SIAC_FILTER_TERMS_H
#define SIAC_FILTER_TERMS_H

#include "base/numbers.h"
#include "math/basis.h"

/* The doubles in the widest vector that any loop uses. */
enum { SIAC_WIDEST_VECTOR = 8 };

/* There are at most the terms of two jets. */
typedef struct siac_terms {
  int count;
  const double* lines[2 * SIAC_MAX_MODES];
  double weights[2 * SIAC_MAX_MODES];
} siac_terms;

/* Stores the sums of `count` lanes from `first` on, past the cache. It reads whole vectors. */
typedef void (*siac_stream_function)(const siac_terms* terms, int64_t first, int64_t count,
                                     siac_type type, void* to);

#endif

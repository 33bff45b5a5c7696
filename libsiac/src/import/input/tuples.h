/* An array of floats or doubles with one tuple for each element, point or cell. */
#ifndef SIAC_IMPORT_INPUT_TUPLES_H
#define SIAC_IMPORT_INPUT_TUPLES_H

#include "base/call.h"
#include "base/numbers.h"

typedef struct siac_tuples {
  const void* data; /* the caller's, or a block of some scope */
  siac_type type;
  int width;
  int64_t count;
} siac_tuples;

static inline int64_t siac_tuple_size(const siac_tuples* tuples) {
  return siac_type_size(tuples->type) * tuples->width;
}

/* Only tuples that the library allocated may be written to. */
static inline char* siac_tuple_at(const siac_tuples* tuples, int64_t index) {
  return (char*)tuples->data + index * siac_tuple_size(tuples);
}

static inline siac_coefficients siac_tuples_as_coefficients(const siac_tuples* tuples,
                                                            int components) {
  siac_coefficients coefficients = siac_coefficients_defaults(tuples->data);
  coefficients.type = tuples->type;
  coefficients.components = components;
  return coefficients;
}

/* Fails unless the bytes fit in memory, together with those of any `peers`. */
siac_status siac_tuples_require_memory(const siac_peers* peers, double bytes, siac_error* error);

/* Makes uninitialised scratch. */
siac_status siac_tuples_allocate(siac_call* call, siac_type type, int64_t width, int64_t count,
                                 siac_tuples* tuples);

/* Replaces floats by a copy in doubles, which is scratch. */
siac_status siac_tuples_to_doubles(siac_call* call, siac_tuples* tuples);

#endif

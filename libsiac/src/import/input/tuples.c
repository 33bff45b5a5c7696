#include "import/input/tuples.h"

#include "base/memory.h"

siac_status siac_tuples_require_memory(const siac_peers* peers, double bytes, siac_error* error) {
  return siac_peers_require_memory(peers, bytes, "Putting an array in the order of its elements",
                                   "Choose fewer `arrays`, or free some memory", error);
}

siac_status siac_tuples_allocate(siac_call* call, siac_type type, int64_t width, int64_t count,
                                 siac_tuples* tuples) {
  if (width < 0 || width > INT32_MAX) {
    return SIAC_FAIL_MEMORY(call->error, "elements of so many values");
  }
  *tuples = (siac_tuples){NULL, type, (int)width, count};
  const int64_t size = siac_tuple_size(tuples);
  SIAC_TRY(siac_tuples_require_memory(NULL, (double)count * (double)size, call->error));
  tuples->data = siac_scope_adopt(&call->scratch, siac_allocate_aligned(count, (size_t)size));
  return tuples->data ? SIAC_OK : SIAC_FAIL_MEMORY(call->error, "a copy of an array");
}

siac_status siac_tuples_to_doubles(siac_call* call, siac_tuples* tuples) {
  const siac_tuples given = *tuples;
  if (given.type == SIAC_TYPE_FLOAT) {
    SIAC_TRY(siac_tuples_allocate(call, SIAC_TYPE_DOUBLE, given.width, given.count, tuples));
    for (int64_t i = 0; i < given.count * given.width; ++i) {
      ((double*)tuples->data)[i] = ((const float*)given.data)[i];
    }
  }
  return SIAC_OK;
}

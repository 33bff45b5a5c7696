/* What the processes of a dataset do together. A process that is alone gets its own data back.
 * Results are the call's scratch. */
#ifndef SIAC_BASE_COLLECTIVES_H
#define SIAC_BASE_COLLECTIVES_H

#include "base/call.h"
#include "base/communicator.h"

static inline int siac_is_alone(const siac_call* call) {
  return call->peers.count == 1;
}

/* Items in the order of the ranks that they came from. */
typedef struct siac_received {
  void* items;
  int64_t count;
  size_t* sizes; /* the bytes from each rank; set only by an exchange or a route */
} siac_received;

/* Gives every process the items of all, so its cost grows with their number. */
siac_status siac_gather(siac_call* call, const void* items, int64_t count, size_t size,
                        siac_received* all);

/* Gives every process the items of the first that has any. */
siac_status siac_take_first(siac_call* call, const void* items, int64_t count, size_t size,
                            siac_received* first);

/* Each replaces a process's value by that of all of them. */
siac_status siac_reduce(siac_call* call, void* value, size_t size, siac_combiner combine);
siac_status siac_reduce_max(siac_call* call, double* value);
siac_status siac_reduce_sum(siac_call* call, double* value);
siac_status siac_reduce_any(siac_call* call, int* flag);

/* Sends sizes[r] bytes to rank r, from a buffer that holds them in the order of the ranks. The
 * items received are bytes. */
siac_status siac_exchange(siac_call* call, const void* bytes, const size_t* sizes,
                          siac_received* received);

/* Sends item i to rank ranks[i], or nowhere if that is negative. Items keep their order. */
siac_status siac_route(siac_call* call, const void* items, int64_t count, size_t size,
                       const int* ranks, siac_received* received);

#endif

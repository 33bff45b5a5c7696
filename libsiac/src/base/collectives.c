#include "base/collectives.h"

#include <stdlib.h>

siac_status siac_gather(siac_call* call, const void* items, int64_t count, size_t size,
                        siac_received* all) {
  siac_gathered gathered;
  SIAC_TRY(siac_all_gather(&call->peers, items, count, size, &gathered, call->error));
  *all = (siac_received){siac_scope_copy(&call->scratch, gathered.items, gathered.count, size),
                         gathered.count, NULL};
  return all->items ? SIAC_OK : SIAC_FAIL_MEMORY(call->error, "what other processes sent");
}

siac_status siac_take_first(siac_call* call, const void* items, int64_t count, size_t size,
                            siac_received* first) {
  *first = (siac_received){NULL, count, NULL};
  int has = count > 0;
  SIAC_TRY(siac_all_first(&call->peers, &first->count, sizeof count, &has, call->error));
  first->items = siac_scope_allocate(&call->scratch, first->count, size);
  if (!first->items) {
    return SIAC_FAIL_MEMORY(call->error, "what other processes sent");
  }
  if (!has) {
    return SIAC_OK;
  }
  has = count == first->count;
  if (has) {
    memcpy(first->items, items, (size_t)count * size);
  }
  return siac_all_first(&call->peers, first->items, (size_t)first->count * size, &has, call->error);
}

siac_status siac_reduce(siac_call* call, void* value, size_t size, siac_combiner combine) {
  return siac_all_reduce(&call->peers, value, size, combine, call->error);
}

siac_status siac_reduce_max(siac_call* call, double* value) {
  return siac_reduce(call, value, sizeof *value, siac_keep_greatest);
}

siac_status siac_reduce_sum(siac_call* call, double* value) {
  return siac_reduce(call, value, sizeof *value, siac_add_numbers);
}

siac_status siac_reduce_any(siac_call* call, int* flag) {
  double value = *flag != 0;
  SIAC_TRY(siac_reduce_max(call, &value));
  *flag = value > 0;
  return SIAC_OK;
}

/* Only messages that are not empty are announced, so a halo costs each rank a few entries. */
static siac_status learn_sizes(siac_call* call, const size_t* sent, siac_received* received) {
  typedef struct announcement {
    siac_address address;
    uint64_t size;
  } announcement;
  announcement* own = NULL;
  SIAC_SCRATCH(call, own, call->peers.count);
  SIAC_SCRATCH(call, received->sizes, call->peers.count);
  int64_t count = 0;
  for (int rank = 0; rank < call->peers.count; ++rank) {
    if (sent[rank] > 0) {
      own[count++] = (announcement){{call->peers.rank, rank}, sent[rank]};
    }
  }
  void* arrived = NULL;
  const siac_status status =
      siac_post(&call->peers, own, &count, sizeof *own, &arrived, call->error);
  received->count = 0;
  for (int64_t i = 0; status == SIAC_OK && i < count; ++i) {
    const announcement* next = (const announcement*)arrived + i;
    received->sizes[next->address.from] = (size_t)next->size;
    received->count += (int64_t)next->size;
  }
  free(arrived);
  siac_scope_free(&call->scratch, own);
  return status;
}

siac_status siac_exchange(siac_call* call, const void* bytes, const size_t* sizes,
                          siac_received* received) {
  SIAC_TRY(learn_sizes(call, sizes, received));
  char* arrived = NULL;
  SIAC_SCRATCH(call, arrived, received->count);
  received->items = arrived;
  if (siac_is_alone(call)) {
    memcpy(arrived, bytes, sizes[0]);
  } else if (call->peers.exchange(bytes, sizes, arrived, received->sizes, call->peers.context)) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ABORTED, "Another process failed.");
  }
  return SIAC_OK;
}

siac_status siac_route(siac_call* call, const void* items, int64_t count, size_t size,
                       const int* ranks, siac_received* received) {
  size_t* sizes = NULL;
  size_t* next = NULL;
  char* sorted = siac_scope_allocate(&call->scratch, count, size);
  if (!sorted) {
    return SIAC_FAIL_MEMORY(call->error, "what is sent to other processes");
  }
  SIAC_SCRATCH(call, sizes, call->peers.count);
  SIAC_SCRATCH(call, next, call->peers.count);
  for (int64_t i = 0; i < count; ++i) {
    if (ranks[i] >= 0) {
      sizes[ranks[i]] += size;
    }
  }
  for (int rank = 1; rank < call->peers.count; ++rank) {
    next[rank] = next[rank - 1] + sizes[rank - 1];
  }
  for (int64_t i = 0; i < count; ++i) {
    if (ranks[i] >= 0) {
      memcpy(sorted + next[ranks[i]], (const char*)items + (size_t)i * size, size);
      next[ranks[i]] += size;
    }
  }
  SIAC_TRY(siac_exchange(call, sorted, sizes, received));
  received->count /= (int64_t)size;
  siac_scope_free(&call->scratch, sorted);
  return SIAC_OK;
}

/* What peers do together. With the caller's `pass`, each of P processes sends about log2(P)
 * messages for an operation. Without it, every operation is an all-gather.
 *
 * The peers are those of a siac_vote. A lone process gets its own data back. */
#ifndef SIAC_BASE_COMMUNICATOR_H
#define SIAC_BASE_COMMUNICATOR_H

#include "base/rounds.h"
#include "siac/status.h"

/* An operation in rounds starts with a pass to this rank, which moves nothing: the peers vote. */
enum { SIAC_ALL_RANKS = -1 };

siac_status siac_peers_adopt(siac_peers* adopted, const siac_peers* given, siac_error* error);

typedef struct siac_gathered {
  const void* items; /* until the next call */
  int64_t count;
} siac_gathered;

/* Gives every process the items of all, so its cost grows with their number. */
siac_status siac_all_gather(const siac_peers* peers, const void* items, int64_t count, size_t size,
                            siac_gathered* gathered, siac_error* error);

/* Replaces a value by that of all the processes, which get the same bits. */
siac_status siac_all_reduce(const siac_peers* peers, void* value, size_t size,
                            siac_combiner combine, siac_error* error);

/* Gives every process the value of the first that `has` one, and sets `has` if there is any. */
siac_status siac_all_first(const siac_peers* peers, void* value, size_t size, int* has,
                           siac_error* error);

/* Replaces a count by the sum of those of the lower ranks. */
siac_status siac_count_below(const siac_peers* peers, int64_t* count, siac_error* error);

/* Gives every process the items of all, each once, in the comparison's order. Release `united`
 * with free(), after a failure too. */
siac_status siac_all_unite(const siac_peers* peers, const void* items, int64_t* count, size_t size,
                           int (*compare)(const void*, const void*), void** united,
                           siac_error* error);

/* Sends small letters, which start with a siac_address, and one at most to each rank. Sets `count`
 * and `arrived` to those for this process, in the order of their senders. Release them with free(),
 * after a failure too. */
siac_status siac_post(const siac_peers* peers, const void* letters, int64_t* count, size_t size,
                      void** arrived, siac_error* error);

#endif

/* Operations in about log2(P) rounds of the peers' `pass`, each with one message to and from a
 * process. They allocate nothing, so no process can drop out halfway. */
#ifndef SIAC_BASE_ROUNDS_H
#define SIAC_BASE_ROUNDS_H

#include "base/combiners.h"
#include "siac/peers.h"

#include <stdint.h>

static inline int siac_can_pass(const siac_peers* peers) {
  return peers->share && peers->pass && peers->count > 1;
}

/* The processes that one meets in turn, so that it hears of all, by recursive doubling. Where
 * their number is no power of 2, the first few pair up before and after those rounds. */
typedef struct siac_partners {
  int count;
  int rank[33];
  int paired; /* if the first and the last are its pair */
} siac_partners;

siac_partners siac_partners_of(const siac_peers* peers);

/* Gives every process the same bits. `spare` is as large as `value`. Like those below, it returns
 * non-zero if the caller's function fails. */
int siac_reduce_in_rounds(const siac_peers* peers, void* value, void* spare, size_t size,
                          siac_combiner combine);

/* Turns a process's count into the sum of those up to it. */
int siac_scan_in_rounds(const siac_peers* peers, int64_t* count);

/* The start of a letter, whose size is a multiple of 8. */
typedef struct siac_address {
  int32_t from;
  int32_t to;
} siac_address;

/* Replaces a process's letters, of which it has one at most for each, by those that are for it.
 * In round k, those go 2^k ranks on whose distance has that bit (Bruck's algorithm). A process thus
 * holds one letter at most of each distance: `letters` has room for P, and `spare` for 2 P + 2. */
int siac_deliver_in_rounds(const siac_peers* peers, char* letters, int64_t* count, size_t size,
                           char* spare);

#endif

#include "base/rounds.h"

#include "base/integers.h"

siac_partners siac_partners_of(const siac_peers* peers) {
  int doubling = 1;
  while (doubling <= peers->count / 2) {
    doubling *= 2;
  }
  const int pairs = peers->count - doubling;
  const int rank = peers->rank;
  siac_partners partners = {.paired = rank < 2 * pairs};
  if (partners.paired) {
    partners.rank[partners.count++] = rank ^ 1;
  }
  const int place = partners.paired ? rank / 2 : rank - pairs;
  for (int bit = 1; bit < doubling && !(partners.paired && rank % 2); bit *= 2) {
    const int other = place ^ bit;
    partners.rank[partners.count++] = other < pairs ? 2 * other : other + pairs;
  }
  if (partners.paired) {
    partners.rank[partners.count++] = rank ^ 1;
  }
  return partners;
}

int siac_reduce_in_rounds(const siac_peers* peers, void* value, void* spare, size_t size,
                          siac_combiner combine) {
  const siac_partners partners = siac_partners_of(peers);
  for (int round = 0; round < partners.count; ++round) {
    const int other = partners.rank[round];
    const int hands_back = partners.paired && round == partners.count - 1;
    if (peers->pass(value, size, other, spare, size, other, peers->context)) {
      return 1;
    }
    if (!hands_back) {
      combine(other < peers->rank ? spare : value, other < peers->rank ? value : spare, size);
    }
    if (other < peers->rank) {
      memcpy(value, spare, size);
    }
  }
  return 0;
}

/* Passes to the rank that is `step` above, from the one as far below, round a ring. */
static int pass_on(const siac_peers* peers, int64_t step, const void* sent, size_t size,
                   void* received, size_t room) {
  return peers->pass(sent, size, (int)siac_wrap(peers->rank + step, peers->count), received, room,
                     (int)siac_wrap(peers->rank - step, peers->count), peers->context);
}

int siac_scan_in_rounds(const siac_peers* peers, int64_t* count) {
  for (int64_t step = 1; step < peers->count; step *= 2) {
    int64_t below = 0;
    if (pass_on(peers, step, count, sizeof *count, &below, sizeof below)) {
      return 1;
    }
    *count += step <= peers->rank ? below : 0;
  }
  return 0;
}

int siac_deliver_in_rounds(const siac_peers* peers, char* letters, int64_t* count, size_t size,
                           char* spare) {
  /* A message is the length of some letters, and then those. */
  size_t length = 0;
  const size_t room = sizeof length + (size_t)peers->count * size;
  for (int64_t step = 1; step < peers->count; step *= 2) {
    char* kept = letters;
    length = 0;
    for (const char* letter = letters; letter < letters + (size_t)*count * size; letter += size) {
      const int64_t to = ((const siac_address*)letter)->to;
      if (siac_wrap(to - peers->rank, peers->count) & step) {
        memcpy(spare + sizeof length + length, letter, size);
        length += size;
      } else {
        memmove(kept, letter, size);
        kept += size;
      }
    }
    memcpy(spare, &length, sizeof length);
    if (pass_on(peers, step, spare, sizeof length + length, spare + room, room)) {
      return 1;
    }
    memcpy(&length, spare + room, sizeof length);
    memcpy(kept, spare + room + sizeof length, length);
    *count = (int64_t)(((size_t)(kept - letters) + length) / size);
  }
  return 0;
}

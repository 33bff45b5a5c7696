/* Processes that each hold a part of one dataset, and make the same call together. The library
 * knows no MPI: the caller supplies the one operation that it needs. */
#ifndef SIAC_PEERS_H
#define SIAC_PEERS_H

#include <stddef.h>
#include <string.h>

/* Sets `all` to every process's bytes, one after another in an order that never changes, and
 * `total` to their number. They must be aligned as by malloc(), and last until the next call.
 *
 * A process whose call fails returns at once and shares nothing more. The caller must then make
 * this function return non-zero on the others, which ends their calls with SIAC_ERROR_ABORTED. */
typedef int (*siac_share_function)(const void* mine, size_t size, const void** all, size_t* total,
                                   void* context);

/* Wherever a function takes this struct, null means a process that is alone. */
typedef struct siac_peers {
  size_t struct_size;
  siac_share_function share; /* null: alone */
  void* context;
} siac_peers;

static inline siac_peers siac_peers_defaults(void) {
  siac_peers peers;
  memset(&peers, 0, sizeof peers);
  peers.struct_size = sizeof peers;
  return peers;
}

#endif

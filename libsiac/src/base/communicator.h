/* The peers' all-gather, for lists that are small. */
#ifndef SIAC_BASE_COMMUNICATOR_H
#define SIAC_BASE_COMMUNICATOR_H

#include "siac/peers.h"
#include "siac/status.h"

#include <stdint.h>

typedef struct siac_gathered {
  const void* items; /* until the next call; a lone process gets its own back */
  int64_t count;
} siac_gathered;

siac_status siac_peers_adopt(siac_peers* adopted, const siac_peers* given, siac_error* error);

/* Gives every process the items of all. */
siac_status siac_all_gather(const siac_peers* peers, const void* items, int64_t count, size_t size,
                            siac_gathered* gathered, siac_error* error);

#endif

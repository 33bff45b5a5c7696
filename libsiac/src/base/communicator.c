#include "base/communicator.h"

#include "base/arguments.h"
#include "base/error.h"

siac_status siac_peers_adopt(siac_peers* adopted, const siac_peers* given, siac_error* error) {
  *adopted = siac_peers_defaults();
  return siac_adopt(adopted, sizeof *adopted, given, "siac_peers", error);
}

siac_status siac_all_gather(const siac_peers* peers, const void* items, int64_t count, size_t size,
                            siac_gathered* gathered, siac_error* error) {
  size_t bytes = (size_t)count * size;
  gathered->items = items;
  if (peers->share && peers->share(items, bytes, &gathered->items, &bytes, peers->context)) {
    return SIAC_FAIL(error, SIAC_ERROR_ABORTED, "Another process failed.");
  }
  gathered->count = (int64_t)(bytes / size);
  return SIAC_OK;
}

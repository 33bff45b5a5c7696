#define _DEFAULT_SOURCE /* madvise */

#include "base/memory.h"

#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

static int64_t checked_bytes(int64_t count, size_t size) {
  const int64_t bytes = siac_product(count, (int64_t)size);
  return bytes > PTRDIFF_MAX - SIAC_HUGE_PAGE ? -1 : bytes;
}

void* siac_allocate_zeroed(int64_t count, size_t size) {
  const int64_t bytes = checked_bytes(count, size);
  return bytes < 0 ? NULL : calloc(bytes > 0 ? (size_t)bytes : 1, 1);
}

void* siac_allocate_aligned(int64_t count, size_t size) {
  const int64_t bytes = checked_bytes(count, size);
  if (bytes < 0) {
    return NULL;
  }
  const size_t alignment = bytes >= SIAC_HUGE_PAGE ? SIAC_HUGE_PAGE : SIAC_CACHE_LINE;
  const size_t rounded = ((size_t)bytes / alignment + 1) * alignment;
  void* memory = aligned_alloc(alignment, rounded);
#ifdef MADV_HUGEPAGE
  /* Touching small pages for the first time costs more than filtering them. */
  if (memory && alignment == SIAC_HUGE_PAGE) {
    (void)madvise(memory, rounded, MADV_HUGEPAGE);
  }
#endif
  return memory;
}

void* siac_allocate_cleared(int64_t count, size_t size) {
  void* memory = siac_allocate_aligned(count, size);
  return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

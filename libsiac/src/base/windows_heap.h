/* Windows has no aligned_alloc, because its free cannot release aligned blocks. The build puts this
 * header before every source there, so that all blocks come from its aligned heap and any of them
 * can be released in the same way. No block passes between the library and its caller. */
#ifndef SIAC_BASE_WINDOWS_HEAP_H
#define SIAC_BASE_WINDOWS_HEAP_H

#ifdef _WIN32
#include "base/memory.h"

#include <malloc.h>
#include <string.h>

static inline void* siac_windows_calloc(size_t count, size_t size) {
  void* memory =
      size == 0 || count <= SIZE_MAX / size ? _aligned_malloc(count * size, SIAC_CACHE_LINE) : NULL;
  return memory ? memset(memory, 0, count * size) : NULL;
}

/* A block can only be resized with the alignment that it has, so all have the same. Larger ones are
 * asked for only to get huge pages, which Windows does not give unasked. */
#define malloc(size) _aligned_malloc((size), SIAC_CACHE_LINE)
#define aligned_alloc(alignment, size) _aligned_malloc((size), SIAC_CACHE_LINE)
#define calloc siac_windows_calloc
#define realloc(memory, size) _aligned_realloc((memory), (size), SIAC_CACHE_LINE)
#define free _aligned_free
#endif

#endif

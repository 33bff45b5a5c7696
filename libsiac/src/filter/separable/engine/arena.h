/* A thread's scratch memory: one allocation, handed out in pieces and reused from tile to tile.
 *
 * Lay out a tile with siac_arena_take, then call siac_arena_settle, and repeat while it asks to. */
#ifndef SIAC_SEPARABLE_ENGINE_ARENA_H
#define SIAC_SEPARABLE_ENGINE_ARENA_H

#include "base/integers.h"
#include "base/memory.h"

#include <string.h>

/* The sanitizer sees one allocation, so it is told of a fence after each piece. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
enum { SIAC_ARENA_FENCE = 4 * SIAC_CACHE_LINE };
#else
enum { SIAC_ARENA_FENCE = 0 };
#endif

typedef struct siac_arena {
  char* memory;
  int64_t capacity;
  int64_t used; /* -1 after an overflow */
} siac_arena;

/* Null if the piece does not fit yet. A cache line past its end may be read. */
static inline void* siac_arena_take(siac_arena* arena, int64_t count, size_t size) {
  const int64_t bytes = siac_product(count, (int64_t)size);
  const int64_t start = arena->used;
  if (bytes < 0 || start < 0 || bytes > INT64_MAX / 2 - start) {
    arena->used = -1;
    return NULL;
  }
  const int64_t length = siac_round_up(bytes, SIAC_CACHE_LINE) + SIAC_CACHE_LINE;
  arena->used += length + SIAC_ARENA_FENCE;
  if (arena->used > arena->capacity) {
    return NULL;
  }
#ifdef __SANITIZE_ADDRESS__
  __asan_unpoison_memory_region(arena->memory + start, (size_t)length);
  __asan_poison_memory_region(arena->memory + start + length, SIAC_ARENA_FENCE);
#endif
  return arena->memory + start;
}

static inline double* siac_arena_take_doubles(siac_arena* arena, int64_t count, int64_t each) {
  return siac_arena_take(arena, siac_product(count, each), sizeof(double));
}

typedef enum siac_arena_state {
  SIAC_ARENA_READY,
  SIAC_ARENA_GREW, /* lay out again */
  SIAC_ARENA_FAILED
} siac_arena_state;

static inline siac_arena_state siac_arena_settle(siac_arena* arena) {
  const int64_t needed = arena->used;
  arena->used = 0;
  if (needed >= 0 && needed <= arena->capacity) {
    return SIAC_ARENA_READY;
  }
  free(arena->memory);
  /* Tiles differ a little in size. */
  arena->capacity = needed < 0 ? -1 : needed + needed / 8;
  arena->memory = siac_allocate_cleared(arena->capacity, 1);
  if (!arena->memory) {
    arena->capacity = 0;
    return SIAC_ARENA_FAILED;
  }
  return SIAC_ARENA_GREW;
}

/* Lanes past a line's last node are computed and never used. They must not hold the stale bits of
 * anything but numbers, which could read as subnormal ones and be slow. */
typedef struct siac_scratch {
  siac_arena numbers;
  siac_arena tables;
} siac_scratch;

#endif

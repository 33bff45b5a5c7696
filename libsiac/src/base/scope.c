#include "base/scope.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

void siac_scope_clear(siac_scope* scope) {
  for (int64_t i = 0; i < scope->count; ++i) {
    free(scope->blocks[i]);
  }
  free(scope->blocks);
  *scope = (siac_scope){0};
}

void* siac_scope_adopt(siac_scope* scope, void* block) {
  if (block && scope->count == scope->capacity) {
    const int64_t capacity = 2 * scope->capacity + 16;
    void** blocks = realloc(scope->blocks, (size_t)capacity * sizeof *blocks);
    if (!blocks) {
      free(block);
      return NULL;
    }
    scope->blocks = blocks;
    scope->capacity = capacity;
  }
  if (block) {
    scope->blocks[scope->count++] = block;
  }
  return block;
}

void* siac_scope_allocate(siac_scope* scope, int64_t count, size_t size) {
  return siac_scope_adopt(scope, siac_allocate_zeroed(count, size));
}

void* siac_scope_copy(siac_scope* scope, const void* items, int64_t count, size_t size) {
  void* copy = siac_scope_allocate(scope, count, size);
  return copy && count > 0 ? memcpy(copy, items, (size_t)count * size) : copy;
}

char* siac_scope_format(siac_scope* scope, const char* format, va_list arguments) {
  va_list measured;
  va_copy(measured, arguments);
  const int length = vsnprintf(NULL, 0, format, measured);
  va_end(measured);
  char* text = length < 0 ? NULL : siac_scope_allocate(scope, (int64_t)length + 1, 1);
  if (text) {
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
  }
  return text;
}

/* The capacity is the count rounded up to a power of two. */
void* siac_scope_grow(siac_scope* scope, void* list, int64_t count, size_t size) {
  if ((count & (count - 1)) != 0) {
    return list;
  }
  void* grown = siac_scope_allocate(scope, count == 0 ? 1 : siac_product(count, 2), size);
  if (grown && count > 0) {
    memcpy(grown, list, (size_t)count * size);
    siac_scope_free(scope, list);
  }
  return grown;
}

static void* take_out(siac_scope* scope, const void* block) {
  for (int64_t i = scope->count - 1; i >= 0; --i) {
    void* held = scope->blocks[i];
    if (held == block) {
      scope->blocks[i] = scope->blocks[--scope->count];
      return held;
    }
  }
  return NULL;
}

void siac_scope_free(siac_scope* scope, const void* block) {
  free(take_out(scope, block));
}

int siac_scope_move(siac_scope* from, siac_scope* to, const void* block) {
  void* held = take_out(from, block);
  return !held || siac_scope_adopt(to, held);
}

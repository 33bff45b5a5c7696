/* Allocations that are freed together, so that a function can fail without tidying up. */
#ifndef SIAC_BASE_SCOPE_H
#define SIAC_BASE_SCOPE_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as zeros. */
typedef struct siac_scope {
  void** blocks;
  int64_t count;
  int64_t capacity;
} siac_scope;

/* Frees every block, and leaves the scope ready for more. */
void siac_scope_clear(siac_scope* scope);

/* Takes over a block from malloc() and returns it. Returns null, and frees it, on failure; so a
 * failed allocation can be passed straight in. */
void* siac_scope_adopt(siac_scope* scope, void* block);

/* These return null on failure. The first gives zeros. */
void* siac_scope_allocate(siac_scope* scope, int64_t count, size_t size);
void* siac_scope_copy(siac_scope* scope, const void* items, int64_t count, size_t size);
char* siac_scope_format(siac_scope* scope, const char* format, va_list arguments);

/* Returns a list of `count` items, made by this function alone, with room for one more. */
void* siac_scope_grow(siac_scope* scope, void* list, int64_t count, size_t size);

/* Both leave alone a block that the scope does not hold, such as a caller's array. The second
 * returns 0, having freed the block, if memory runs out. */
void siac_scope_free(siac_scope* scope, const void* block);
int siac_scope_move(siac_scope* from, siac_scope* to, const void* block);

#endif

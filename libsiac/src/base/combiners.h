/* How a reduction joins the values of several ranks. */
#ifndef SIAC_BASE_COMBINERS_H
#define SIAC_BASE_COMBINERS_H

#include <stddef.h>

/* Sets `lower`, the value of some ranks, to that of those and of the next ones, which have
 * `higher`. It must be associative, but need not commute. */
typedef void (*siac_combiner)(void* lower, const void* higher, size_t size);

/* Entry by entry: the first for an array of int64_t, and the others of double. */
void siac_add_counts(void* lower, const void* higher, size_t size);
void siac_add_numbers(void* lower, const void* higher, size_t size);
void siac_add_squares(void* lower, const void* higher, size_t size); /* and takes the root */
void siac_keep_least(void* lower, const void* higher, size_t size);
void siac_keep_greatest(void* lower, const void* higher, size_t size);

#endif

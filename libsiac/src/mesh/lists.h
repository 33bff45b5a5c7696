/* Many lists of indices, stored one after another. */
#ifndef SIAC_MESH_LISTS_H
#define SIAC_MESH_LISTS_H

#include <stdint.h>

/* List i is items[at[i]] to items[at[i + 1] - 1]. */
typedef struct siac_lists {
  int64_t* at;
  int32_t* items;
} siac_lists;

/* Runs `item`, a pointer, through one list. */
#define SIAC_FOR_EACH(item, lists, index)                                                          \
  for (const int32_t*(item) = (lists).items + (lists).at[index], * const item##_end =              \
                                                                     (lists).items +               \
                                                                     (lists).at[(index) + 1];      \
       (item) < item##_end; ++(item))

static inline int64_t siac_lists_length(const siac_lists* lists, int64_t index) {
  return lists->at[index + 1] - lists->at[index];
}

static inline int siac_lists_hold(const siac_lists* lists, int64_t index, int32_t wanted) {
  int held = 0;
  SIAC_FOR_EACH(item, *lists, index) {
    held |= *item == wanted;
  }
  return held;
}

/* For each of `targets` indices, lists once each of the `count` lists that hold it, in the
 * lexicographic order of their `keys`. Returns 0 if memory runs out; release the result even so. */
int siac_lists_transpose(const siac_lists* lists, int64_t count, double (*keys)[3], int64_t targets,
                         siac_lists* transposed);

void siac_lists_release(siac_lists* lists);

/* Whether one point comes before another, by x, then y, then z. */
static inline int siac_precedes(const double a[3], const double b[3]) {
  const int i = a[0] != b[0] ? 0 : (a[1] != b[1] ? 1 : 2);
  return a[i] < b[i];
}

#endif

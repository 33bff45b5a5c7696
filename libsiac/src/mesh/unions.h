/* Disjoint sets of indices, which threads may join at once.
 *
 * Each index starts as its own parent. A parent is never above its child, so a set's root is its
 * lowest index, in whatever order it was joined. */
#ifndef SIAC_MESH_UNIONS_H
#define SIAC_MESH_UNIONS_H

#include <stdatomic.h>
#include <stdint.h>

typedef _Atomic int32_t siac_parent;

static inline int32_t siac_root_of(siac_parent* parents, int32_t index) {
  for (int32_t parent = parents[index]; parent != index; parent = parents[index]) {
    const int32_t above = parents[parent];
    atomic_store_explicit(parents + index, above, memory_order_relaxed);
    index = above;
  }
  return index;
}

static inline void siac_join_sets(siac_parent* parents, int32_t a, int32_t b) {
  for (;;) {
    a = siac_root_of(parents, a);
    b = siac_root_of(parents, b);
    int32_t higher = a > b ? a : b;
    if (a == b || atomic_compare_exchange_weak(parents + higher, &higher, a > b ? b : a)) {
      return;
    }
  }
}

#endif

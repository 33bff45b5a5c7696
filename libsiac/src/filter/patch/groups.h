/* Vertices that are fitted together, one to a lane of the loops. */
#ifndef SIAC_PATCH_GROUPS_H
#define SIAC_PATCH_GROUPS_H

#include "filter/patch/simd/loops.h"
#include "mesh/unstructured.h"

/* The data's highest degree. A fit has 3 more. */
enum { SIAC_MAX_PATCH_DEGREE = SIAC_MAX_MONOMIAL_DEGREE - 3 };

typedef struct siac_vertex_group {
  int count;
  int degree; /* k: the data's highest at each of them */
  int32_t vertices[SIAC_PATCH_LANES];
} siac_vertex_group;

/* Groups the vertices whose fits this process needs. `degree` is the data's on each type of
 * element. Returns null if memory runs out; release the groups with free(). */
siac_vertex_group* siac_group_vertices(const siac_unstructured* mesh, const int* degree,
                                       int64_t* count);

/* The nearest ring that a vertex's hat reaches. */
int siac_ring_of_vertex(const siac_unstructured* mesh, int64_t vertex);

/* One element, or one corner, for each lane. A lane that has none has scale 0. */
typedef struct siac_slot {
  siac_lanes scales;
  int32_t items[SIAC_PATCH_LANES];
  int key; /* all of them have it */
} siac_slot;

/* The lanes' lists side by side, in order of their keys. It starts as zeros. */
typedef struct siac_slots {
  siac_slot* slots;
  int count;
  int capacity;
} siac_slots;

/* One vertex's list. */
typedef struct siac_scaled_items {
  int count;
  int32_t* items;
  double* scales;
} siac_scaled_items;

/* Gives a lane a list, which it sorts. An item's key is `base` plus any keys[item], and the lane
 * must have no items with those keys yet. Returns 0 if memory runs out. */
int siac_slots_add(siac_slots* slots, int lane, siac_scaled_items list, const unsigned char* keys,
                   int base);

#endif

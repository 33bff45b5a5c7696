/* A tree of bounding boxes, to find those that meet another. */
#ifndef SIAC_MESH_BOX_TREE_H
#define SIAC_MESH_BOX_TREE_H

#include "siac/status.h"

#include <stdint.h>

/* A box along x, y and z. */
typedef struct siac_bounding_box {
  double lower[3];
  double upper[3];
} siac_bounding_box;

siac_bounding_box siac_bounding_box_empty(void);
siac_bounding_box siac_bounding_box_around(const double point[3], double margin);
void siac_bounding_box_join(siac_bounding_box* bounds, const siac_bounding_box* other);

static inline int siac_bounding_box_meet(const siac_bounding_box* a, const siac_bounding_box* b) {
  int meet = 1;
  for (int i = 0; i < 3; ++i) {
    meet &= a->lower[i] <= b->upper[i] && b->lower[i] <= a->upper[i];
  }
  return meet;
}

typedef struct siac_box_item {
  siac_bounding_box bounds;
  int64_t index;
} siac_box_item;

/* Starts as all zeros. */
typedef struct siac_box_tree {
  int64_t count;
  siac_box_item* items;
  siac_bounding_box* nodes; /* node 1 is the root, and node n has the children 2n and 2n + 1 */
} siac_box_tree;

/* Makes room for the items, which the caller then fills. It may lower their count. */
siac_status siac_box_tree_reserve(siac_box_tree* tree, int64_t count, siac_error* error);
/* Sorts the items into the tree. */
void siac_box_tree_build(siac_box_tree* tree);
void siac_box_tree_release(siac_box_tree* tree);

/* Returns non-zero to end the search. */
typedef int (*siac_box_visitor)(void* context, int64_t index);

/* Visits the items that meet a box. Returns non-zero if the visitor ended the search. */
int siac_box_tree_search(const siac_box_tree* tree, const siac_bounding_box* box,
                         siac_box_visitor visit, void* context);

#endif

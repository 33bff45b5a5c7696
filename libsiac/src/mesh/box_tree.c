#include "mesh/box_tree.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

enum { LEAF_ITEMS = 8 };

siac_bounding_box siac_bounding_box_empty(void) {
  return (siac_bounding_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

siac_bounding_box siac_bounding_box_around(const double point[3], double margin) {
  return (siac_bounding_box){{point[0] - margin, point[1] - margin, point[2] - margin},
                             {point[0] + margin, point[1] + margin, point[2] + margin}};
}

void siac_bounding_box_join(siac_bounding_box* bounds, const siac_bounding_box* other) {
  for (int i = 0; i < 3; ++i) {
    bounds->lower[i] = other->lower[i] < bounds->lower[i] ? other->lower[i] : bounds->lower[i];
    bounds->upper[i] = other->upper[i] > bounds->upper[i] ? other->upper[i] : bounds->upper[i];
  }
}

siac_status siac_box_tree_reserve(siac_box_tree* tree, int64_t count, siac_error* error) {
  int64_t nodes = 2;
  while (nodes / 2 * LEAF_ITEMS < count) {
    nodes *= 2;
  }
  *tree = (siac_box_tree){count, siac_allocate_aligned(count, sizeof *tree->items),
                          siac_allocate_aligned(nodes, sizeof *tree->nodes)};
  return tree->items && tree->nodes ? SIAC_OK : SIAC_FAIL_MEMORY(error, "searching the mesh");
}

void siac_box_tree_release(siac_box_tree* tree) {
  free(tree->items);
  free(tree->nodes);
  *tree = (siac_box_tree){0};
}

static double middle_of(const siac_box_item* item, int axis) {
  return item->bounds.lower[axis] + item->bounds.upper[axis];
}

/* Hoare's selection, which leaves the lower half of the items first. */
static void split_in_half(siac_box_item* items, int64_t count, int axis) {
  const int64_t half = count / 2;
  for (int64_t low = 0, high = count - 1; low < high;) {
    const double pivot = middle_of(items + half, axis);
    int64_t i = low;
    int64_t j = high;
    while (i <= j) {
      while (middle_of(items + i, axis) < pivot) {
        ++i;
      }
      while (pivot < middle_of(items + j, axis)) {
        --j;
      }
      if (i <= j) {
        const siac_box_item kept = items[i];
        items[i++] = items[j];
        items[j--] = kept;
      }
    }
    low = j < half ? i : low;
    high = half < i ? j : high;
  }
}

static void build_node(siac_box_tree* tree, int64_t node, siac_box_item* items, int64_t count) {
  siac_bounding_box middles = siac_bounding_box_empty();
  tree->nodes[node] = middles;
  for (const siac_box_item* item = items; item < items + count; ++item) {
    const siac_bounding_box middle = siac_bounding_box_around(
        (double[3]){middle_of(item, 0), middle_of(item, 1), middle_of(item, 2)}, 0);
    siac_bounding_box_join(tree->nodes + node, &item->bounds);
    siac_bounding_box_join(&middles, &middle);
  }
  if (count > LEAF_ITEMS) {
    int widest = 0;
    for (int i = 1; i < 3; ++i) {
      if (middles.upper[i] - middles.lower[i] > middles.upper[widest] - middles.lower[widest]) {
        widest = i;
      }
    }
    split_in_half(items, count, widest);
    build_node(tree, 2 * node, items, count / 2);
    build_node(tree, 2 * node + 1, items + count / 2, count - count / 2);
  }
}

void siac_box_tree_build(siac_box_tree* tree) {
  build_node(tree, 1, tree->items, tree->count);
}

typedef struct tree_search {
  const siac_bounding_box* nodes;
  const siac_bounding_box* box;
  siac_box_visitor visit;
  void* context;
} tree_search;

static int search_node(const tree_search* job, int64_t node, const siac_box_item* items,
                       int64_t count) {
  if (!siac_bounding_box_meet(job->nodes + node, job->box)) {
    return 0;
  }
  if (count > LEAF_ITEMS) {
    return search_node(job, 2 * node, items, count / 2) ||
           search_node(job, 2 * node + 1, items + count / 2, count - count / 2);
  }
  for (const siac_box_item* item = items; item < items + count; ++item) {
    if (siac_bounding_box_meet(&item->bounds, job->box) && job->visit(job->context, item->index)) {
      return 1;
    }
  }
  return 0;
}

int siac_box_tree_search(const siac_box_tree* tree, const siac_bounding_box* box,
                         siac_box_visitor visit, void* context) {
  return tree->count > 0 &&
         search_node(&(tree_search){tree->nodes, box, visit, context}, 1, tree->items, tree->count);
}

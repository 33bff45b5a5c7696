#include "mesh/vertices.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"
#include "base/values.h"
#include "mesh/unions.h"
#include "mesh/vectors.h"

/* Most corners that coincide differ in their last bits at most. A hash table finds those, and
 * leaves few distinct points to be compared within their tolerance. */
enum { IGNORED_BITS = 12 };
static const double SAME_POINT = 1e-3; /* of the tolerance */

typedef struct welding {
  const siac_elements* elements;
  siac_vertices* vertices;
  double* element_reach;
  int64_t count;
  double (*points)[3];
  double* reach;
  siac_parent* parent;
  siac_box_tree tree;
} welding;

void siac_vertices_release(siac_vertices* vertices) {
  free(vertices->position);
  free(vertices->centre);
  siac_lists_release(&vertices->corners);
  siac_lists_release(&vertices->star);
  memset(vertices, 0, sizeof *vertices);
}

static uint64_t hash_of(const double point[3]) {
  uint64_t hash = 0;
  for (int i = 0; i < 3; ++i) {
    uint64_t bits = 0;
    memcpy(&bits, point + i, sizeof bits);
    /* Rounding keeps a round number with its neighbours on both sides. */
    bits = (bits + (1U << (IGNORED_BITS - 1))) >> IGNORED_BITS;
    hash = siac_scramble((int64_t)(hash ^ bits ^ (bits >> 32)));
  }
  return hash;
}

static int64_t measure_elements(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const welding* job = context;
  for (int64_t element = first; element < end; ++element) {
    const siac_element_map map = siac_element_map_of(job->elements, element);
    double shortest = 0;
    double longest = 0;
    siac_element_edges(&map, &shortest, &longest);
    siac_element_point(&map, map.cell->centre, job->vertices->centre[element]);
    job->element_reach[element] = job->elements->tolerance[element] * shortest;
  }
  return -1;
}

/* Takes a corner for a listed point, if it is the same. The one that comes first stands for both.
 */
static int merge_into(const welding* job, int32_t point, const double x[3], double reach) {
  double* own = job->points[point];
  reach = job->reach[point] < reach ? job->reach[point] : reach;
  if (!(fabs(x[0] - own[0]) + fabs(x[1] - own[1]) + fabs(x[2] - own[2]) <= SAME_POINT * reach)) {
    return 0;
  }
  job->reach[point] = reach;
  if (siac_precedes(x, own)) {
    memcpy(own, x, sizeof *job->points);
  }
  return 1;
}

/* `table` holds 1 more than a distinct point's index. */
static void list_distinct(welding* job, int32_t* table, uint64_t slots) {
  siac_lists* corners = &job->vertices->corners;
  int32_t* corner = corners->items;
  for (int64_t element = 0; element < job->elements->count; ++element) {
    const siac_element_map map = siac_element_map_of(job->elements, element);
    for (int c = 0; c < map.cell->corners; ++c) {
      const double* x = map.corners[c];
      uint64_t slot = hash_of(x) & (slots - 1);
      while (table[slot] && !merge_into(job, table[slot] - 1, x, job->element_reach[element])) {
        slot = (slot + 1) & (slots - 1);
      }
      if (!table[slot]) {
        memcpy(job->points[job->count], x, sizeof *job->points);
        job->reach[job->count] = job->element_reach[element];
        atomic_init(job->parent + job->count, (int32_t)job->count);
        table[slot] = (int32_t)++job->count;
      }
      *corner++ = table[slot] - 1;
    }
    corners->at[element + 1] = corner - corners->items;
  }
}

typedef struct near_search {
  const welding* job;
  int64_t point;
} near_search;

static int join_if_near(void* context, int64_t other) {
  const welding* job = ((const near_search*)context)->job;
  const int64_t point = ((const near_search*)context)->point;
  if (other < point && siac_distance(job->points[point], job->points[other]) <=
                           2 * fmin(job->reach[point], job->reach[other])) {
    siac_join_sets(job->parent, (int32_t)point, (int32_t)other);
  }
  return 0;
}

static int64_t join_items(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const welding* job = context;
  for (const siac_box_item* item = job->tree.items + first; item < job->tree.items + end; ++item) {
    siac_box_tree_search(&job->tree, &item->bounds, join_if_near, &(near_search){job, item->index});
  }
  return -1;
}

static siac_status weld(welding* job, int32_t* table, uint64_t slots,
                        const siac_execution* execution, siac_error* error) {
  SIAC_TRY(siac_scan(execution, job->elements->count, 64, measure_elements, job, NULL, error));
  list_distinct(job, table, slots);
  SIAC_TRY(siac_box_tree_reserve(&job->tree, job->count, error));
  for (int64_t point = 0; point < job->count; ++point) {
    job->tree.items[point] =
        (siac_box_item){siac_bounding_box_around(job->points[point], job->reach[point]), point};
  }
  siac_box_tree_build(&job->tree);
  return siac_scan(execution, job->count, 128, join_items, job, NULL, error);
}

/* A parent is never above its point, so one pass turns the parents into the vertices' numbers. */
static siac_status number_vertices(const welding* job, siac_error* error) {
  const siac_elements* elements = job->elements;
  siac_vertices* vertices = job->vertices;
  vertices->position = siac_allocate_aligned(job->count, sizeof *vertices->position);
  if (!vertices->position) {
    return SIAC_FAIL_MEMORY(error, "the mesh's vertices");
  }
  for (int64_t point = 0; point < job->count; ++point) {
    const int first = job->parent[point] == point;
    const int32_t vertex = first ? (int32_t)vertices->count++ : job->parent[job->parent[point]];
    atomic_store_explicit(job->parent + point, vertex, memory_order_relaxed);
    if (first || siac_precedes(job->points[point], vertices->position[vertex])) {
      memcpy(vertices->position[vertex], job->points[point], sizeof *job->points);
    }
  }
  for (int64_t at = 0; at < vertices->corners.at[elements->count]; ++at) {
    vertices->corners.items[at] = job->parent[vertices->corners.items[at]];
  }
  return siac_lists_transpose(&vertices->corners, elements->count, vertices->centre,
                              vertices->count, &vertices->star)
             ? SIAC_OK
             : SIAC_FAIL_MEMORY(error, "the mesh's vertices");
}

int64_t siac_vertices_common(const siac_vertices* vertices, int64_t element, unsigned mask,
                             int64_t except, int64_t end) {
  const int32_t* own = vertices->corners.items + vertices->corners.at[element];
  SIAC_FOR_EACH(other, vertices->star, own[__builtin_ctz(mask)]) {
    int holds = *other != except && *other < end;
    for (unsigned rest = mask & (mask - 1); holds && rest; rest &= rest - 1) {
      holds = siac_lists_hold(&vertices->corners, *other, own[__builtin_ctz(rest)]);
    }
    if (holds) {
      return *other;
    }
  }
  return -1;
}

static int64_t find_repeat(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const welding* job = context;
  for (int64_t element = first; element < end; ++element) {
    const unsigned all = (1U << siac_lists_length(&job->vertices->corners, element)) - 1;
    if (siac_vertices_common(job->vertices, element, all, element, job->elements->count) >= 0) {
      return element;
    }
  }
  return -1;
}

static siac_status check_distinct(welding* job, const siac_execution* execution,
                                  siac_error* error) {
  int64_t repeat = -1;
  SIAC_TRY(siac_scan(execution, job->elements->count, 128, find_repeat, job, &repeat, error));
  if (repeat < 0) {
    return SIAC_OK;
  }
  const double* x = job->vertices->centre[repeat];
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The mesh has overlapping elements at (%g, %g, %g). Load each piece once, and "
                   "mark the copies in `ghosts`.",
                   x[0], x[1], x[2]);
}

siac_status siac_vertices_find(const siac_elements* elements, const siac_execution* execution,
                               siac_vertices* vertices, siac_error* error) {
  int64_t corners = 0;
  for (int64_t element = 0; element < elements->count; ++element) {
    corners += siac_element_map_of(elements, element).cell->corners;
  }
  int64_t slots = 2;
  while (slots < corners + corners / 4 + 1) {
    slots *= 2;
  }
  int32_t* table = siac_allocate_cleared(slots, sizeof *table);
  welding job = {.elements = elements,
                 .vertices = vertices,
                 .element_reach = siac_allocate_aligned(elements->count, sizeof(double)),
                 .points = siac_allocate_aligned(corners, sizeof *job.points),
                 .reach = siac_allocate_aligned(corners, sizeof *job.reach),
                 .parent = siac_allocate_aligned(corners, sizeof *job.parent)};
  vertices->centre = siac_allocate_aligned(elements->count, sizeof *vertices->centre);
  vertices->corners.at = siac_allocate_cleared(elements->count + 1, sizeof(int64_t));
  vertices->corners.items = siac_allocate_aligned(corners, sizeof(int32_t));
  siac_status status = table && job.element_reach && job.points && job.reach && job.parent &&
                               vertices->centre && vertices->corners.at && vertices->corners.items
                           ? SIAC_OK
                           : SIAC_FAIL_MEMORY(error, "the mesh's vertices");
  status = status == SIAC_OK ? weld(&job, table, (uint64_t)slots, execution, error) : status;
  siac_box_tree_release(&job.tree);
  status = status == SIAC_OK ? number_vertices(&job, error) : status;
  free(table);
  free(job.points);
  free(job.reach);
  free((void*)job.parent);
  free(job.element_reach);
  return status == SIAC_OK ? check_distinct(&job, execution, error) : status;
}

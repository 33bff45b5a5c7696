#include "mesh/vertices.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/values.h"
#include "mesh/vectors.h"

/* Most corners that coincide are equal to the bit. A hash table finds those, and leaves few
 * distinct points to be compared within their tolerance. */
typedef struct welding {
  int64_t count;
  double (*points)[3];
  double* reach;
  int32_t* parent;
  int64_t current;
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
    hash = siac_scramble((int64_t)(hash ^ bits ^ (bits >> 32)));
  }
  return hash;
}

/* `table` holds 1 more than a distinct point's index. */
static void list_distinct(const siac_elements* elements, int32_t* table, uint64_t slots,
                          welding* job, siac_vertices* vertices) {
  int32_t* corner = vertices->corners.items;
  for (int64_t element = 0; element < elements->count; ++element) {
    const siac_element_map map = siac_element_map_of(elements, element);
    double shortest = 0;
    double longest = 0;
    siac_element_edges(&map, &shortest, &longest);
    siac_element_point(&map, map.cell->centre, vertices->centre[element]);
    for (int c = 0; c < map.cell->corners; ++c) {
      const double* x = map.corners[c];
      uint64_t slot = hash_of(x) & (slots - 1);
      while (table[slot] && (siac_precedes(job->points[table[slot] - 1], x) ||
                             siac_precedes(x, job->points[table[slot] - 1]))) {
        slot = (slot + 1) & (slots - 1);
      }
      if (!table[slot]) {
        memcpy(job->points[job->count], x, sizeof *job->points);
        job->reach[job->count] = INFINITY;
        job->parent[job->count] = (int32_t)job->count;
        table[slot] = (int32_t)++job->count;
      }
      const int32_t point = *corner++ = table[slot] - 1;
      job->reach[point] = fmin(job->reach[point], elements->tolerance[element] * shortest);
    }
    vertices->corners.at[element + 1] = corner - vertices->corners.items;
  }
}

static int32_t root_of(int32_t* parent, int64_t point) {
  while (parent[point] != point) {
    point = parent[point] = parent[parent[point]];
  }
  return (int32_t)point;
}

static int join_if_near(void* context, int64_t other) {
  const welding* job = context;
  if (other < job->current && siac_distance(job->points[job->current], job->points[other]) <=
                                  2 * fmin(job->reach[job->current], job->reach[other])) {
    const int32_t a = root_of(job->parent, job->current);
    const int32_t b = root_of(job->parent, other);
    job->parent[a > b ? a : b] = a > b ? b : a;
  }
  return 0;
}

static siac_status join_near(welding* job, siac_error* error) {
  siac_box_tree tree;
  const siac_status status = siac_box_tree_reserve(&tree, job->count, error);
  if (status == SIAC_OK) {
    for (int64_t point = 0; point < job->count; ++point) {
      tree.items[point] =
          (siac_box_item){siac_bounding_box_around(job->points[point], job->reach[point]), point};
    }
    siac_box_tree_build(&tree);
    for (int64_t item = 0; item < job->count; ++item) {
      job->current = tree.items[item].index;
      siac_box_tree_search(&tree, &tree.items[item].bounds, join_if_near, job);
    }
  }
  siac_box_tree_release(&tree);
  return status;
}

/* A parent is never above its point, so one pass turns the parents into the vertices' numbers. */
static siac_status number_vertices(const siac_elements* elements, const welding* job,
                                   siac_vertices* vertices, siac_error* error) {
  vertices->position = siac_allocate_aligned(job->count, sizeof *vertices->position);
  if (!vertices->position) {
    return SIAC_FAIL_MEMORY(error, "the mesh's vertices");
  }
  for (int64_t point = 0; point < job->count; ++point) {
    const int first = job->parent[point] == point;
    const int32_t vertex = first ? (int32_t)vertices->count++ : job->parent[job->parent[point]];
    job->parent[point] = vertex;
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

static siac_status check_distinct(const siac_elements* elements, const siac_vertices* vertices,
                                  siac_error* error) {
  for (int64_t element = 0; element < elements->count; ++element) {
    const unsigned all = (1U << siac_lists_length(&vertices->corners, element)) - 1;
    if (siac_vertices_common(vertices, element, all, element, elements->count) >= 0) {
      const double* x = vertices->centre[element];
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The mesh has overlapping elements at (%g, %g, %g). Load each piece once, "
                       "and mark the copies in `ghosts`.",
                       x[0], x[1], x[2]);
    }
  }
  return SIAC_OK;
}

siac_status siac_vertices_find(const siac_elements* elements, siac_vertices* vertices,
                               siac_error* error) {
  int64_t corners = 0;
  for (int64_t element = 0; element < elements->count; ++element) {
    corners += siac_element_map_of(elements, element).cell->corners;
  }
  int64_t slots = 2;
  while (slots < corners + corners / 4 + 1) {
    slots *= 2;
  }
  int32_t* table = siac_allocate_zeroed(slots, sizeof *table);
  welding job = {.points = siac_allocate_aligned(corners, sizeof *job.points),
                 .reach = siac_allocate_aligned(corners, sizeof *job.reach),
                 .parent = siac_allocate_aligned(corners, sizeof *job.parent)};
  vertices->centre = siac_allocate_aligned(elements->count, sizeof *vertices->centre);
  vertices->corners.at = siac_allocate_zeroed(elements->count + 1, sizeof(int64_t));
  vertices->corners.items = siac_allocate_aligned(corners, sizeof(int32_t));
  siac_status status = table && job.points && job.reach && job.parent && vertices->centre &&
                               vertices->corners.at && vertices->corners.items
                           ? SIAC_OK
                           : SIAC_FAIL_MEMORY(error, "the mesh's vertices");
  if (status == SIAC_OK) {
    list_distinct(elements, table, (uint64_t)slots, &job, vertices);
    status = join_near(&job, error);
  }
  status = status == SIAC_OK ? number_vertices(elements, &job, vertices, error) : status;
  free(table);
  free(job.points);
  free(job.reach);
  free(job.parent);
  return status == SIAC_OK ? check_distinct(elements, vertices, error) : status;
}

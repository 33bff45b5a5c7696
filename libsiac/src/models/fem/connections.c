/* Finding where cells that touch do not share their nodes. */
#include "base/error.h"
#include "base/memory.h"
#include "base/values.h"
#include "models/fem/space.h"
#include "siac/fe_meshing.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* A position, to nine digits of the mesh's size. It counts from 1, so that zeros mean none. */
typedef struct rounded_point {
  int32_t at[3];
} rounded_point;

/* A hash set, with linear probing. */
typedef struct point_set {
  const siac_fe_space* space;
  double lowest[3];
  double resolution;
  int64_t used_nodes;
  int64_t capacity; /* a power of two */
  rounded_point* entries;
} point_set;

static void measure(point_set* set) {
  double highest[3] = {0.0, 0.0, 0.0};
  for (int64_t node = 0; node < set->space->cells.point_count; ++node) {
    if (set->space->unknown_of[node] >= 0) {
      const int first = set->used_nodes++ == 0;
      for (int axis = 0; axis < 3; ++axis) {
        const double x = siac_fe_coordinates(set->space, node)[axis];
        set->lowest[axis] = first || x < set->lowest[axis] ? x : set->lowest[axis];
        highest[axis] = first || x > highest[axis] ? x : highest[axis];
      }
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    set->resolution = fmax(set->resolution, 1e-9 * (highest[axis] - set->lowest[axis]));
  }
  for (set->capacity = 1; set->capacity < 2 * set->used_nodes;) {
    set->capacity *= 2;
  }
}

static rounded_point halfway(const point_set* set, int64_t a, int64_t b) {
  rounded_point point;
  for (int axis = 0; axis < 3; ++axis) {
    const double middle = 0.5 * siac_fe_coordinates(set->space, a)[axis] +
                          0.5 * siac_fe_coordinates(set->space, b)[axis];
    point.at[axis] = 1 + (int32_t)lround((middle - set->lowest[axis]) / set->resolution);
  }
  return point;
}

static int same(rounded_point a, rounded_point b) {
  return a.at[0] == b.at[0] && a.at[1] == b.at[1] && a.at[2] == b.at[2];
}

/* The entry that holds the point, or else the empty one where it belongs. */
static rounded_point* find(const point_set* set, rounded_point point) {
  uint64_t hash = 0;
  for (int axis = 0; axis < 3; ++axis) {
    hash = siac_scramble((int64_t)hash + point.at[axis]);
  }
  for (;; ++hash) {
    rounded_point* entry = &set->entries[hash & (uint64_t)(set->capacity - 1)];
    if (entry->at[0] == 0 || same(*entry, point)) {
      return entry;
    }
  }
}

/* Returns how many nodes fall on an earlier one. */
static int64_t add_nodes(const point_set* set) {
  int64_t repeats = 0;
  for (int64_t node = 0; node < set->space->cells.point_count; ++node) {
    if (set->space->unknown_of[node] >= 0) {
      const rounded_point point = halfway(set, node, node);
      rounded_point* entry = find(set, point);
      repeats += entry->at[0] != 0;
      *entry = point;
    }
  }
  return repeats;
}

/* Refining a cell by halving leaves nodes in the middle of its neighbours' edges. Some of each
 * cell's edges are enough to notice that. */
static int has_hanging_nodes(const point_set* set) {
  const siac_fe_space* space = set->space;
  for (int64_t cell = 0; space->shapes[0].degree == 1 && cell < space->cells.cell_count; ++cell) {
    const int count = siac_fe_cell_shape(space, cell)->nodes;
    for (int i = 0; i < count; ++i) {
      const int64_t a = siac_fe_cell_nodes(space, cell)[i];
      const int64_t b = siac_fe_cell_nodes(space, cell)[(i + 1) % count];
      const rounded_point middle = halfway(set, a, b);
      if (find(set, middle)->at[0] != 0 && !same(middle, halfway(set, a, a)) &&
          !same(middle, halfway(set, b, b))) {
        return 1;
      }
    }
  }
  return 0;
}

static siac_status judge(point_set* set, char* warning, size_t size, siac_error* error) {
  measure(set);
  if (!isnormal(set->resolution)) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The mesh has no usable extent. Repair its coordinates.");
  }
  set->entries = siac_allocate_zeroed(set->capacity, sizeof *set->entries);
  if (!set->entries) {
    return SIAC_FAIL_MEMORY(error, "checking the mesh");
  }
  const siac_cells* cells = &set->space->cells;
  const int64_t repeats = add_nodes(set);
  if ((cells->cell_count > 1 && cells->connectivity_count == set->used_nodes) ||
      4 * repeats > set->used_nodes) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The input's cells do not share their points, as in discontinuous Galerkin "
                     "(DG) output, so each would be treated alone. For DG data, use the SIAC "
                     "filter. For continuous data, join the cells by `merging points`.");
  }
  if (repeats > 0) {
    (void)snprintf(warning, size,
                   "%" PRId64 " points lie on top of others, and the cells on either side are "
                   "treated as ending at a boundary. Unless that is a real wall, join them by "
                   "`merging points`, with a small tolerance.",
                   repeats);
  } else if (has_hanging_nodes(set)) {
    (void)snprintf(
        warning, size,
        "The mesh has hanging nodes, where fine cells meet a coarse one, and those faces "
        "are treated as boundary. Use a conforming mesh, or make a grid by `resampling`.");
  }
  return SIAC_OK;
}

siac_status siac_fe_mesh_inspect(const siac_fe_mesh* mesh, char* warning, size_t size,
                                 siac_error* error) {
  if (!warning || size == 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There is no place for the warning. Give one.");
  }
  warning[0] = '\0';
  siac_fe_space space;
  point_set set = {.space = &space};
  siac_status status = siac_fe_space_open(&space, mesh, error);
  if (status == SIAC_OK) {
    status = judge(&set, warning, size, error);
  }
  free(set.entries);
  siac_fe_space_release(&space);
  return status;
}

#include "import/recovery/groups.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"

#include <stdlib.h>

static const uint32_t UNUSED = UINT32_MAX;
enum { MOST_CELLS_A_PATCH = SIAC_MAX_NODES * SIAC_MAX_NODES * SIAC_MAX_NODES };

void siac_groups_drop_members(siac_groups* groups) {
  free(groups->listed);
  free(groups->members);
  groups->listed = NULL;
  groups->members = NULL;
}

void siac_groups_release(siac_groups* groups) {
  siac_groups_drop_members(groups);
  memset(groups, 0, sizeof *groups);
}

static siac_status allocate_members(siac_groups* groups, int listed, siac_error* error) {
  groups->listed = siac_allocate_aligned(groups->count, 1);
  groups->members =
      siac_allocate_aligned(siac_product(groups->count, groups->size), sizeof *groups->members);
  if (!groups->listed || !groups->members) {
    return SIAC_FAIL_MEMORY(error, "the elements' points");
  }
  memset(groups->listed, listed, (size_t)groups->count);
  return SIAC_OK;
}

static void note_size(siac_groups* groups, int64_t size) {
  groups->uneven |= groups->size != 0 && groups->size != size;
  groups->size = siac_max(groups->size, size);
}

siac_status siac_groups_by_cell(const siac_cells* cells, const siac_execution* execution,
                                siac_groups* groups, siac_error* error) {
  *groups = (siac_groups){.of_one_cell = 1};
  SIAC_TRY(siac_cells_check_indices(cells, execution, error));
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    if (!siac_cells_skips(cells, cell)) {
      note_size(groups, siac_cells_offset(cells, cell + 1) - siac_cells_offset(cells, cell));
      ++groups->count;
    }
  }
  if (groups->uneven) {
    return SIAC_OK;
  }
  SIAC_TRY(allocate_members(groups, 1, error));
  uint32_t* member = groups->members;
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    if (!siac_cells_skips(cells, cell)) {
      const int64_t first = siac_cells_offset(cells, cell);
      for (int64_t i = 0; i < groups->size; ++i) {
        *member++ = (uint32_t)siac_cells_point(cells, first + i);
      }
    }
  }
  return SIAC_OK;
}

static uint32_t find_root(uint32_t* parent, uint32_t point) {
  while (parent[point] != point) {
    point = parent[point] = parent[parent[point]];
  }
  return point;
}

/* Union-find, in which a point's parent is never above it. */
static void join_points(const siac_cells* cells, uint32_t* parent) {
  memset(parent, 0xFF, (size_t)cells->point_count * sizeof *parent);
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    if (siac_cells_skips(cells, cell)) {
      continue;
    }
    uint32_t root = UNUSED;
    const int64_t end = siac_cells_offset(cells, cell + 1);
    for (int64_t at = siac_cells_offset(cells, cell); at < end; ++at) {
      const uint32_t point = (uint32_t)siac_cells_point(cells, at);
      const uint32_t other = parent[point] == UNUSED ? point : find_root(parent, point);
      if (other < root && root != UNUSED) {
        parent[root] = other;
      }
      root = other < root ? other : root;
      parent[other] = root;
    }
  }
}

/* Replaces each parent by the number of its group, and returns how many there are. */
static int64_t number_groups(uint32_t* parent, int64_t points) {
  uint32_t count = 0;
  for (int64_t point = 0; point < points; ++point) {
    if (parent[point] != UNUSED) {
      parent[point] = parent[point] == point ? count++ : parent[parent[point]];
    }
  }
  return count;
}

int64_t siac_groups_label(const siac_cells* cells, uint32_t* group_of) {
  join_points(cells, group_of);
  return number_groups(group_of, cells->point_count);
}

static siac_status list_members(const uint32_t* group_of, int64_t points, uint32_t* sizes,
                                siac_groups* groups, siac_error* error) {
  for (int64_t point = 0; point < points; ++point) {
    if (group_of[point] != UNUSED) {
      ++sizes[group_of[point]];
    }
  }
  for (int64_t group = 0; group < groups->count; ++group) {
    note_size(groups, sizes[group]);
  }
  if (groups->uneven) {
    return SIAC_OK;
  }
  SIAC_TRY(allocate_members(groups, 1, error));
  for (int64_t point = points - 1; point >= 0; --point) {
    if (group_of[point] != UNUSED) {
      groups->members[group_of[point] * groups->size + --sizes[group_of[point]]] = (uint32_t)point;
    }
  }
  return SIAC_OK;
}

static siac_status group_any(const siac_cells* cells, siac_groups* groups, siac_error* error) {
  uint32_t* parent = siac_allocate_aligned(cells->point_count, sizeof *parent);
  if (!parent) {
    return SIAC_FAIL_MEMORY(error, "the elements' points");
  }
  int64_t joined = 0;
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    joined += !siac_cells_skips(cells, cell);
  }
  groups->count = siac_groups_label(cells, parent);
  groups->of_one_cell = groups->count == joined;
  uint32_t* sizes = siac_allocate_zeroed(groups->count, sizeof *sizes);
  const siac_status status = sizes ? list_members(parent, cells->point_count, sizes, groups, error)
                                   : SIAC_FAIL_MEMORY(error, "the elements' points");
  free(sizes);
  free(parent);
  return status;
}

/* Most solvers write one element after another, each connected like the first. Checking that is
 * threaded, and far quicker than union-find. */
typedef struct repetition {
  siac_cells cells;
  siac_cells first; /* the first element alone */
} repetition;

/* Cuts the piece before the first cell whose points all lie above those so far. */
static int cut_first_element(const siac_cells* cells, siac_cells* first) {
  *first = *cells;
  first->point_count = 0;
  int64_t at = 0;
  for (int64_t cell = 0; cell < siac_min(cells->cell_count, MOST_CELLS_A_PATCH); ++cell) {
    const int64_t end = siac_cells_offset(cells, cell + 1);
    if (siac_cells_offset(cells, cell) != at || end <= at || end > cells->connectivity_count) {
      return 0;
    }
    first->connectivity_count = at;
    int64_t lowest = INT64_MAX;
    int64_t highest = 0;
    for (; at < end; ++at) {
      lowest = siac_min(lowest, siac_cells_point(cells, at));
      highest = siac_max(highest, siac_cells_point(cells, at));
    }
    if (lowest < 0 || highest >= cells->point_count) {
      return 0;
    }
    if (cell > 0 && lowest >= first->point_count) {
      first->cell_count = cell;
      return 1;
    }
    first->point_count = siac_max(first->point_count, highest + 1);
  }
  return 0;
}

/* Whether `count` indices from `at` are those from 0 plus `shift`. */
static int is_shifted(const siac_cells* cells, const void* indices, int64_t at, int64_t count,
                      int64_t shift) {
  uint64_t differences = 0;
  for (int64_t i = 0; i < count; ++i) {
    differences |= (uint64_t)(siac_cells_index(cells, indices, at + i) ^
                              (siac_cells_index(cells, indices, i) + shift));
  }
  return differences == 0;
}

static int64_t find_unlike(void* context, int64_t from, int64_t end, int worker) {
  (void)worker;
  const siac_cells cells = ((const repetition*)context)->cells;
  const siac_cells first = ((const repetition*)context)->first;
  for (int64_t cell = from * first.cell_count; cell < end * first.cell_count; ++cell) {
    if (siac_cells_skips(&cells, cell)) {
      return from;
    }
  }
  for (int64_t group = from; group < end; ++group) {
    const int64_t at = group * first.connectivity_count;
    if (!is_shifted(&cells, cells.offsets, group * first.cell_count, first.cell_count + 1, at) ||
        !is_shifted(&cells, cells.connectivity, at, first.connectivity_count,
                    group * first.point_count)) {
      return group;
    }
  }
  return -1;
}

/* Leaves the groups empty if the piece is not of that kind. */
static siac_status group_repeated(const siac_cells* cells, const siac_execution* execution,
                                  siac_groups* groups, siac_error* error) {
  repetition job = {.cells = *cells};
  if (!cut_first_element(cells, &job.first) || cells->cell_count % job.first.cell_count != 0) {
    return SIAC_OK;
  }
  const int64_t count = cells->cell_count / job.first.cell_count;
  if (job.first.point_count > cells->point_count / count ||
      job.first.connectivity_count > cells->connectivity_count / count) {
    return SIAC_OK;
  }
  SIAC_TRY(group_any(&job.first, groups, error));
  const int connected = groups->count == 1 && groups->size == job.first.point_count;
  siac_groups_release(groups);
  int64_t unlike = 0;
  if (connected) {
    SIAC_TRY(siac_scan(execution, count, job.first.connectivity_count, find_unlike, &job, &unlike,
                       error));
  }
  if (unlike >= 0) {
    return SIAC_OK;
  }
  groups->count = count;
  groups->size = job.first.point_count;
  groups->of_one_cell = job.first.cell_count == 1;
  groups->repeated_cells = job.first.cell_count;
  return allocate_members(groups, 0, error);
}

siac_status siac_groups_by_connection(const siac_cells* cells, const siac_execution* execution,
                                      siac_groups* groups, siac_error* error) {
  memset(groups, 0, sizeof *groups);
  SIAC_TRY(group_repeated(cells, execution, groups, error));
  if (groups->count > 0) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_cells_check_indices(cells, execution, error));
  return group_any(cells, groups, error);
}

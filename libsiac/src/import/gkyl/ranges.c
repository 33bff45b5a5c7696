/* A file written through MPI lists its ranges: a count, then for each its first and last indices
 * (from 1, inclusive), its cell count and its records. Stale bytes may follow the last one. */
#include "import/gkyl/ranges.h"

#include "base/error.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>

static siac_status read_range(const siac_gkyl_source* source, int64_t* offset,
                              const siac_gkyl_header* header, siac_gkyl_range* range,
                              siac_error* error) {
  int64_t first[3] = {1, 1, 1};
  int64_t last[3] = {1, 1, 1};
  uint64_t cells = 0;
  SIAC_TRY(siac_gkyl_source_read(source, offset, header->grid.dimension, 8, first, error));
  SIAC_TRY(siac_gkyl_source_read(source, offset, header->grid.dimension, 8, last, error));
  SIAC_TRY(siac_gkyl_source_read(source, offset, 1, 8, &cells, error));
  for (int axis = 0; axis < 3; ++axis) {
    if (first[axis] < 1 || last[axis] < first[axis] - 1 ||
        last[axis] > header->grid.elements[axis]) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "A range runs from cell %" PRId64 " to %" PRId64 " of the %" PRId64
                       " along axis %d. Write the file again, without ghost cells.",
                       first[axis], last[axis], header->grid.elements[axis], axis);
    }
    range->box.first[axis] = first[axis] - 1;
    range->box.count[axis] = last[axis] - range->box.first[axis];
  }
  if (cells != (uint64_t)siac_product3(range->box.count)) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "A range of %" PRId64 " cells claims to store %" PRIu64
                     ". The file is damaged; copy or write it again.",
                     siac_product3(range->box.count), cells);
  }
  const int64_t record = siac_gkyl_record_size(header);
  SIAC_TRY(siac_gkyl_source_require(source, *offset, cells, record, "its cells", error));
  range->offset = *offset;
  *offset += (int64_t)cells * record;
  return SIAC_OK;
}

static siac_box whole_box(const siac_grid* grid) {
  return (siac_box){.count = {grid->elements[0], grid->elements[1], grid->elements[2]}};
}

/* Numbers the box's corners: four with an even count of upper sides, and four with an odd one. */
static void list_corners(const siac_grid* grid, const siac_box* box, int64_t* even, int64_t* odd) {
  for (unsigned corner = 0; corner < 8; ++corner) {
    int64_t number = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t edge = box->first[axis] + (corner >> axis & 1 ? box->count[axis] : 0);
      number = number * (grid->elements[axis] + 1) + edge;
    }
    (__builtin_parity(corner) ? odd : even)[corner / 2] = number;
  }
}

static int compare_numbers(const void* a, const void* b) {
  return (*(const int64_t*)a > *(const int64_t*)b) - (*(const int64_t*)a < *(const int64_t*)b);
}

/* Differenced along every axis, a box's indicator function is +1 at its even corners and -1 at its
 * odd ones. So the ranges hold each cell once exactly if their corners cancel the whole grid's,
 * which takes a sort, and neither a pass over the cells nor one over all pairs. */
static siac_status check_tiling(const siac_gkyl_header* header, const siac_gkyl_ranges* ranges,
                                siac_error* error) {
  const int64_t count = 4 * (ranges->count + 1);
  int64_t* plus = siac_allocate_zeroed(count, 2 * sizeof *plus);
  if (!plus) {
    return SIAC_FAIL_MEMORY(error, "the file's ranges");
  }
  int64_t* minus = plus + count;
  const siac_box whole = whole_box(&header->grid);
  list_corners(&header->grid, &whole, minus, plus);
  for (int64_t i = 1; i <= ranges->count; ++i) {
    list_corners(&header->grid, &ranges->list[i - 1].box, plus + 4 * i, minus + 4 * i);
  }
  qsort(plus, (size_t)count, sizeof *plus, compare_numbers);
  qsort(minus, (size_t)count, sizeof *minus, compare_numbers);
  const bool tiled = memcmp(plus, minus, (size_t)count * sizeof *plus) == 0;
  free(plus);
  if (!tiled) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The file's ranges overlap or leave holes in the grid. Write it again.");
  }
  return SIAC_OK;
}

siac_status siac_gkyl_ranges_read(const siac_gkyl_source* source, const siac_gkyl_header* header,
                                  siac_gkyl_ranges* ranges, siac_error* error) {
  int64_t offset = header->end;
  uint64_t count = 1;
  if (header->lists_ranges) {
    const int64_t description = 8 * (2 * header->grid.dimension + 1);
    SIAC_TRY(siac_gkyl_source_read(source, &offset, 1, 8, &count, error));
    SIAC_TRY(siac_gkyl_source_require(source, offset, count, description, "its ranges", error));
  }
  ranges->count = (int64_t)count;
  ranges->list = siac_allocate_zeroed(ranges->count, sizeof *ranges->list);
  if (!ranges->list) {
    return SIAC_FAIL_MEMORY(error, "the file's ranges");
  }
  if (!header->lists_ranges) {
    ranges->list[0] = (siac_gkyl_range){whole_box(&header->grid), offset};
    return SIAC_OK;
  }
  for (int64_t i = 0; i < ranges->count; ++i) {
    SIAC_TRY(read_range(source, &offset, header, &ranges->list[i], error));
  }
  return check_tiling(header, ranges, error);
}

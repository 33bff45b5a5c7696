#include "mesh/cells.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "base/values.h"

#include <inttypes.h>
#include <limits.h>

siac_status siac_cells_join_dimension(int* dimension, int other, siac_error* error) {
  if (*dimension != 0 && *dimension != other) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The mesh mixes cells of %d and %d dimensions. Keep the elements alone, "
                     "by `extracting a block` or `extracting cells by type`.",
                     *dimension, other);
  }
  *dimension = other;
  return SIAC_OK;
}

siac_status siac_cells_refuse_nonfinite(siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_DATA,
                   "A point's coordinates are not finite. Correct them, or if they were read from "
                   "a file, write that again.");
}

siac_status siac_cells_adopt(siac_cells* adopted, const siac_cells* given, siac_error* error) {
  *adopted = siac_cells_defaults();
  SIAC_TRY(siac_adopt(adopted, sizeof *adopted, given, "siac_cells", error));
  if (given && adopted->cell_count == 0) {
    return SIAC_OK;
  }
  if (adopted->cell_count < 0 || adopted->point_count < 0 || !adopted->points ||
      !adopted->offsets || !adopted->connectivity || !adopted->types ||
      !siac_type_is_known(adopted->point_type) ||
      (adopted->index_size != 4 && adopted->index_size != 8)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "A piece lacks its points, offsets, connectivity or types, or has a wrong "
                     "count, type or index size. Fill in every field of siac_cells.");
  }
  if (adopted->point_count >= UINT32_MAX || adopted->cell_count >= UINT32_MAX) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "A piece has 2^32 points or cells, or more. Split it into several blocks.");
  }
  while (adopted->cell_count > 0 && siac_cells_skips(adopted, adopted->cell_count - 1)) {
    --adopted->cell_count;
  }
  return SIAC_OK;
}

int siac_cells_is_whole(const siac_cells* cells, int64_t cell) {
  const int64_t from = siac_cells_offset(cells, cell);
  const int64_t to = siac_cells_offset(cells, cell + 1);
  if (from < 0 || to <= from || to > cells->connectivity_count || to - from > INT_MAX) {
    return 0;
  }
  for (int64_t at = from; at < to; ++at) {
    if ((uint64_t)siac_cells_point(cells, at) >= (uint64_t)cells->point_count) {
      return 0;
    }
  }
  return 1;
}

static int64_t find_damaged(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_cells cells = *(const siac_cells*)context;
  for (int64_t cell = first; cell < end; ++cell) {
    if (!siac_cells_skips(&cells, cell) && !siac_cells_is_whole(&cells, cell)) {
      return cell;
    }
  }
  return -1;
}

static int counts_from_one(const siac_cells* cells) {
  int64_t lowest = INT64_MAX;
  int64_t highest = 0;
  for (int64_t at = 0; at < cells->connectivity_count; ++at) {
    lowest = siac_min(lowest, siac_cells_point(cells, at));
    highest = siac_max(highest, siac_cells_point(cells, at));
  }
  return lowest >= 1 && highest == cells->point_count;
}

siac_status siac_cells_check_indices(const siac_cells* cells, const siac_execution* execution,
                                     siac_error* error) {
  int64_t damaged = -1;
  SIAC_TRY(siac_scan(execution, cells->cell_count, 8, find_damaged, (void*)cells, &damaged, error));
  if (damaged >= 0 && counts_from_one(cells)) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The cells number their points from 1 to %" PRId64 ", as Fortran, Julia and "
                     "MATLAB do, but the first point is number 0. Subtract 1 from every index.",
                     cells->point_count);
  }
  if (damaged >= 0) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "Cell %" PRId64 " has no points, or names one that does not exist: there are "
                     "%" PRId64 ", numbered from 0. Correct the cells, or if they were read from a "
                     "file, write that again.",
                     damaged, cells->point_count);
  }
  return SIAC_OK;
}

int siac_cells_are_linear(const siac_cells* cells) {
  for (int64_t cell = 0; cell < cells->cell_count; ++cell) {
    if (!siac_cells_skips(cells, cell)) {
      return siac_cell_type_of(cells->types[cell])->order == 1;
    }
  }
  return 0;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash ^ (hash >> 32);
}

/* Four chains keep the multiplier busy. */
static uint64_t hash_bytes(uint64_t hash, const void* bytes, int64_t count, int64_t size) {
  const int64_t length = bytes ? siac_product(count, size) : 0;
  uint64_t chains[4] = {hash, 1, 2, (uint64_t)length};
  for (int64_t at = 0; at < length; at += (int64_t)sizeof chains) {
    uint64_t words[4] = {0, 0, 0, 0};
    if (length - at >= (int64_t)sizeof words) {
      memcpy(words, (const char*)bytes + at, sizeof words);
    } else {
      memcpy(words, (const char*)bytes + at, (size_t)(length - at));
    }
    for (int i = 0; i < 4; ++i) {
      chains[i] = mix(chains[i], words[i]);
    }
  }
  return mix(mix(mix(mix(0, chains[0]), chains[1]), chains[2]), chains[3]);
}

uint64_t siac_cells_hash(const siac_cells* cells, uint64_t hash) {
  const int64_t index_size = cells->index_size == 8 ? 8 : 4;
  hash = mix(mix(hash, (uint64_t)cells->index_size), (uint64_t)cells->point_type);
  hash = hash_bytes(hash, cells->points, cells->point_count,
                    cells->point_type == SIAC_TYPE_DOUBLE ? 24 : 12);
  hash = hash_bytes(hash, cells->offsets, cells->cell_count + 1, index_size);
  hash = hash_bytes(hash, cells->connectivity, cells->connectivity_count, index_size);
  hash = hash_bytes(hash, cells->types, cells->cell_count, 1);
  hash = hash_bytes(hash, cells->ghosts[SIAC_CENTRING_POINTS], cells->point_count, 1);
  hash = hash_bytes(hash, cells->ghosts[SIAC_CENTRING_CELLS], cells->cell_count, 1);
  return hash_bytes(hash, cells->skipped, cells->cell_count, 1);
}

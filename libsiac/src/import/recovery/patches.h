/* Elements that were written as several linear cells, which share their points. */
#ifndef SIAC_IMPORT_RECOVERY_PATCHES_H
#define SIAC_IMPORT_RECOVERY_PATCHES_H

#include "import/recovery/numbering.h"
#include "import/recovery/pattern.h"
#include "import/recovery/subdivided.h"

enum { SIAC_KEPT_PATTERNS = 16 };

/* Starts as all zeros. */
typedef struct siac_cell_patches {
  const siac_cells* cells;
  int64_t count;
  /* The cells of patch p are listed from sorted[starts[p]] to before sorted[starts[p + 1]]. */
  uint32_t* starts;
  uint32_t* sorted;
  uint32_t* local; /* for each point, 1 more than its place in `points`; or 0 */
  /* The patch that was last read. */
  int point_count;
  uint32_t points[SIAC_MAX_ELEMENT_NODES];
  /* Most patches are connected as an earlier one was, and so have its pattern. */
  uint64_t signatures[SIAC_KEPT_PATTERNS];
  int point_counts[SIAC_KEPT_PATTERNS];
  siac_pattern patterns[SIAC_KEPT_PATTERNS];
  int next;
  siac_subcells subcells;
} siac_cell_patches;

/* Finds the patches of a piece whose indices are checked. Close them after a failure too. */
siac_status siac_cell_patches_open(siac_cell_patches* patches, const siac_cells* cells,
                                   siac_error* error);
void siac_cell_patches_close(siac_cell_patches* patches);

/* Sets the `points` of a patch of several cells, and finds their pattern or refuses them. */
siac_status siac_cell_patches_read(siac_cell_patches* patches, siac_numberings* numberings,
                                   int64_t patch, const siac_pattern** pattern, siac_error* error);

#endif

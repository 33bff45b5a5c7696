/* Where a file's cells lie. */
#ifndef SIAC_IMPORT_GKYL_RANGES_H
#define SIAC_IMPORT_GKYL_RANGES_H

#include "import/gkyl/header.h"

/* The cells that one process wrote: one record each, the last axis fastest. */
typedef struct siac_gkyl_range {
  siac_box box; /* counted from 0, with one cell along a missing axis */
  int64_t offset;
} siac_gkyl_range;

typedef struct siac_gkyl_ranges {
  int64_t count;
  siac_gkyl_range* list;
} siac_gkyl_ranges;

/* Checks that the ranges hold every cell once. Free the list, even after a failure. */
siac_status siac_gkyl_ranges_read(const siac_gkyl_source* source, const siac_gkyl_header* header,
                                  siac_gkyl_ranges* ranges, siac_error* error);

#endif

/* What a file says of itself, and where its cells lie. */
#ifndef SIAC_IMPORT_GKYL_HEADER_H
#define SIAC_IMPORT_GKYL_HEADER_H

#include "import/gkyl/metadata.h"
#include "import/gkyl/source.h"

/* The cells that one process wrote: one record each, the last axis fastest. */
typedef struct siac_gkyl_range {
  siac_box box; /* counted from 0, with one cell along a missing axis */
  int64_t offset;
} siac_gkyl_range;

typedef struct siac_gkyl_header {
  siac_gkyl_metadata metadata;
  siac_grid grid;
  int value_size; /* 4 or 8 */
  int values_per_cell;
  int64_t range_count;
  siac_gkyl_range* ranges; /* hold every cell once. Free them, even after a failure. */
} siac_gkyl_header;

static inline int64_t siac_gkyl_record_size(const siac_gkyl_header* header) {
  return (int64_t)header->values_per_cell * header->value_size;
}

/* Fills a zeroed header, and sets the source's byte order. */
siac_status siac_gkyl_header_read(siac_gkyl_source* source, siac_gkyl_header* header,
                                  siac_error* error);

/* The last step of that: finds the ranges that start at `offset`. Unless they are `listed`, there
 * is one, and it has no description. */
siac_status siac_gkyl_ranges_read(const siac_gkyl_source* source, int64_t offset, bool listed,
                                  siac_gkyl_header* header, siac_error* error);

#endif

/* What a file says of itself. */
#ifndef SIAC_IMPORT_GKYL_HEADER_H
#define SIAC_IMPORT_GKYL_HEADER_H

#include "import/gkyl/metadata.h"
#include "import/gkyl/source.h"

typedef struct siac_gkyl_header {
  siac_gkyl_metadata metadata;
  siac_grid grid;
  int value_size; /* 4 or 8 */
  int values_per_cell;
  bool lists_ranges; /* or else the cells follow as one range, which has no description */
  int64_t end;       /* the offset of what follows */
} siac_gkyl_header;

static inline int64_t siac_gkyl_record_size(const siac_gkyl_header* header) {
  return (int64_t)header->values_per_cell * header->value_size;
}

/* Fills a zeroed header, and sets the source's byte order. */
siac_status siac_gkyl_header_read(siac_gkyl_source* source, siac_gkyl_header* header,
                                  siac_error* error);

#endif

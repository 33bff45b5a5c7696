/* The bytes of a file, on disk or in memory, and the numbers in them. */
#ifndef SIAC_IMPORT_GKYL_SOURCE_H
#define SIAC_IMPORT_GKYL_SOURCE_H

#include "siac/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct siac_gkyl_source {
  int descriptor; /* -1 if the file is in memory */
  const unsigned char* bytes;
  int64_t size;
  bool swapped; /* whether the writer had the other byte order */
} siac_gkyl_source;

/* Close the source even if this fails. */
siac_status siac_gkyl_source_open(siac_gkyl_source* source, const char* path, siac_error* error);
void siac_gkyl_source_close(siac_gkyl_source* source);

/* Fails unless `count` items of `size` bytes follow `offset`. `what` names them in the message. */
siac_status siac_gkyl_source_require(const siac_gkyl_source* source, int64_t offset, uint64_t count,
                                     int64_t size, const char* what, siac_error* error);

/* Copies `count` items from `*offset`, which moves past them, into this machine's byte order.
 * `size` is 1, 4 or 8. */
siac_status siac_gkyl_source_read(const siac_gkyl_source* source, int64_t* offset, int64_t count,
                                  int size, void* items, siac_error* error);

#endif

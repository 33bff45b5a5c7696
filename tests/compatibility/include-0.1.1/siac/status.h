/* How calls report failure.
 *
 * A function that can fail returns a siac_status and takes a siac_error last, which may be null.
 * On failure the error holds a sentence that names the cause and the remedy, and any handle the
 * call was to create is null. */
#ifndef SIAC_STATUS_H
#define SIAC_STATUS_H

#include "siac/export.h"

/* Values are never renumbered. */
typedef enum siac_status {
  SIAC_OK = 0,
  SIAC_ERROR_ARGUMENT = 1,    /* an argument breaks the function's contract */
  SIAC_ERROR_MEMORY = 2,      /* an allocation failed, or a size overflows */
  SIAC_ERROR_UNSUPPORTED = 3, /* valid input that the library cannot treat */
  SIAC_ERROR_DATA = 4,        /* damaged or inconsistent data */
  SIAC_ERROR_NUMERICAL = 5,   /* a solve failed or a solution blew up */
  SIAC_ERROR_IO = 6,          /* a file could not be read */
  SIAC_ERROR_ABORTED = 7,     /* the progress callback asked to stop */
  SIAC_WARNING = 8            /* from simple.h alone: the result was written, but is likely wrong */
} siac_status;

/* The layout of this struct is fixed for good. */
typedef struct siac_error {
  siac_status status;
  char message[1020];
} siac_error;

#endif

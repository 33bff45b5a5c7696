/* A block's points, as increasing coordinates along three orthonormal directions. */
#ifndef SIAC_IMPORT_INPUT_BLOCK_H
#define SIAC_IMPORT_INPUT_BLOCK_H

#include "base/call.h"
#include "siac/block.h"

typedef struct siac_block_axes {
  double direction[9]; /* as in siac_frame */
  double rounding;     /* of the coordinates */
  int64_t counts[3];
  double* coordinates[3]; /* scratch */
} siac_block_axes;

/* Takes an adopted block. Fails if it is curved or skewed. */
siac_status siac_block_find_axes(siac_call* call, const siac_block* block, siac_block_axes* axes);

#endif

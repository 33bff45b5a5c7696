/* The blocks that are to be joined, without their ghosts. */
#ifndef SIAC_IMPORT_INPUT_KEPT_BLOCKS_H
#define SIAC_IMPORT_INPUT_KEPT_BLOCKS_H

#include "base/range.h"
#include "import/input/block.h"
#include "import/input/catalogue.h"

typedef struct siac_placed_block {
  siac_block_axes axes;
  int piece;
  siac_range elements[3];
  int64_t ghosts[3][2]; /* the layers cut from the axes, below and above */
} siac_placed_block;

typedef struct siac_joining {
  siac_placed_block* blocks; /* this rank's */
  int64_t count;
  int64_t total; /* on all the ranks */
  int at_points;
  double rounding;
} siac_joining;

/* Fills in a job that has its `at_points`, but for the blocks' elements, and sets the frame's
 * directions. */
siac_status siac_keep_blocks(siac_call* call, const siac_catalogue* catalogue, siac_joining* job,
                             siac_frame* frame);

#endif

/* The pieces of a solver's output, and which of their cells belong together. */
#ifndef SIAC_IMPORT_RECOVERY_PIECES_H
#define SIAC_IMPORT_RECOVERY_PIECES_H

#include "base/communicator.h"
#include "import/recovery/groups.h"

/* Adopted arguments. */
typedef struct siac_pieces {
  int count;
  siac_cells* cells;
  siac_centring centring;
  siac_peers peers;
  siac_execution reporting;
  siac_execution execution; /* without the callback, for the loops within a step */
} siac_pieces;

/* The groups of some pieces, taken together. */
typedef struct siac_group_totals {
  int64_t count;
  int64_t size;
  int dimension;
  int uneven;
  int of_one_cell;
  int one_a_piece;
  int linear;      /* the cells of the first piece that has a group */
  int first_piece; /* that has a group */
} siac_group_totals;

/* Of this process's pieces. */
siac_group_totals siac_pieces_add_up(const siac_pieces* pieces, const siac_groups* groups,
                                     int dimension);

/* Groups the cells of each piece into elements, and adds up those of all the processes. Where the
 * points look `merged`, each cell is an element. `dimension` is that of this process's cells. */
siac_status siac_pieces_group(const siac_pieces* pieces, int dimension, siac_groups* groups,
                              siac_group_totals* all, int* merged, siac_error* error);

#endif

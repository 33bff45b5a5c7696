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
  int any_edges; /* if a Cartesian mesh need not be uniform in stretches */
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

/* Which cells make up each element. Starts as zeros. */
typedef struct siac_grouping {
  int piece_count;
  siac_groups* pieces;
  siac_group_totals all; /* of all the processes */
  int merged;            /* if the points look merged, so that each cell is an element */
  int ready;
} siac_grouping;

/* Does nothing if the grouping is ready. This checks the cells' indices too. Release the grouping
 * after a failure too. */
siac_status siac_pieces_group(const siac_pieces* pieces, siac_grouping* grouping,
                              siac_error* error);
void siac_grouping_release(siac_grouping* grouping);

#endif

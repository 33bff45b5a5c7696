/* Finding the rings of other ranks' elements around each rank's own.
 *
 * A rank sends the boxes of its newest ring to the ranks whose box they meet, and gets back the
 * boxes of their elements that meet one. So nothing is gathered but one box for each rank. */
#ifndef SIAC_IMPORT_INPUT_HALO_H
#define SIAC_IMPORT_INPUT_HALO_H

#include "import/input/transfer.h"

/* Starts as zeros, but for its first two fields. It is scratch. */
typedef struct siac_halo_search {
  siac_call* call;
  const siac_elements* own;
  siac_bounding_box* rank_boxes;
  siac_box_tree tree;
  siac_bounding_box* newest;
  int64_t newest_count;
  int* sent_to; /* for each element, 1 more than the rank that it was last found listed for */
} siac_halo_search;

siac_status siac_halo_begin(siac_halo_search* search);

/* Lists what the other ranks need for so many more rings, or somewhat more than that. */
siac_status siac_halo_grow(siac_halo_search* search, int rings, siac_transfer* transfer);

#endif

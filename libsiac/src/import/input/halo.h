/* Finding the rings of other ranks' elements around each rank's own.
 *
 * A rank sends the boxes of its newest ring to the ranks whose box they meet, and gets back the
 * boxes of their elements that meet one. So nothing is gathered but one box for each rank.
 * Along a periodic axis it sends them shifted too, and to itself as well. */
#ifndef SIAC_IMPORT_INPUT_HALO_H
#define SIAC_IMPORT_INPUT_HALO_H

#include "import/input/transfer.h"

/* Starts as zeros, but for its first three fields. It is scratch. */
typedef struct siac_halo_search {
  siac_call* call;
  const siac_elements* own;
  const double* period; /* [3], with 0 for an axis that is not periodic */
  siac_bounding_box* rank_boxes;
  siac_box_tree tree;
  int rings; /* so far. No ring lies more periods away than its number. */
  siac_bounding_box* newest;
  int64_t newest_count;
  /* A hash table of the deliveries so far. A slot holds 1 more than one's index. */
  int64_t* listed;
  int64_t slots;
} siac_halo_search;

siac_status siac_halo_begin(siac_halo_search* search);

/* Lists what the other ranks need for so many more rings, or somewhat more than that. */
siac_status siac_halo_grow(siac_halo_search* search, int rings, siac_transfer* transfer);

#endif

/* The shape and the order of the nodes of elements that a solver holds as arrays. */
#ifndef SIAC_IMPORT_RECOVERY_NODE_ORDER_H
#define SIAC_IMPORT_RECOVERY_NODE_ORDER_H

#include "import/recovery/pattern.h"

/* The indices of an array of coordinates that follow the element's, without those of length 1. */
typedef struct siac_node_indices {
  int coordinates; /* x alone (1), x and y (2), or all three */
  int count;
  int length[3]; /* the fastest first */
  int nodes;     /* of an element */
} siac_node_indices;

/* Takes a caller's lengths, of which the last is the fastest. */
siac_status siac_node_indices_adopt(int coordinates, int count, const int* lengths,
                                    siac_node_indices* indices, siac_error* error);

/* Finds which node each of a typical element's points is. The cells have their points alone,
 * element by element. */
siac_status siac_find_node_order(const siac_node_indices* indices, const siac_cells* cells,
                                 siac_pattern* pattern, siac_error* error);

#endif

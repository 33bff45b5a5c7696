/* Listing the points of each element in the order of its lattice. */
#ifndef SIAC_IMPORT_RECOVERY_LISTING_H
#define SIAC_IMPORT_RECOVERY_LISTING_H

#include "import/recovery/pieces.h"
#include "mesh/elements.h"

typedef struct siac_key_list {
  int count;
  siac_node_key keys[SIAC_MAX_ELEMENT_TYPES];
} siac_key_list;

/* Finds a key's index, adding the key if it is new. */
siac_status siac_key_list_add(siac_key_list* list, const siac_node_key* key, int* index,
                              siac_error* error);

/* Sets the elements' count, pieces and nodes, and their types as indices among the `keys`. An
 * element is one cell if `by_cell`, and otherwise a set of cells connected through shared points.
 */
siac_status siac_list_elements(const siac_pieces* pieces, const siac_groups* groups, int by_cell,
                               siac_elements* elements, siac_key_list* keys, siac_error* error);

#endif

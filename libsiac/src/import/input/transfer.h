/* Copying elements of any shape, and later their polynomials, to the ranks that need them. */
#ifndef SIAC_IMPORT_INPUT_TRANSFER_H
#define SIAC_IMPORT_INPUT_TRANSFER_H

#include "base/call.h"
#include "mesh/unstructured.h"

/* One copy of an element, for a rank. */
typedef struct siac_delivery {
  int32_t element;
  int32_t rank;
  int32_t shift[3]; /* in periods */
} siac_delivery;

/* Starts as zeros; free the list. */
typedef struct siac_transfer {
  int64_t count;
  int64_t capacity;
  siac_delivery* list;
  int64_t kept; /* the first elements stay, in front of those that arrive */
} siac_transfer;

siac_status siac_transfer_add(siac_transfer* transfer, siac_delivery delivery, siac_error* error);

/* Gives a mesh the elements that are kept and those that arrive, with their shapes but not their
 * nodes, and shifted by its periods. Their arrays belong to `memory`. */
siac_status siac_transfer_elements(siac_call* call, const siac_transfer* transfer,
                                   const siac_elements* from, siac_scope* memory,
                                   siac_unstructured* mesh);

/* Replaces the numbers of `from`'s elements by those of the mesh's, as scratch. */
siac_status siac_transfer_polynomials(siac_call* call, const siac_transfer* transfer,
                                      siac_polynomials* data);

#endif

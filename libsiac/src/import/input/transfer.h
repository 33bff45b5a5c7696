/* Copying elements of any shape, and later their polynomials, to the ranks that need them. */
#ifndef SIAC_IMPORT_INPUT_TRANSFER_H
#define SIAC_IMPORT_INPUT_TRANSFER_H

#include "base/call.h"
#include "mesh/unstructured.h"

/* Element elements[i] goes to rank ranks[i]. Starts as zeros; free both lists. */
typedef struct siac_transfer {
  int64_t count;
  int64_t capacity;
  int32_t* elements;
  int* ranks;
  int64_t kept; /* the first elements stay, in front of those that arrive */
} siac_transfer;

siac_status siac_transfer_add(siac_transfer* transfer, int64_t element, int rank,
                              siac_error* error);

/* Makes `to` the elements that are kept and those that arrive, with their shapes but not their
 * nodes. Its arrays belong to `memory`. */
siac_status siac_transfer_elements(siac_call* call, const siac_transfer* transfer,
                                   const siac_elements* from, siac_scope* memory,
                                   siac_elements* to);

/* Replaces the numbers of `from`'s elements by those of `to`'s, as scratch. */
siac_status siac_transfer_polynomials(siac_call* call, const siac_transfer* transfer,
                                      siac_polynomials* data);

#endif

/* What the pieces of all the ranks have in common. It is scratch, and the same on every rank. */
#ifndef SIAC_IMPORT_INPUT_CATALOGUE_H
#define SIAC_IMPORT_INPUT_CATALOGUE_H

#include "import/input/pieces.h"
#include "import/input/tuples.h"

typedef struct siac_catalogue {
  const siac_input* input; /* this rank's */
  int64_t piece_count;     /* on all the ranks */
  int structured;
  /* Splitting an axis of few cells, VTK gives some ranks a flat copy of a neighbour's face, whose
   * cells are not elements. A block of fewer axes than this is such a copy. */
  int dimension;
  siac_array* arrays; /* that every piece has; without their data, counts and types */
  int array_count;
} siac_catalogue;

/* Fails if there are no pieces, or pieces of both kinds. */
siac_status siac_catalogue_make(siac_call* call, const siac_input* input,
                                siac_catalogue* catalogue);

/* One of the catalogue's arrays in one of this rank's pieces. Fails if it does not fit the piece.
 */
siac_status siac_catalogue_tuples(const siac_catalogue* catalogue, const siac_array* listed,
                                  int index, siac_tuples* tuples, siac_error* error);

#endif

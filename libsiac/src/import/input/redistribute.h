/* Moving elements' tuples from the pieces and ranks that hold them into the boxes that ranks want.
 */
#ifndef SIAC_IMPORT_INPUT_REDISTRIBUTE_H
#define SIAC_IMPORT_INPUT_REDISTRIBUTE_H

#include "import/input/tuples.h"
#include "mesh/partition.h"

/* Neighbouring elements of one row along x, with their tuples one after another. */
typedef struct siac_span {
  int64_t place; /* of the first in the grid, x fastest */
  int64_t count;
  const char* tuples;
} siac_span;

/* What a process holds of one array on a grid of `elements`. The list is scratch. */
typedef struct siac_spans {
  const int64_t* elements;
  siac_tuples format; /* for its type and width */
  siac_span* list;
  int64_t count;
} siac_spans;

/* Lengthens the last span instead, if this one continues it. */
siac_status siac_spans_add(siac_call* call, siac_spans* spans, siac_span span);

/* Adds the `part`, which lies inside the grid, of tuples that fill a box. `ghosts` is null, or has
 * VTK's mark for each tuple; those that it marks as copies are left out. */
siac_status siac_spans_add_box(siac_call* call, siac_spans* spans, const siac_tuples* tuples,
                               const siac_range box[3], const siac_range part[3],
                               const unsigned char* ghosts);

/* Gives each process the tuples of the box it wants, which may be empty or wrap around, as scratch.
 * Fails if an element is missing, or is held twice with different values. Frees the spans. */
siac_status siac_redistribute(siac_call* call, siac_spans* held, const siac_range wanted[3],
                              siac_tuples* result);

siac_status siac_refuse_missing_elements(siac_error* error);

#endif

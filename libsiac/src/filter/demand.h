/* The elements in which a field is to be evaluated, when they are few. A back end may then filter
 * only those, so that a slice or a line through a large mesh is quick. */
#ifndef SIAC_FILTER_DEMAND_H
#define SIAC_FILTER_DEMAND_H

#include "import/interpret/dg_data.h"

typedef struct siac_demand {
  siac_range box[3]; /* around them, on a Cartesian mesh */
  unsigned char*
      wanted; /* for each element of that box, or of any other mesh; the call's scratch */
} siac_demand;

/* Finds the elements of this rank that may hold some points, [count][3]. Leaves `wanted` null if
 * they are too many for that to pay. */
siac_status siac_demand_find(siac_call* call, const siac_dg_data* data, int64_t count,
                             const double* points, siac_demand* demand);

/* About what part of a rank's work it takes to filter some of its elements. It is never 0: some
 * steps visit every element. */
double siac_part_of_work(const siac_dg_data* data, int64_t elements);

#endif

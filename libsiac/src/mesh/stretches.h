/* Splitting an axis into stretches of equal elements. */
#ifndef SIAC_MESH_STRETCHES_H
#define SIAC_MESH_STRETCHES_H

#include "siac/status.h"

#include <stdint.h>

/* Finds the stretches among elements + 1 increasing edges, each of which may be off by
 * `tolerance`. Stretch s runs from edge ends[s] to edge ends[s + 1]; `ends` has room for
 * elements + 1. Refuses an axis whose element size changes gradually. */
siac_status siac_find_stretches(const double* edges, int64_t elements, double tolerance,
                                int64_t* ends, int64_t* stretch_count, siac_error* error);

#endif

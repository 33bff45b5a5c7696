/* Reading the caller's size-led structs. */
#ifndef SIAC_CORE_ARGUMENTS_H
#define SIAC_CORE_ARGUMENTS_H

#include "siac/grid.h"
#include "siac/status.h"

/* Copies `given` over `adopted`, which holds the defaults, so that fields the caller's header
 * lacks keep them. A null `given` leaves the defaults. A field added to a public struct must
 * start past the old struct's tail padding. */
siac_status siac_adopt(void* adopted, size_t size, const void* given, const char* type_name,
                       siac_error* error);

/* Adopts and checks a grid. Missing axes become one element on [0, 1], and lower and upper are
 * set from any edges. */
siac_status siac_grid_adopt(siac_grid* adopted, const siac_grid* given, siac_error* error);

/* The coordinate of edge 0 to n of an adopted grid. */
double siac_grid_edge(const siac_grid* grid, int axis, int64_t edge);

#endif

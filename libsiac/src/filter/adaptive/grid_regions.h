/* The field that a rank keeps on a Cartesian mesh, for probing and tracing. */
#ifndef SIAC_ADAPTIVE_GRID_REGIONS_H
#define SIAC_ADAPTIVE_GRID_REGIONS_H

#include "filter/backend.h"

/* These are update_field() and release_field() of backend.h. */
siac_status siac_grid_regions_update(const siac_request* request, siac_local_field* field);
void siac_grid_regions_release(siac_local_field* field);

#endif

/* Which filters a request on a Cartesian mesh needs. */
#ifndef SIAC_ADAPTIVE_GRID_ROUTE_H
#define SIAC_ADAPTIVE_GRID_ROUTE_H

#include "filter/adaptive/cache.h"
#include "filter/adaptive/grid_axes.h"

typedef struct siac_grid_route {
  siac_adaptive_cache* cache;
  siac_request for_kernel;
  siac_grid_axes axes;
  int by_faces;  /* if not, the separable back end serves the request by itself */
  int by_kernel; /* if it takes part */
} siac_grid_route;

siac_status siac_choose_grid_route(const siac_request* request, siac_grid_route* route);

/* Fetches what the face filter needs for the rank's own elements and some layers around them, and
 * finds the array's whole range if the field is to be kept in it. */
siac_status siac_prepare_faces(const siac_request* request, int layers);

#endif

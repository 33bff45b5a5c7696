/* The back end for Cartesian meshes: the SIAC kernel, applied along one axis at a time. */
#ifndef SIAC_SEPARABLE_BACKEND_BACKEND_H
#define SIAC_SEPARABLE_BACKEND_BACKEND_H

#include "filter/backend.h"

const siac_backend* siac_separable_backend(void);

/* Gives an array on any Cartesian mesh its whole range. The ranks call it together. */
siac_status siac_settle_range(const siac_request* request);

/* Finds the request's plan, and fetches all that it needs to sample the rank's part. */
siac_status siac_separable_prepare(const siac_request* request, const siac_plan** plan);

#endif

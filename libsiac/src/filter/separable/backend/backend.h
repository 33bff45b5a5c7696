/* The back end for Cartesian meshes: the SIAC kernel, applied along one axis at a time. */
#ifndef SIAC_SEPARABLE_BACKEND_BACKEND_H
#define SIAC_SEPARABLE_BACKEND_BACKEND_H

#include "filter/backend.h"

const siac_backend* siac_separable_backend(void);

#endif

/* The patch filter, as a dataset's back end for meshes of any shape. */
#ifndef SIAC_PATCH_BACKEND_H
#define SIAC_PATCH_BACKEND_H

#include "filter/backend.h"

const siac_backend* siac_patch_backend(void);

#endif

/* The back end for a Cartesian mesh. Adaptive blends the kernel with the face filter, from degree 3
 * up and wherever the elements differ in size. All else goes to the separable back end. */
#ifndef SIAC_ADAPTIVE_ON_GRID_H
#define SIAC_ADAPTIVE_ON_GRID_H

#include "filter/backend.h"

const siac_backend* siac_grid_backend(void);

#endif

/* The back end for boxes that are cut into simplices. Their projection on the boxes goes through
 * the separable filter, while the unfiltered field and its error are those of the solver's own
 * pieces. */
#ifndef SIAC_SPLIT_BACKEND_H
#define SIAC_SPLIT_BACKEND_H

#include "filter/backend.h"

const siac_backend* siac_split_backend(void);

#endif

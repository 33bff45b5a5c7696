/* Keeping the projection on a box from overshooting a jump between its simplices.
 *
 * The separable limiter takes the boxes' polynomials for the data, and would let that pass. */
#ifndef SIAC_SPLIT_LIMITED_H
#define SIAC_SPLIT_LIMITED_H

#include "filter/backend.h"

/* Sets the request for the separable back end. With SIAC_METHOD_ADAPTIVE, its array is one in which
 * such polynomials are scaled about their means. The ranks call this together. */
siac_status siac_request_on_boxes(const siac_request* request, siac_request* on_boxes);

#endif

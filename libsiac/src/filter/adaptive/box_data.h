/* An array on a Cartesian mesh, as the polynomials of a box. */
#ifndef SIAC_ADAPTIVE_BOX_DATA_H
#define SIAC_ADAPTIVE_BOX_DATA_H

#include "filter/backend.h"
#include "filter/face/mesh/tensor.h"

/* The array must hold the elements, which may wrap. An element's range is that at the nodes of a
 * nodal basis, and else at the Lobatto nodes. Only the elements that filtering the `wanted` ones
 * reads are set. Free the numbers after a failure too. */
siac_status siac_box_data_make(const siac_request* request, const siac_tensor_kit* kit,
                               const siac_range elements[3], const unsigned char* wanted,
                               siac_polynomials* data);

#endif

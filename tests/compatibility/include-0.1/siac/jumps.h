/* How large the jumps between elements are. */
#ifndef SIAC_JUMPS_H
#define SIAC_JUMPS_H

#include "siac/coefficients.h"
#include "siac/element.h"
#include "siac/grid.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

/* Root mean squares, in the data's units: of the jump over inner faces, and of the field over the
 * elements below them. A vector counts by its length. The data must cover the whole grid; a large
 * one is sampled, alike in every run. Faces next to a NaN or an infinity are passed over, and with
 * no face left both results are 0. */
SIAC_API siac_status siac_jumps_measure(const siac_grid* grid, const siac_element* element,
                                        const siac_coefficients* data, double* jump, double* size,
                                        siac_error* error);

SIAC_END_DECLARATIONS

#endif

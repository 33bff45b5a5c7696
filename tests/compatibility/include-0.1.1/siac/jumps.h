/* How large the jumps between elements are. */
#ifndef SIAC_JUMPS_H
#define SIAC_JUMPS_H

#include "siac/coefficients.h"
#include "siac/element.h"
#include "siac/grid.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

/* Measures two root mean squares, in the data's units. A vector counts by its length. A large
 * grid is sampled, alike in every run. Faces next to a NaN or an infinity are passed over, and
 * with no face left both results are 0.
 *
 * @param[in] grid,element,data DG data that cover the whole grid.
 * @param[out] jump That of the jump over inner faces.
 * @param[out] size That of the field over the elements below them. */
SIAC_API siac_status siac_jumps_measure(const siac_grid* grid, const siac_element* element,
                                        const siac_coefficients* data, double* jump, double* size,
                                        siac_error* error);

SIAC_END_DECLARATIONS

#endif

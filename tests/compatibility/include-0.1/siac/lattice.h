/* Element edges from the rounded coordinates of structured grids.
 *
 * `rounding` is the coordinates' relative precision, as siac_values_rounding() measures it. */
#ifndef SIAC_LATTICE_H
#define SIAC_LATTICE_H

#include "siac/coefficients.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

/* Moves elements + 1 increasing edges onto exactly uniform stretches, and says whether there is
 * only one. Refuses an axis whose element size changes gradually. */
SIAC_API siac_status siac_lattice_snap(double* edges, int64_t elements, double rounding,
                                       int* uniform, siac_error* error);

/* As siac_lattice_snap(), from the centres of two elements or more. */
SIAC_API siac_status siac_lattice_snap_centres(const double* centres, int64_t elements,
                                               double rounding, double* edges, int* uniform,
                                               siac_error* error);

/* Sorts the coordinates of several blocks along one axis and keeps one of each; `count` is
 * updated. `spacing` is the smallest distance between two coordinates of one block. */
SIAC_API siac_status siac_lattice_merge(double* coordinates, int64_t* count, double spacing,
                                        double rounding, siac_error* error);

/* Takes apart a block of points (x, y and z of each; the first index fastest) that is a Cartesian
 * grid in some orthonormal frame, and refuses any other. Point (i, j, k) lies at `direction` (by
 * rows) times (coordinates[0][i], coordinates[1][j], coordinates[2][k]); coordinates[a] has room
 * for counts[a]. */
SIAC_API siac_status siac_lattice_separate(const void* points, siac_type type,
                                           const int64_t counts[3], double rounding,
                                           double direction[9], double* const coordinates[3],
                                           siac_error* error);

SIAC_END_DECLARATIONS

#endif

/* Element edges from the rounded coordinates of structured grids.
 *
 * `rounding` is the coordinates' relative precision, as siac_values_rounding() measures it. */
#ifndef SIAC_LATTICE_H
#define SIAC_LATTICE_H

#include "siac/coefficients.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

/* Moves elements + 1 increasing edges onto exactly uniform stretches, and says whether there is
 * only one. Refuses an axis whose element size changes gradually.
 *
 * @param[in,out] edges [elements + 1]
 * @param[in] elements 1 or more.
 * @param[in] rounding See above.
 * @param[out] uniform Non-zero for one stretch. */
SIAC_API siac_status siac_lattice_snap(double* edges, int64_t elements, double rounding,
                                       int* uniform, siac_error* error);

/* As siac_lattice_snap(), from the centres of two elements or more.
 *
 * @param[in] centres [elements] Increasing.
 * @param[in] elements 2 or more.
 * @param[in] rounding See above.
 * @param[out] edges [elements + 1]
 * @param[out] uniform Non-zero for one stretch. */
SIAC_API siac_status siac_lattice_snap_centres(const double* centres, int64_t elements,
                                               double rounding, double* edges, int* uniform,
                                               siac_error* error);

/* Sorts the coordinates of several blocks along one axis and keeps one of each.
 *
 * @param[in,out] coordinates [count] Finite, in any order.
 * @param[in,out] count 1 or more; it gets the number kept.
 * @param[in] spacing The smallest distance between two coordinates of one block.
 * @param[in] rounding See above. */
SIAC_API siac_status siac_lattice_merge(double* coordinates, int64_t* count, double spacing,
                                        double rounding, siac_error* error);

/* Takes apart a block of points (x, y and z of each; the first index fastest) that is a Cartesian
 * grid in some orthonormal frame, and refuses any other. Point (i, j, k) lies at `direction` (by
 * rows) times (coordinates[0][i], coordinates[1][j], coordinates[2][k]).
 *
 * @param[in] points [counts[2]][counts[1]][counts[0]][3]
 * @param[in] type Of the points.
 * @param[in] counts [3] Each 1 or more.
 * @param[in] rounding See above.
 * @param[out] direction [3][3]
 * @param[out] coordinates [3][counts[a]] */
SIAC_API siac_status siac_lattice_separate(const void* points, siac_type type,
                                           const int64_t counts[3], double rounding,
                                           double direction[9], double* const coordinates[3],
                                           siac_error* error);

SIAC_END_DECLARATIONS

#endif

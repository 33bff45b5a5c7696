/* The data's extremes on a tensor grid of points in an element. */
#ifndef SIAC_SEPARABLE_PLAN_EXTREMES_H
#define SIAC_SEPARABLE_PLAN_EXTREMES_H

#include "filter/separable/plan/job.h"

enum { SIAC_MOST_GRID_POINTS = 4 * SIAC_MAX_DEGREE + 5 };

/* The values of some functions at points along one axis, [points][functions]. */
typedef struct siac_point_matrix {
  int points;
  int functions;
  double entries[SIAC_MOST_GRID_POINTS * SIAC_MAX_MODES];
} siac_point_matrix;

/* Takes a tensor of coefficients, x fastest, to its values at the points. `values` and `scratch`
 * each hold the product of the larger of the two counts along each axis. */
void siac_evaluate_on_grid(int dimension, const siac_point_matrix* const matrices[3],
                           const double* coefficients, double* scratch, double* values);

/* An axis's basis at points in [-1, 1]. */
void siac_basis_at_points(const siac_axis* axis, int count, const siac_wide* points,
                          siac_point_matrix* matrix);

/* Widens each component's bounds by its values in one element. `scratch` holds the element's
 * coefficients and then two grids as above, each of `grid_size`. */
void siac_add_element_extremes(const siac_job* job, const siac_point_matrix bases[3],
                               const int64_t element[3], int64_t grid_size, double* scratch,
                               siac_bounds* bounds);

/* Each component's finite extremes at the nodes of some elements: those of a nodal basis, and
 * else Lobatto's. */
siac_status siac_nodal_extremes(const siac_job* job, const siac_range elements[3],
                                siac_bounds* bounds, siac_error* error);

#endif

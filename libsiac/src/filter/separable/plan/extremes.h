/* The data's extremes on a tensor grid of points in an element. */
#ifndef SIAC_SEPARABLE_PLAN_EXTREMES_H
#define SIAC_SEPARABLE_PLAN_EXTREMES_H

#include "filter/separable/plan/job.h"

/* Fills a zeroed matrix with an axis's basis at points in [-1, 1]. */
void siac_basis_at_points(const siac_plan* plan, int axis, int count, const siac_wide* points,
                          siac_point_matrix* matrix);

/* One component's extremes in one element. They are empty unless they are finite. */
siac_bounds siac_element_extremes(const siac_input_array* input, const siac_loops* loops,
                                  const siac_point_matrix bases[3], const int64_t element[3],
                                  int component);

/* Each component's finite extremes at the nodes of some elements: those of a nodal basis, and
 * else Lobatto's. */
void siac_nodal_extremes(const siac_job* job, const siac_range elements[3], siac_bounds* bounds);

#endif

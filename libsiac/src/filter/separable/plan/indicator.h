/* What the Adaptive method measures in each element, as rows along one axis.
 *
 * Every DG scheme gets an element's low moments far more nearly right than its values. So on
 * resolved data the kernel barely moves them, and where it smears a feature, it does. That change
 * is set against an allowance, a multiple of the data's estimated error. Both are blind to a
 * constant and scale with the data, so their ratio ignores units. Moments are against unit Legendre
 * polynomials.
 *
 *   SIAC_DATA_MOMENTS      the data's moments below degree k, weighted by how accurate they are
 *   SIAC_KERNEL_MOMENTS    the same of the kernel's result; the change is the difference
 *   SIAC_ALLOWANCES        two estimates of the data's error, from the top mode and from the jumps
 *
 * A wall treatment of high order fits the low moments, however wrong it is, so it is judged by
 * another fit. These rows are zero outside the wall zones:
 *
 *   SIAC_REPLACED_CHANGES  the change that the kernel's own wall treatment makes
 *   SIAC_WALL_CHANGES      the change that the treatment on trial makes
 *   SIAC_WALL_DOUBTS       that treatment's distance from the second opinion
 *
 * The first two roles apply along every axis at once. Each of the others applies along one axis at
 * a time, to the SIAC_MEANS along the rest. The doubts apply to SIAC_WALL_VALUES instead, the
 * filtered field at a break, so that they see all that a corner's jets read and amplify.
 *
 * SIAC_ENDS gives the data at an element's corners, for the limiter. */
#ifndef SIAC_SEPARABLE_PLAN_INDICATOR_H
#define SIAC_SEPARABLE_PLAN_INDICATOR_H

#include "filter/separable/axis/position.h"
#include "filter/separable/plan/plan.h"

/* The allowance is about this fraction of the data's error. */
#define SIAC_ALLOWED_FRACTION 0.4

/* How many rows an element has in one of those roles. */
int siac_indicator_dofs(siac_role role, int degree);

/* How many of an element's coefficients those rows read. In a modal basis, moments need few. */
int siac_indicator_inputs(siac_role role, const siac_axis* axis);

/* The plan's operators for jets must be built. */
void siac_indicator_row(const siac_plan* plan, int index, siac_role role, int64_t element, int dof,
                        siac_row* row);

/* The elements from each wall whose moments involve a break where the kernel does not fit. */
int64_t siac_wall_zone_depth(const siac_axis_kernel* kernel);

/* Sums one number an element around a break. */
void siac_neighbourhood_row(const siac_position* position, siac_row* row);

#endif

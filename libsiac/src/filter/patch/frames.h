/* Coordinates along the mesh at a vertex, in which the elements around it are round. */
#ifndef SIAC_PATCH_FRAMES_H
#define SIAC_PATCH_FRAMES_H

#include "filter/patch/plan.h"

/* The squared cosine of an element's tilt against a curve's tangent or a surface's normal. */
double siac_alignment(const siac_patch_plan* plan, int32_t element, const double direction[3]);

/* Sets orthonormal axes along the mesh at a vertex, and adds its mean tangent or normal to
 * `direction`. Returns 0 at a crease. */
int siac_find_tangents(const siac_patch_plan* plan, int64_t vertex, double axes[3][3],
                       double direction[3]);

/* Makes the axes orthonormal under a covariance, so that what has it becomes round. */
void siac_make_round(int dimension, const double spread[6], double axes[3][3]);

/* Centres a frame of tangents on a patch and makes the patch round, which conditions the monomials
 * best. */
void siac_fit_frame(const siac_patch_plan* plan, const double vertex[3], siac_scaled_items patch,
                    siac_local_frame* frame);

#endif

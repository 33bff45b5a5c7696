/* A plan's operators and their rows. */
#ifndef SIAC_SEPARABLE_PLAN_OPERATORS_H
#define SIAC_SEPARABLE_PLAN_OPERATORS_H

#include "filter/separable/axis/position.h"
#include "filter/separable/engine/maps.h"
#include "filter/separable/plan/plan.h"

/* Builds the operators that the plan keeps. */
siac_status siac_plan_build_operators(siac_plan* plan, siac_error* error);

/* Builds any one into a zeroed operator. Release it even after a failure. */
siac_status siac_plan_build_operator(const siac_plan* plan, int index, siac_role role,
                                     siac_operator* op, siac_error* error);

/* The Gauss points in an element, along each axis. They integrate the square of the field. */
enum { SIAC_MOST_QUADRATURE_POINTS = 2 * SIAC_MAX_MODES };
int siac_plan_quadrature_points(const siac_plan* plan);

/* The weights of a derivative of the field at a position, on the plan's jets if it has them, and
 * else on the coefficients. The row needs a reach of siac_axis_kernel_reach(). */
void siac_plan_field_row(const siac_plan* plan, int index, const siac_position* position,
                         int derivative, siac_row* row);

/* Appends the map that applies one role along every axis. */
void siac_plan_add_map(const siac_plan* plan, siac_role role, siac_maps* maps);

/* The role that gives the method's jets, or the first of those that it blends. */
static inline siac_role siac_plan_jets_role(const siac_plan* plan) {
  return plan->method == SIAC_METHOD_COMPACT ? SIAC_COMPACT_JETS : SIAC_KERNEL_JETS;
}

#endif

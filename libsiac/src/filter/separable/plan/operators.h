/* A plan's operators and their rows. */
#ifndef SIAC_SEPARABLE_PLAN_OPERATORS_H
#define SIAC_SEPARABLE_PLAN_OPERATORS_H

#include "filter/separable/axis/position.h"
#include "filter/separable/engine/maps.h"
#include "filter/separable/plan/plan.h"

siac_status siac_plan_build_operators(siac_plan* plan, siac_error* error);

/* The weights of a derivative of the field at a position, on the plan's jets if it has them, and
 * else on the coefficients. The row needs a reach of siac_axis_kernel_reach(). */
void siac_plan_field_row(const siac_plan* plan, int index, const siac_position* position,
                         int derivative, siac_row* row);

/* Appends the map that applies one role along every axis. */
void siac_plan_add_map(const siac_plan* plan, siac_role role, siac_maps* maps);

/* The role that gives the method's jets, or the first of the two that it blends. */
static inline siac_role siac_plan_jets_role(const siac_plan* plan) {
  return plan->method == SIAC_METHOD_COMPACT ? SIAC_COMPACT_JETS : SIAC_KERNEL_JETS;
}

#endif

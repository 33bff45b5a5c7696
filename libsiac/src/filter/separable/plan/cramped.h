/* Breaks between walls that are two or three elements apart.
 *
 * There the kernel is one fit to all the elements. It follows a jump so closely that it keeps its
 * weight, and overshoots it several times over. So the limiter cannot go by the weight. */
#ifndef SIAC_SEPARABLE_PLAN_CRAMPED_H
#define SIAC_SEPARABLE_PLAN_CRAMPED_H

#include "filter/bounds.h"
#include "filter/separable/plan/plan.h"

/* Whether any break in a box is such, along any axis. */
int siac_is_cramped(const siac_plan* plan, const siac_range breaks[3]);

/* The least firmness of such a break's bounds. */
double siac_cramped_firmness(siac_relief relief, int degree);

#endif

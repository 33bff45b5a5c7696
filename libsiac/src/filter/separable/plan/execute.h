/* Running the engine on the filtered field. */
#ifndef SIAC_SEPARABLE_PLAN_EXECUTE_H
#define SIAC_SEPARABLE_PLAN_EXECUTE_H

#include "filter/separable/engine/pass.h"
#include "filter/separable/plan/extents.h"

/* Runs a pass whose maps read the filtered field, after putting the method's jets before them.
 * With no maps it gives the jets themselves, and with no consumer it only finds the weights.
 * `weights` receives those of siac_adaptive_weights(), or null; the caller frees them. */
siac_status siac_plan_run(const siac_plan* plan, const siac_extents* extents, siac_pass pass,
                          const siac_execution* execution, double** weights, siac_error* error);

#endif

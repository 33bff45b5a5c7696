/* Warnings for the SIAC method, which has no guard of its own: data too coarse for the kernel, and
 * a wall treatment that amplifies their rounding. */
#ifndef SIAC_SEPARABLE_BACKEND_HARM_H
#define SIAC_SEPARABLE_BACKEND_HARM_H

#include "filter/backend.h"

/* The options of the plan that judges a request; its own, if there is nothing to judge. */
siac_plan_options siac_judging_options(const siac_request* request);

/* Looks at every rank's `region` of elements. */
siac_status siac_warn_if_harmful(const siac_request* request, const siac_range region[3],
                                 const siac_execution* execution);

#endif

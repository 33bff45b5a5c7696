/* Plans, kept in the back end's cache so that a time series plans once. */
#ifndef SIAC_SEPARABLE_BACKEND_PLANS_H
#define SIAC_SEPARABLE_BACKEND_PLANS_H

#include "filter/backend.h"

typedef struct siac_kept_plan {
  siac_plan* plan;
  int users; /* fields that need it to stay */
  struct siac_kept_plan* older;
  int64_t key_length;
  double key[]; /* all that it was made from */
} siac_kept_plan;

/* Checks the options' interfaces, and moves them from the frame's directions to the grid's axes. */
siac_status siac_place_interfaces(const siac_dg_data* data, siac_plan_options* options,
                                  siac_error* error);

/* The plan for the request's mesh and element, with some options. Unless it has users, it lasts
 * until a dozen others have been asked for. */
siac_status siac_plan_for(const siac_request* request, siac_plan_options options,
                          siac_kept_plan** kept);

void siac_plans_destroy(void* cache);

#endif

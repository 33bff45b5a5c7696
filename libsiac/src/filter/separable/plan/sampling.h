/* The steps of siac_plan_execute(), for a caller that blends its result with another. */
#ifndef SIAC_SEPARABLE_PLAN_SAMPLING_H
#define SIAC_SEPARABLE_PLAN_SAMPLING_H

#include "filter/separable/plan/decide.h"

typedef struct siac_sampling {
  siac_job job;
  siac_quantities quantities;
  siac_range samples[3]; /* that the outputs hold */
  siac_range written[3]; /* the same, unless the caller has narrowed it */
} siac_sampling;

/* Checks the arguments, and decides the job. Release that even after a failure. */
siac_status siac_sampling_begin(siac_sampling* s, const siac_plan* plan,
                                const siac_coefficients* data, const siac_box* samples,
                                const siac_outputs* outputs, const siac_execution* execution,
                                siac_error* error);

/* Writes the outputs. */
siac_status siac_sampling_write(const siac_sampling* s, const siac_execution* execution,
                                siac_error* error);

/* Stores the quantities' partials at a box within the samples, as [partial][component][sample]. */
siac_status siac_sampling_store(const siac_sampling* s, const siac_range box[3], double* partials,
                                const siac_execution* execution, siac_error* error);

#endif

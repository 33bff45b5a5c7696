/* A filtered field minus the data, as a root mean square over an element. */
#ifndef SIAC_PATCH_ESTIMATE_H
#define SIAC_PATCH_ESTIMATE_H

#include "filter/patch/evaluator.h"
#include "filter/verdict.h"

/* Gives a field what it takes to estimate errors. Call it before making evaluators. */
siac_status siac_estimate_prepare(siac_patch_field* field, siac_error* error);

/* Writes each component of a filtered field at a location. */
typedef void (*siac_filtered_function)(void* context, const siac_location* at, double* values);

/* Returns each component's error in the evaluator's element. It is kept until that changes. */
const double* siac_element_errors(siac_patch_evaluator* evaluator, siac_filtered_function filtered,
                                  void* context);

/* Assesses a field from a bounded sample of the
 * own elements of the `data`. The `filtered` field gives its errors on those. */
siac_status siac_estimate_overall(const siac_patch_field* data, const siac_field* filtered,
                                  siac_assessment* assessment, siac_error* error);

#endif

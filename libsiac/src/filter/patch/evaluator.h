/* The patch filter's field at points of an element. */
#ifndef SIAC_PATCH_EVALUATOR_H
#define SIAC_PATCH_EVALUATOR_H

#include "filter/patch/unfiltered.h"

typedef struct siac_patch_evaluator {
  siac_evaluator base;
  const siac_patch_field* field;
  siac_location at;
  /* A subdivision's points are evaluated a run at a time, one to a lane. `at` is then one of them.
   */
  siac_location run[SIAC_PATCH_LANES];
  int64_t run_start;
  int run_length; /* 0 for other points */
  int lane;
  int evaluated; /* if the results are the run's */
  int64_t hint;
  /* Each of these is [component]. */
  siac_derivatives* results;
  siac_derivatives* unfiltered;
  double* errors;
  int64_t errors_of; /* the element that those are for */
} siac_patch_evaluator;

/* Sets the first lanes of the evaluator's results, up to that order of derivative, to the field at
 * `count` locations in one element. */
void siac_patch_evaluate(siac_patch_evaluator* evaluator, const siac_location* at, int count,
                         int order);

/* The wide fit's weight at a location. */
double siac_patch_weight(const siac_patch_field* field, const siac_location* at);

#endif

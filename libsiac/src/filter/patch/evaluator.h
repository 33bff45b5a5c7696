/* The patch filter's field at a point of an element. */
#ifndef SIAC_PATCH_EVALUATOR_H
#define SIAC_PATCH_EVALUATOR_H

#include "filter/patch/field.h"
#include "mesh/location.h"

typedef struct siac_patch_evaluator {
  siac_evaluator base;
  const siac_patch_field* field;
  siac_location at;
  int64_t hint; /* for a subdivision */
  /* Each of these is [component]. */
  siac_derivatives* results;
  siac_derivatives* unfiltered;
  siac_derivatives* at_vertex;
  double* errors;
  int64_t errors_of; /* the element that those are for */
} siac_patch_evaluator;

/* Sets the evaluator's results at a location, up to that order of derivative. */
void siac_patch_evaluate(siac_patch_evaluator* evaluator, const siac_location* at, int order);

/* The wide fit's weight there. */
double siac_patch_weight(const siac_patch_field* field, const siac_location* at);

/* Adds `weight` times an element's own polynomials to sums[component]. */
void siac_add_element_data(const siac_patch_field* field, const siac_location* at, int order,
                           double weight, siac_derivatives* sums);

#endif

/* Filtering an array: the fits at every vertex, and their blends. */
#ifndef SIAC_PATCH_FITTING_H
#define SIAC_PATCH_FITTING_H

#include "filter/patch/field.h"

/* Sets the fits and blends of a field that has its mesh, data and method. `rounding` is the data's
 * relative precision. */
siac_status siac_patch_filter(siac_patch_plan* plan, double rounding,
                              const siac_execution* execution, siac_patch_field* field,
                              siac_error* error);

#endif

/* The patch filter, as a dataset's back end for meshes of any shape. */
#ifndef SIAC_PATCH_BACKEND_H
#define SIAC_PATCH_BACKEND_H

#include "filter/backend.h"
#include "filter/patch/evaluator.h"

const siac_backend* siac_patch_backend(void);

/* Refuses an unknown method, and warns of options that need the kernel. */
siac_status siac_patch_check_options(const siac_request* request);

/* Makes the request's field, with or without its errors. Destroy it after a failure too. */
siac_status siac_patch_field_for(const siac_request* request, int errors,
                                 const siac_execution* execution, siac_patch_field** made);

/* Sets a verdict's size and jump, for an array that has its polynomials. */
void siac_measure_jumps(const siac_request* request, siac_verdict* verdict);

/* Moves an evaluator of that field to one of a subdivision's points; a siac_point_locator. */
int siac_patch_locate_sample(siac_evaluator* base, const void* subdivision, int64_t point);

#endif

/* The filtered field as a function, to be evaluated anywhere. */
#ifndef SIAC_FIELD_H
#define SIAC_FIELD_H

#include "siac/plan.h"

SIAC_BEGIN_DECLARATIONS

/* Immutable once created, and about as large as the data. */
typedef struct siac_field siac_field;

/* Filters `data` once, over the `region` of elements (null: the whole grid). The data must hold
 * what siac_plan_required_elements() names for the region's samples, and may be freed afterwards.
 * The plan must outlive the field. */
SIAC_API siac_status siac_field_create(const siac_plan* plan, const siac_coefficients* data,
                                       const siac_box* region, const siac_execution* execution,
                                       siac_field** field, siac_error* error);

/* Accepts null. */
SIAC_API void siac_field_destroy(siac_field* field);

/* Evaluates at `count` points of three coordinates each, along the grid's axes; those beyond its
 * dimension are ignored. Periodic axes wrap. A point outside the field's region gets zeros, and a
 * 0 in `inside` (which may be null) where the others get 1. */
SIAC_API siac_status siac_field_evaluate(const siac_field* field, int64_t count,
                                         const double* points, const siac_outputs* outputs,
                                         unsigned char* inside, const siac_execution* execution,
                                         siac_error* error);

SIAC_END_DECLARATIONS

#endif

/* The filtered field as a function, to be evaluated anywhere. */
#ifndef SIAC_FIELD_H
#define SIAC_FIELD_H

#include "siac/plan.h"

SIAC_BEGIN_DECLARATIONS

/* Immutable once created, and about as large as the data. */
typedef struct siac_field siac_field;

/* Filters the data once, and stores the result for evaluation.
 *
 * @param[in] plan The plan, which must outlive the field.
 * @param[in] data [elements][components][modes], on at least the box that
 *   siac_plan_required_elements() names for the region's samples. It may be freed afterwards.
 * @param[in] region The box of elements where the field is wanted, or null for all.
 * @param[in] execution Threads and progress, or null for the defaults.
 * @param[out] field Receives the field, or null after a failure. */
SIAC_API siac_status siac_field_create(const siac_plan* plan, const siac_coefficients* data,
                                       const siac_box* region, const siac_execution* execution,
                                       siac_field** field, siac_error* error);

/* Frees a field.
 *
 * @param[in] field The field, or null. */
SIAC_API void siac_field_destroy(siac_field* field);

/* Evaluates the field at points. Periodic axes wrap, and a point outside the field's region gets
 * zeros.
 *
 * @param[in] field The field.
 * @param[in] count The number of points.
 * @param[in] points [count][3], along the grid's axes. Coordinates beyond its dimension are
 *   ignored.
 * @param[out] outputs Each array that it names receives [count][tuple].
 * @param[out] inside [count], or null. Receives 1 for a point in the region, and else 0.
 * @param[in] execution Threads and progress, or null for the defaults. */
SIAC_API siac_status siac_field_evaluate(const siac_field* field, int64_t count,
                                         const double* points, const siac_outputs* outputs,
                                         unsigned char* inside, const siac_execution* execution,
                                         siac_error* error);

SIAC_END_DECLARATIONS

#endif

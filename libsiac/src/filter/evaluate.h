/* Evaluating a field at points that need not be given by their coordinates. */
#ifndef SIAC_FILTER_EVALUATE_H
#define SIAC_FILTER_EVALUATE_H

#include "filter/field.h"

/* Moves an evaluator to one of some points, as its locate() would. */
typedef int (*siac_point_locator)(siac_evaluator* evaluator, const void* points, int64_t index);

/* As siac_field_evaluate(). */
siac_status siac_field_evaluate_at(const siac_field* field, int64_t count,
                                   siac_point_locator locate, const void* points,
                                   const siac_outputs* outputs, unsigned char* inside,
                                   const siac_execution* execution, siac_error* error);

#endif

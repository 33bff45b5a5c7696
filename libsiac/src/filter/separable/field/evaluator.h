/* Reading a field at one point. */
#ifndef SIAC_SEPARABLE_FIELD_EVALUATOR_H
#define SIAC_SEPARABLE_FIELD_EVALUATOR_H

#include "filter/separable/field/field.h"

const siac_field_methods* siac_spline_field_methods(void);

#endif

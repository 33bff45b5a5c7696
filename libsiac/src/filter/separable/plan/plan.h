/* What a plan holds. */
#ifndef SIAC_SEPARABLE_PLAN_PLAN_H
#define SIAC_SEPARABLE_PLAN_PLAN_H

#include "filter/separable/axis/axis.h"
#include "filter/separable/operator/operator.h"
#include "math/hermite.h"

/* The operators along an axis. A plan builds those that its method uses. */
typedef enum siac_role {
  /* Coefficients to jets. */
  SIAC_KERNEL_JETS,
  SIAC_COMPACT_JETS,
  /* Jets, or coefficients if the plan has none, to samples of the field and its derivatives. */
  SIAC_SAMPLES,
  SIAC_LAST_DERIVATIVE = SIAC_SAMPLES + SIAC_DERIVATIVES - 1,
  /* Coefficients to each element's moments against unit Legendre polynomials: of the data, of
   * the Compact result, and, without the highest, of the kernel's result. */
  SIAC_DATA_MOMENTS,
  SIAC_COMPACT_MOMENTS,
  SIAC_KERNEL_MOMENTS,
  /* One number an element to its sum around each break, and one a break to samples. */
  SIAC_NEIGHBOURHOODS,
  SIAC_WEIGHT_SAMPLES,
  SIAC_ROLE_COUNT
} siac_role;

struct siac_plan {
  int dimension;
  siac_method method;
  int samples_per_element;
  int has_jets; /* whether the filtered field is held as a spline of jets */
  int modes;
  int* tensor_index; /* see siac_input_array */
  siac_axis axes[3];
  siac_operator operators[3][SIAC_ROLE_COUNT];
};

#endif

/* What a plan holds. */
#ifndef SIAC_SEPARABLE_PLAN_PLAN_H
#define SIAC_SEPARABLE_PLAN_PLAN_H

#include "filter/separable/axis/axis.h"
#include "filter/separable/operator/operator.h"
#include "filter/separable/simd/loops.h"
#include "math/hermite.h"

/* The operators along an axis. A plan builds those that its method uses. */
typedef enum siac_role {
  /* Coefficients to jets, in the order of siac_jet_kind. */
  SIAC_KERNEL_JETS,
  SIAC_COMPACT_JETS,
  SIAC_LOW_MOMENTS_JETS,
  SIAC_SECOND_OPINION_JETS,
  /* Jets, or coefficients if the plan has none, to samples of the field and its derivatives. */
  SIAC_SAMPLES,
  SIAC_LAST_DERIVATIVE = SIAC_SAMPLES + SIAC_DERIVATIVES - 1,
  /* Coefficients to what Adaptive measures in each element; see indicator.h. */
  SIAC_MEANS,
  SIAC_ENDS,
  SIAC_DATA_MOMENTS,
  SIAC_KERNEL_MOMENTS,
  SIAC_ALLOWANCES,
  SIAC_REPLACED_CHANGES,
  SIAC_WALL_CHANGES,
  SIAC_WALL_VALUES,
  SIAC_WALL_DOUBTS,
  /* One number an element to its sum around each break, and one a break to samples. */
  SIAC_NEIGHBOURHOODS,
  SIAC_WEIGHT_SAMPLES,
  SIAC_ROLE_COUNT,
  /* The field, and the data, at Gauss points. These are built when they are needed. */
  SIAC_FIELD_QUADRATURE,
  SIAC_DATA_QUADRATURE
} siac_role;

/* On equal elements below this degree, the kernel is the better filter wherever much can be gained,
 * and it is many times as fast. */
enum { SIAC_LEAST_FACE_DEGREE = 3 };

struct siac_plan {
  int dimension;
  siac_method method;
  int samples_per_element;
  int has_jets;     /* whether the filtered field is held as a spline of jets */
  int checks_walls; /* whether Adaptive judges a wall treatment other than Stable */
  int blends_walls; /* whether that is Low Moments, with Stable to fall back on */
  int has_rival;    /* whether Adaptive also finds where the kernel beats the face filter */
  int keep_in_range;
  int keep_error_estimate;
  siac_basis basis;
  siac_nodal_basis nodal[3]; /* with dofs if the axes have Legendre's basis in its place */
  int modes;
  int* tensor_index; /* see siac_input_array */
  siac_axis axes[3];
  siac_operator operators[3][SIAC_ROLE_COUNT];
};

siac_status siac_check_samples_per_element(int samples, siac_error* error);

#endif

/* What a plan holds, and what its users share. */
#ifndef SIAC_SEPARABLE_PLAN_PLAN_H
#define SIAC_SEPARABLE_PLAN_PLAN_H

#include "filter/separable/axis/axis.h"
#include "filter/separable/engine/pass.h"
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
  SIAC_SHARE_SAMPLES,
  SIAC_ROLE_COUNT
} siac_role;

struct siac_plan {
  int dimension;
  siac_method method;
  int samples_per_element;
  int has_jets; /* whether the filtered field is held as a spline of jets */
  int modes;
  int* tensor_index; /* see siac_source */
  siac_axis axes[3];
  siac_operator operators[3][SIAC_ROLE_COUNT];
};

/* operators.c */

siac_status siac_plan_build_operators(siac_plan* plan, siac_error* error);

/* The weights of a derivative of the field at a position, on the plan's jets if it has them, and
 * else on the coefficients. The row needs a reach of siac_filter_reach(). */
void siac_plan_field_row(const siac_plan* plan, int index, const siac_position* position,
                         int derivative, siac_row* row);

/* Appends the map that applies one role along every axis. */
void siac_plan_add_map(const siac_plan* plan, siac_role role, siac_maps* maps);

/* The role that gives the method's jets, or the first of the two that it blends. */
static inline siac_role siac_plan_jets_role(const siac_plan* plan) {
  return plan->method == SIAC_METHOD_COMPACT ? SIAC_COMPACT_JETS : SIAC_KERNEL_JETS;
}

/* extents.c */

/* What the field over some elements is made from. */
typedef struct siac_extents {
  siac_range breaks[3];    /* if the plan has jets */
  siac_range residuals[3]; /* the elements that decide the Adaptive shares at those breaks */
  siac_range elements[3];  /* the coefficients; not wrapped */
} siac_extents;

/* Checks a caller's box of samples, or of elements; null is the whole. */
siac_status siac_plan_sample_ranges(const siac_plan* plan, const siac_box* box,
                                    siac_range ranges[3], siac_error* error);
siac_status siac_plan_element_ranges(const siac_plan* plan, const siac_box* box,
                                     siac_range ranges[3], siac_error* error);

siac_extents siac_plan_extents(const siac_plan* plan, const siac_range samples[3]);
siac_extents siac_plan_region_extents(const siac_plan* plan, const siac_range region[3]);

/* Checks the caller's data, and that they hold the extents' elements. */
siac_status siac_plan_adopt_data(const siac_plan* plan, const siac_coefficients* data,
                                 const siac_extents* extents, siac_source* source,
                                 siac_error* error);

/* adaptive.c */

/* An interpolated share above this is 1 but for rounding. */
#define SIAC_WHOLE_SHARE (1.0 - 1e-14)

/* The kernel's share at each of the extents' breaks. The caller frees them. */
siac_status siac_adaptive_shares(const siac_plan* plan, const siac_source* source,
                                 const siac_extents* extents, const siac_execution* execution,
                                 double** shares, siac_error* error);

/* execute.c */

/* Runs a pass whose maps read the filtered field, after putting the method's jets before them.
 * With no maps it gives the jets themselves, and with no consumer it only finds the shares.
 * `shares` receives those of siac_adaptive_shares(), or null; the caller frees them. */
siac_status siac_plan_run(const siac_plan* plan, const siac_extents* extents, siac_pass pass,
                          const siac_execution* execution, double** shares, siac_error* error);

#endif

/* The SIAC filter: plan once for a grid and an element, then execute on any data.
 *
 * Below, k is the degree along an axis and lengths are in elements. */
#ifndef SIAC_PLAN_H
#define SIAC_PLAN_H

#include "siac/coefficients.h"
#include "siac/element.h"
#include "siac/execution.h"
#include "siac/grid.h"
#include "siac/outputs.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

typedef enum siac_method {
  SIAC_METHOD_ADAPTIVE = 0,  /* SIAC where the data are resolved, a narrower filter elsewhere */
  SIAC_METHOD_SIAC = 1,      /* convolution with the kernel: linear, order 2k + 1 */
  SIAC_METHOD_COMPACT = 2,   /* L2 fits two elements wide: linear, order k + 1 */
  SIAC_METHOD_UNFILTERED = 3 /* the data themselves; on an edge, the higher element's */
} siac_method;

/* What replaces the symmetric kernel where it would reach past a wall or an interface. */
typedef enum siac_boundary {
  SIAC_BOUNDARY_STABLE = 0,             /* least squares on k + 2 elements; any n */
  SIAC_BOUNDARY_CELL_AVERAGE = 1,       /* matches 3k + 1 means; n >= 3k + 1 */
  SIAC_BOUNDARY_POSITION_DEPENDENT = 2, /* Ji et al. (2014); n >= 5k + 1 and 3k + 5 */
  SIAC_BOUNDARY_ONE_SIDED = 3,          /* Ryan and Shu (2003), shifted smoothly; n >= 3k + 1 */
  /* A fit of degree 2k + 2 to the modes below k - 1, or to the means, on 7 elements. For k <= 1, of
   * degree 2k + 1 on 2k + 2. It has order 2k + 1, and needs that many elements. */
  SIAC_BOUNDARY_LOW_MOMENTS = 4,
  /* With SIAC_METHOD_ADAPTIVE, Low Moments where the data bear it and Stable elsewhere. With the
   * other methods, Stable. Any n. */
  SIAC_BOUNDARY_AUTO = 5
} siac_boundary;

typedef struct siac_plan_options {
  size_t struct_size;
  siac_method method;
  siac_boundary boundary;
  int samples_per_element; /* m gives n m + 1 samples an axis, from wall to wall */
  int spline_count;        /* B-splines in the kernel; 0 for 2k + 1 */
  int spline_order;        /* their order; 0 for k + 1 */
  double kernel_scale;     /* their knot spacing, in elements */
  /* Coordinates of element edges that are walls for both sides, in any order. A point on one
   * belongs to the higher side. Changes of element size are interfaces without being listed. */
  const double* interfaces[3];
  int64_t interface_count[3];
  /* Non-zero: wherever a component would leave its range (see siac_coefficients), it takes the
   * nearer end of the range, and its derivatives are zero. */
  int keep_in_range;
  /* Non-zero: fields store what siac_field_evaluate() needs to write siac_outputs' `error`.
   * siac_plan_execute() writes it regardless. */
  int keep_error_estimate;
} siac_plan_options;

static inline siac_plan_options siac_plan_options_defaults(void) {
  siac_plan_options options;
  memset(&options, 0, sizeof options);
  options.struct_size = sizeof options;
  options.boundary = SIAC_BOUNDARY_AUTO;
  options.samples_per_element = 4;
  options.kernel_scale = 1.0;
  return options;
}

/* Immutable once created, so that threads may share it. */
typedef struct siac_plan siac_plan;

/* Prepares the filter for one grid and element. The plan keeps none of the pointers it is given.
 *
 * @param[in] grid The mesh.
 * @param[in] element The polynomials in each element.
 * @param[in] options The method and its settings, or null for the defaults.
 * @param[out] plan Receives the plan, or null after a failure. */
SIAC_API siac_status siac_plan_create(const siac_grid* grid, const siac_element* element,
                                      const siac_plan_options* options, siac_plan** plan,
                                      siac_error* error);

/* Frees a plan, after the fields that were made from it.
 *
 * @param[in] plan The plan, or null. */
SIAC_API void siac_plan_destroy(siac_plan* plan);

/* Gives the number of samples along each axis, which is 1 along a missing one.
 *
 * @param[in] plan The plan, or null to get zeros.
 * @param[out] counts [3]. */
SIAC_API void siac_plan_sample_counts(const siac_plan* plan, int64_t counts[3]);

/* Finds the elements that some samples depend on. Along a periodic axis the box may reach past
 * the ends, but it never holds an element twice.
 *
 * @param[in] plan The plan.
 * @param[in] samples A box of samples, or null for all.
 * @param[out] elements Receives the box of elements. */
SIAC_API siac_status siac_plan_required_elements(const siac_plan* plan, const siac_box* samples,
                                                 siac_box* elements, siac_error* error);

/* Filters the data and samples the result. A sample's value does not depend on the box that it
 * is computed in. A NaN or an infinity in the data spoils the samples within the kernel's reach
 * and no others.
 *
 * @param[in] plan The plan.
 * @param[in] data [elements][components][modes], on at least the box that
 *   siac_plan_required_elements() names.
 * @param[in] samples A box of samples, or null for all.
 * @param[out] outputs Each array that it names receives [samples][tuple], with x fastest.
 * @param[in] execution Threads and progress, or null for the defaults. */
SIAC_API siac_status siac_plan_execute(const siac_plan* plan, const siac_coefficients* data,
                                       const siac_box* samples, const siac_outputs* outputs,
                                       const siac_execution* execution, siac_error* error);

SIAC_END_DECLARATIONS

#endif

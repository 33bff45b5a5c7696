/* Checks on DG data, to catch a wrong reading before it becomes a plausible picture.
 *
 * Functions that take no siac_execution look at a bounded sample, the same in every run. */
#ifndef SIAC_INSPECT_H
#define SIAC_INSPECT_H

#include "siac/coefficients.h"
#include "siac/element.h"
#include "siac/execution.h"
#include "siac/grid.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

/* Returns the relative precision that numbers really have: that of their type, unless they were
 * floats before they were doubles, or passed through text with 6 to 14 digits.
 *
 * @param[in] values [count].
 * @param[in] type,count Their type and number. */
SIAC_API double siac_values_rounding(const void* values, siac_type type, int64_t count);

/* Counts the NaNs and infinities.
 *
 * @param[in] values [count].
 * @param[in] type,count Their type and number.
 * @param[in] execution Null for the defaults.
 * @param[out] nonfinite The count. */
SIAC_API siac_status siac_values_count_nonfinite(const void* values, siac_type type, int64_t count,
                                                 const siac_execution* execution,
                                                 int64_t* nonfinite, siac_error* error);

/* Looks for another degree, basis and space under which the same tuples make a resolved field
 * with far smaller jumps. Orthonormal and Unit Legendre differ by a constant, which no jump can
 * show: the first stands for both.
 *
 * @param[in] grid,element,data DG data that cover the whole grid.
 * @param[in] rounding What siac_values_rounding() gives for them.
 * @param[in,out] better Gets that degree, basis and space, if there are such.
 * @param[out] factor How many times smaller its jumps are; 0 if there is none. */
SIAC_API siac_status siac_inspect_reading(const siac_grid* grid, const siac_element* element,
                                          const siac_coefficients* data, double rounding,
                                          siac_element* better, double* factor, siac_error* error);

/* Orders of the numbers in a tuple. A siac_dataset reads them all, and other calls the first. */
typedef enum siac_order {
  SIAC_ORDER_EXPECTED = 0,
  SIAC_ORDER_LAST_AXIS_FIRST = 1,  /* each mode's degrees run from the last axis to the first */
  SIAC_ORDER_BY_TOTAL_DEGREE = 2,  /* Tensor modes, sorted as those of the other spaces are */
  SIAC_ORDER_COMPONENTS_FIRST = 3, /* all the components of mode 0, then of mode 1, and so on */
  SIAC_ORDER_VTK_CORNERS = 4,      /* the nodes of degree 1, going round each face as VTK does */
  /* Components first, with the modes in one of the other orders. */
  SIAC_ORDER_COMPONENTS_THEN_LAST_AXIS = 5,
  SIAC_ORDER_COMPONENTS_THEN_TOTAL_DEGREE = 6,
  SIAC_ORDER_COMPONENTS_THEN_VTK_CORNERS = 7
} siac_order;

/* Returns the name that metadata and front ends use, such as "X Fastest"; null past the last.
 *
 * @param[in] order A siac_order. */
SIAC_API const char* siac_order_name(int order);

/* As siac_inspect_reading(), for another order of the same element's numbers.
 *
 * @param[in] grid,element,data DG data that cover the whole grid.
 * @param[in] rounding What siac_values_rounding() gives for them.
 * @param[out] better That order, if there is one.
 * @param[out] factor How many times smaller its jumps are; 0 if there is none. */
SIAC_API siac_status siac_inspect_order(const siac_grid* grid, const siac_element* element,
                                        const siac_coefficients* data, double rounding,
                                        siac_order* better, double* factor, siac_error* error);

/* Finds whether the field has kinks between elements but no jumps, as continuous finite elements
 * do. One polynomial over the whole grid has neither.
 *
 * @param[in] grid,element,data DG data that cover the whole grid.
 * @param[in] rounding What siac_values_rounding() gives for them.
 * @param[out] continuous Non-zero if so. */
SIAC_API siac_status siac_inspect_continuity(const siac_grid* grid, const siac_element* element,
                                             const siac_coefficients* data, double rounding,
                                             int* continuous, siac_error* error);

/* How the two ends of an axis would meet. */
typedef enum siac_seam {
  SIAC_SEAM_UNCLEAR = 0, /* the field is flat there, or rough elsewhere */
  SIAC_SEAM_SMOOTH = 1,  /* as well as neighbouring elements do: the axis looks periodic */
  SIAC_SEAM_BROKEN = 2   /* with a jump far above any inside the domain */
} siac_seam;

/* Finds how the ends of each axis would meet. Only an axis that the grid calls periodic is
 * searched for a broken seam, which can take a pass along the whole axis.
 *
 * @param[in] grid,element,data DG data that cover the whole grid.
 * @param[in] rounding What siac_values_rounding() gives for them.
 * @param[out] seams [3]: one for each axis. */
SIAC_API siac_status siac_inspect_seams(const siac_grid* grid, const siac_element* element,
                                        const siac_coefficients* data, double rounding,
                                        siac_seam seams[3], siac_error* error);

SIAC_END_DECLARATIONS

#endif

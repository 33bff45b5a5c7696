/* DG data from a formula. */
#ifndef SIAC_PROJECTION_H
#define SIAC_PROJECTION_H

#include "siac/element.h"
#include "siac/execution.h"
#include "siac/grid.h"

SIAC_BEGIN_DECLARATIONS

#define SIAC_MAX_COMPONENTS 16

/* A function of space and time. It is called on the calling thread alone, with zeros for the
 * coordinates beyond the dimension, and writes one value a component. A value that is not finite
 * ends the call with SIAC_ERROR_DATA. The layout of this struct is fixed for good. */
typedef struct siac_formula {
  void (*evaluate)(const double point[3], double time, double* values, void* context);
  void* context;
} siac_formula;

/* Writes the L2 projection of a formula, by Gauss rules of k + 4 points an axis.
 *
 * @param[in] formula The function.
 * @param[in] time The time to evaluate it at.
 * @param[in] components 1 to SIAC_MAX_COMPONENTS.
 * @param[in] grid With any spacing.
 * @param[in] element Its basis must be Legendre.
 * @param[out] coefficients [elements][components][modes], as siac_coefficients describes.
 * @param[in] execution Null for the defaults. */
SIAC_API siac_status siac_formula_project(const siac_formula* formula, double time, int components,
                                          const siac_grid* grid, const siac_element* element,
                                          double* coefficients, const siac_execution* execution,
                                          siac_error* error);

SIAC_END_DECLARATIONS

#endif

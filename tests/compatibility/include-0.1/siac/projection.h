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

/* The L2 projection of `formula` at `time`, by Gauss rules of k + 4 points an axis, onto an
 * element with the Legendre basis. `coefficients` receives elements x components x modes values,
 * laid out as siac_coefficients describes. There are 1 to SIAC_MAX_COMPONENTS components. */
SIAC_API siac_status siac_formula_project(const siac_formula* formula, double time, int components,
                                          const siac_grid* grid, const siac_element* element,
                                          double* coefficients, const siac_execution* execution,
                                          siac_error* error);

SIAC_END_DECLARATIONS

#endif

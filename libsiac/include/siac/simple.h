/* The filter in one call, with its default settings.
 *
 * The arguments are numbers and arrays alone, so that Fortran and Julia can pass them. Shapes are
 * written as in C, with the last index fastest; Fortran and Julia list them in reverse.
 *
 * The filters return SIAC_WARNING if they wrote a result that is likely wrong, and the error's
 * message then says why. A siac_dataset does the same work with every option, and reuses the mesh
 * and the plan from one time step to the next. */
#ifndef SIAC_SIMPLE_H
#define SIAC_SIMPLE_H

#include "siac/status.h"

#include <stdint.h>

SIAC_BEGIN_DECLARATIONS

/* Filters the coefficients of tensor-product elements on a uniform grid.
 *
 * @param[in] dimension 1, 2 or 3
 * @param[in] elements [dimension], the number along x, y and z
 * @param[in] lower,upper [dimension], the corners of the domain
 * @param[in] periodic [dimension], non-zero for a periodic axis; null if none is
 * @param[in] degree,components
 * @param[in] basis a siac_basis; 0 is Legendre
 * @param[in] coefficients [elements][components][modes], with elements and modes x fastest
 * @param[in] samples_per_element m gives n m + 1 samples along an axis of n elements
 * @param[out] values [samples][components], with samples x fastest, from wall to wall */
SIAC_API siac_status siac_filter_grid(int dimension, const int64_t* elements, const double* lower,
                                      const double* upper, const int* periodic, int degree,
                                      int basis, int components, const double* coefficients,
                                      int samples_per_element, double* values, siac_error* error);

/* Filters the values at the points of a solver's cells, and gives the result at the same points.
 * Neighbouring elements must have points of their own.
 *
 * @param[in] point_count,cell_count,points_per_cell,components
 * @param[in] points [point_count][3]
 * @param[in] cell_type VTK's number for it, such as 70 for a Lagrange quadrilateral
 * @param[in] connectivity [cell_count][points_per_cell], with points counted from 0; null if each
 *   cell's points follow those of the cell before
 * @param[in] periodic [3], non-zero if the mesh is periodic along x, y or z; may be null
 * @param[in] values [point_count][components]
 * @param[out] filtered [point_count][components] */
SIAC_API siac_status siac_filter_cells(int64_t point_count, const double* points,
                                       int64_t cell_count, int cell_type, int points_per_cell,
                                       const int64_t* connectivity, const int* periodic,
                                       int components, const double* values, double* filtered,
                                       siac_error* error);

/* What siac_filter_nodes() has found out about a mesh. It serves one thread at a time. */
typedef struct siac_workspace siac_workspace;

/* Filters the values at a solver's own nodes, and gives the result at the same nodes.
 *
 * @param[in] element_count,index_count,node_counts,x,y,z as for siac_cells_from_nodes() in mesh.h:
 *   x[e][i][j] holds quadrilaterals, x[e][i][j][k] hexahedra, and x[e][node] simplices
 * @param[in] periodic [3], non-zero if the mesh is periodic along x, y or z; may be null
 * @param[in] components
 * @param[in] values [element_count][nodes][components]
 * @param[out] filtered the same
 * @param[in,out] workspace may be null. Otherwise it points to null at first, and the work on the
 *   mesh is kept there for other fields and time steps. It is done again if the nodes have moved.
 *   Release it with siac_workspace_destroy(), after a failure too. */
SIAC_API siac_status siac_filter_nodes(int64_t element_count, int index_count,
                                       const int* node_counts, const double* x, const double* y,
                                       const double* z, const int* periodic, int components,
                                       const double* values, double* filtered,
                                       siac_workspace** workspace, siac_error* error);

/* @param[in,out] workspace may be null */
SIAC_API void siac_workspace_destroy(siac_workspace* workspace);

SIAC_END_DECLARATIONS

#endif

/* DG data given as values at any lattice of nodes, possibly more than the polynomial needs. */
#ifndef SIAC_NODAL_H
#define SIAC_NODAL_H

#include "siac/coefficients.h"
#include "siac/element.h"
#include "siac/execution.h"
#include "siac/grid.h"
#include "siac/peers.h"
#include "siac/status.h"

SIAC_BEGIN_DECLARATIONS

#define SIAC_MAX_NODES 33

/* The nodes of every element. Values at them are laid out as siac_coefficients are, on the whole
 * grid, with the nodes (x fastest) in place of the modes. */
typedef struct siac_nodes {
  size_t struct_size;
  int count[3];                       /* 1 to SIAC_MAX_NODES; ignored beyond the dimension */
  double position[3][SIAC_MAX_NODES]; /* increasing, in [-1, 1] */
} siac_nodes;

/* The centres of `count` equal cells along every axis. */
static inline siac_nodes siac_nodes_defaults(int count) {
  siac_nodes nodes;
  memset(&nodes, 0, sizeof nodes);
  nodes.struct_size = sizeof nodes;
  for (int axis = 0; axis < 3; ++axis) {
    nodes.count[axis] = count;
    for (int i = 0; i < count && i < SIAC_MAX_NODES; ++i) {
      nodes.position[axis][i] = (double)(2 * i + 1 - count) / count;
    }
  }
  return nodes;
}

/* Non-zero, with `basis` set, if these are the nodes of a siac_basis: the filter then takes the
 * values as they are.
 *
 * @param[in] nodes Those of an element.
 * @param[in] dimension 1 to 3.
 * @param[out] basis Left as it is for other nodes. */
SIAC_API int siac_nodes_basis(const siac_nodes* nodes, int dimension, siac_basis* basis);

/* The lowest degree whose polynomials match the values in every element, to within their relative
 * `rounding`. It can exceed SIAC_MAX_DEGREE. Elements that are not finite are passed over.
 *
 * @param[in] grid,nodes The elements, and the nodes of each.
 * @param[in] values [element][component][node]
 * @param[in] rounding As siac_values_rounding() measures it.
 * @param[in] execution May be null.
 * @param[out] degree The highest of any component. */
SIAC_API siac_status siac_nodal_degree(const siac_grid* grid, const siac_nodes* nodes,
                                       const siac_coefficients* values, double rounding,
                                       const siac_execution* execution, int* degree,
                                       siac_error* error);

/* As siac_nodal_degree(), for all the processes' values together. Each describes its own part as
 * the grid; one that holds nothing gives an element of zeros.
 *
 * @param[in] grid,nodes,values,rounding,execution As above.
 * @param[in] peers May be null.
 * @param[out] degree The same on every process. */
SIAC_API siac_status siac_nodal_degree_shared(const siac_grid* grid, const siac_nodes* nodes,
                                              const siac_coefficients* values, double rounding,
                                              const siac_peers* peers,
                                              const siac_execution* execution, int* degree,
                                              siac_error* error);

/* Fits polynomials of `fitted_degree` by least squares, and writes the coefficients of their L2
 * projection on `element`, which must be Legendre and Tensor. Along each axis the fit has at least
 * the element's degree, and at most the highest that the nodes determine.
 *
 * @param[in] grid,nodes The elements, and the nodes of each.
 * @param[in] values [element][component][node]
 * @param[in] fitted_degree That of the values.
 * @param[in] element That of the result.
 * @param[out] coefficients [element][component][mode]
 * @param[in] execution May be null. */
SIAC_API siac_status siac_nodal_project(const siac_grid* grid, const siac_nodes* nodes,
                                        const siac_coefficients* values, int fitted_degree,
                                        const siac_element* element, double* coefficients,
                                        const siac_execution* execution, siac_error* error);

/* The next two take cell-centred samples: `samples` has one value of each component for each cell
 * of `cells`, and `per_element` cells along each axis make an element. */

/* The largest per_element for which the samples are polynomials of degree 1 to per_element - 2
 * within elements, and clearly are not across them; 0 if there is none.
 *
 * @param[in] cells The grid of small cells.
 * @param[in] samples [cell][component]
 * @param[in] rounding As siac_values_rounding() measures it.
 * @param[out] per_element The result. */
SIAC_API siac_status siac_samples_detect(const siac_grid* cells, const siac_coefficients* samples,
                                         double rounding, int* per_element, siac_error* error);

/* Copies the samples, keeping their type, into the order of siac_nodes_defaults(per_element).
 *
 * @param[in] cells,samples As above.
 * @param[in] per_element 1 to SIAC_MAX_NODES, dividing the cells along every axis.
 * @param[out] gathered [element][component][node]
 * @param[in] execution May be null. */
SIAC_API siac_status siac_samples_gather(const siac_grid* cells, const siac_coefficients* samples,
                                         int per_element, void* gathered,
                                         const siac_execution* execution, siac_error* error);

SIAC_END_DECLARATIONS

#endif

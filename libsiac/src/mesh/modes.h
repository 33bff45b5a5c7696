/* Orthonormal polynomials on a reference cell: Dubiner's (1991) on its simplex, times Legendre's
 * along its other axes. Each has a mean square of 1. */
#ifndef SIAC_MESH_MODES_H
#define SIAC_MESH_MODES_H

#include "mesh/reference.h"

/* The most nodes, and so modes, that an element may have, and the highest order along an axis. Only
 * the work on lines, quadrilaterals and hexahedra goes axis by axis, so other shapes have fewer. */
enum { SIAC_MAX_ELEMENT_NODES = 4096, SIAC_MAX_DENSE_NODES = 1000, SIAC_MAX_CELL_ORDER = 32 };

static inline int siac_most_nodes(const siac_reference* cell) {
  return cell->simplex_axes == 1 ? SIAC_MAX_ELEMENT_NODES : SIAC_MAX_DENSE_NODES;
}

/* Sorted by degree, so that those of any lower degree come first. */
typedef struct siac_modes {
  const siac_reference* cell;
  int count;
  int (*index)[3];
  double* norms; /* what scales each product of Jacobi polynomials; in the block of `index` */
  /* For all the products of one polynomial along each axis: how many each axis has, and the mode
   * that each product is, x fastest. Null for other modes. It lies in the block of `index`. */
  int counts[3];
  int* mode_of_product;
} siac_modes;

/* A serendipity space of order 2 lacks the products of two quadratics along its first
 * `serendipity_axes`, which are 0 for any other. Returns 0 if memory runs
 * out. Release `index` with free(). */
int siac_modes_list(const siac_reference* cell, const int order[3], int serendipity_axes,
                    siac_modes* modes);

/* The least k for which the cell's usual space, such as P_k or Q_k, holds the mode. */
int siac_mode_degree(const siac_modes* modes, int mode);

static inline int siac_mode_total_degree(const siac_modes* modes, int mode) {
  return modes->index[mode][0] + modes->index[mode][1] + modes->index[mode][2];
}

/* How many modes have at most this degree. */
int siac_modes_up_to(const siac_modes* modes, int degree);

/* The first `count` modes at a point. `slopes` may be null. */
void siac_modes_at(const siac_modes* modes, int count, const double xi[3], double* values,
                   double (*slopes)[3]);

/* The sum of the first `count` modes times a vector each, and unless `slopes` is null, its
 * derivative along each axis. */
void siac_modes_sum_vectors(const siac_modes* modes, int count, double (*vectors)[3],
                            const double xi[3], double sum[3], double (*slopes)[3]);

#endif

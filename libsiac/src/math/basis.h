/* The bases along one axis, in terms of Legendre polynomials. */
#ifndef SIAC_MATH_BASIS_H
#define SIAC_MATH_BASIS_H

#include "math/legendre.h"
#include "siac/element.h"

enum { SIAC_MAX_MODES = SIAC_MAX_DEGREE + 1 };

/* Basis function j is the sum over n of entry[n][j] P_n. */
typedef struct siac_basis_matrix {
  siac_wide entry[SIAC_MAX_MODES][SIAC_MAX_MODES];
} siac_basis_matrix;

int siac_basis_is_nodal(siac_basis basis);

/* The degree + 1 nodes of a nodal basis, in [-1, 1]. */
void siac_basis_nodes(siac_basis basis, int degree, siac_wide* nodes);

/* For the Lagrange basis on any degree + 1 distinct nodes in [-1, 1]. */
void siac_nodes_to_legendre(int degree, const siac_wide* nodes, siac_basis_matrix* matrix);

void siac_basis_to_legendre(siac_basis basis, int degree, siac_basis_matrix* matrix);

/* Adopts and checks an element. Missing axes get degree 0. */
siac_status siac_element_adopt(siac_element* adopted, const siac_element* given, int dimension,
                               siac_error* error);

#endif

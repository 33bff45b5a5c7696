#include "math/basis.h"

#include "math/families.h"

#include <math.h>

const char* siac_basis_name(int basis) {
  static const char* const names[] = {"Legendre",        "Orthonormal Legendre", "Unit Legendre",
                                      "Monomial",        "Gauss Nodes",          "Lobatto Nodes",
                                      "Equispaced Nodes"};
  return basis >= 0 && basis < (int)(sizeof names / sizeof *names) ? names[basis] : NULL;
}

int siac_basis_is_nodal(siac_basis basis) {
  return basis == SIAC_BASIS_GAUSS_NODES || basis == SIAC_BASIS_LOBATTO_NODES ||
         basis == SIAC_BASIS_EQUISPACED_NODES;
}

void siac_basis_nodes(siac_basis basis, int degree, siac_wide* nodes) {
  const siac_family family = basis == SIAC_BASIS_GAUSS_NODES || degree == 0 ? SIAC_FAMILY_GAUSS
                             : basis == SIAC_BASIS_LOBATTO_NODES            ? SIAC_FAMILY_LOBATTO
                                                                 : SIAC_FAMILY_EQUISPACED;
  siac_family_wide_nodes(family, degree + 1, nodes);
}

/* Multiplies the Legendre series in one column by (xi - root) / divisor. */
static void multiply_column(siac_basis_matrix* matrix, int column, int degree, siac_wide root,
                            siac_wide divisor) {
  siac_wide below = 0;
  for (int n = 0; n <= degree; ++n) {
    const siac_wide here = matrix->entry[n][column];
    const siac_wide above = n < degree ? matrix->entry[n + 1][column] : 0;
    matrix->entry[n][column] =
        (below * n / (2 * n - 1) + above * (n + 1) / (2 * n + 3) - root * here) / divisor;
    below = here;
  }
}

void siac_nodes_to_legendre(int degree, const siac_wide* nodes, siac_basis_matrix* matrix) {
  memset(matrix, 0, sizeof *matrix);
  for (int j = 0; j <= degree; ++j) {
    matrix->entry[0][j] = 1;
    for (int other = 0; other <= degree; ++other) {
      if (other != j) {
        multiply_column(matrix, j, degree, nodes[other], nodes[j] - nodes[other]);
      }
    }
  }
}

void siac_basis_to_legendre(siac_basis basis, int degree, siac_basis_matrix* matrix) {
  if (siac_basis_is_nodal(basis)) {
    siac_wide nodes[SIAC_MAX_MODES] = {0};
    siac_basis_nodes(basis, degree, nodes);
    siac_nodes_to_legendre(degree, nodes, matrix);
    return;
  }
  memset(matrix, 0, sizeof *matrix);
  for (int j = 0; j <= degree; ++j) {
    if (basis == SIAC_BASIS_MONOMIAL) {
      matrix->entry[0][j] = 1;
      for (int power = 0; power < j; ++power) {
        multiply_column(matrix, j, degree, 0, 2);
      }
    } else if (basis == SIAC_BASIS_ORTHONORMAL_LEGENDRE) {
      matrix->entry[j][j] = sqrtl(j + 0.5L);
    } else if (basis == SIAC_BASIS_UNIT_LEGENDRE) {
      matrix->entry[j][j] = sqrtl(2 * j + 1);
    } else {
      matrix->entry[j][j] = 1;
    }
  }
}

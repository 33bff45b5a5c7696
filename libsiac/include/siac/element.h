/* The polynomials within one element: degree, basis and space. */
#ifndef SIAC_ELEMENT_H
#define SIAC_ELEMENT_H

#include "siac/status.h"

#include <stddef.h>
#include <string.h>

SIAC_BEGIN_DECLARATIONS

#define SIAC_MAX_DEGREE 15

/* The basis along one axis, with xi in [-1, 1] across the element. */
typedef enum siac_basis {
  SIAC_BASIS_LEGENDRE = 0,             /* P_n(xi), with P_n(1) = 1 */
  SIAC_BASIS_ORTHONORMAL_LEGENDRE = 1, /* sqrt(n + 1/2) P_n */
  SIAC_BASIS_UNIT_LEGENDRE = 2,        /* sqrt(2n + 1) P_n */
  SIAC_BASIS_MONOMIAL = 3,             /* (xi / 2)^n, that is ((x - centre) / h)^n */
  /* Values at increasing nodes; the one node of degree 0 is the centre. Tensor space only. */
  SIAC_BASIS_GAUSS_NODES = 4,
  SIAC_BASIS_LOBATTO_NODES = 5,
  SIAC_BASIS_EQUISPACED_NODES = 6 /* both ends included */
} siac_basis;

/* Which products of the axes' functions an element holds. Below, m is a mode's degree along each
 * axis, never above that axis's degree, and p is the largest of the axes' degrees.
 *
 * Tensor modes run with x fastest. The other spaces sort theirs by the sum of m, then by m's
 * entries from largest to smallest, then by m read from the last axis: 00 10 01 11 20 02 21 12. */
typedef enum siac_space {
  SIAC_SPACE_TENSOR = 0,
  SIAC_SPACE_TOTAL_DEGREE = 1, /* the sum of m is at most p */
  SIAC_SPACE_SERENDIPITY = 2   /* the sum of the entries of m above 1 is at most p */
} siac_space;

typedef struct siac_element {
  size_t struct_size;
  int degree[3]; /* 0 to SIAC_MAX_DEGREE; ignored beyond the dimension */
  siac_basis basis;
  siac_space space;
} siac_element;

/* A Legendre tensor element of the same degree along every axis. */
static inline siac_element siac_element_defaults(int degree) {
  siac_element element;
  memset(&element, 0, sizeof element);
  element.struct_size = sizeof element;
  for (int axis = 0; axis < 3; ++axis) {
    element.degree[axis] = degree;
  }
  return element;
}

/* Counts the element's modes, and lists them in storage order.
 *
 * @param[in] element The element.
 * @param[in] dimension 1, 2 or 3.
 * @param[out] count Receives the number of modes.
 * @param[out] modes [count][3], or null. Receives each mode's degrees, with zeros along missing
 *   axes. */
SIAC_API siac_status siac_element_modes(const siac_element* element, int dimension, int* count,
                                        int* modes, siac_error* error);

/* Returns the name by which files and front ends know a basis, such as "Gauss Nodes". Past the
 * last value it returns null, so that a loop from 0 visits them all.
 *
 * @param[in] basis A siac_basis. */
SIAC_API const char* siac_basis_name(int basis);

/* Returns the name of a space, such as "Total Degree", or null past the last value.
 *
 * @param[in] space A siac_space. */
SIAC_API const char* siac_space_name(int space);

SIAC_END_DECLARATIONS

#endif

/* The sets of nodes that solvers use along an axis. */
#ifndef SIAC_MATH_FAMILIES_H
#define SIAC_MATH_FAMILIES_H

#include "math/legendre.h"

typedef enum siac_family {
  SIAC_FAMILY_EQUISPACED,
  SIAC_FAMILY_LOBATTO,
  SIAC_FAMILY_CHEBYSHEV_LOBATTO,
  /* These stop short of the element's ends. */
  SIAC_FAMILY_GAUSS,
  SIAC_FAMILY_CHEBYSHEV,
  SIAC_FAMILY_MIDPOINTS,
  SIAC_FAMILY_NONE
} siac_family;

/* Two nodes or more, in [-1, 1]. */
void siac_family_nodes(siac_family family, int count, double* nodes);
void siac_family_wide_nodes(siac_family family, int count, siac_wide* nodes);

/* How far `fractions`, which run from 0 at the first node to 1 at the last, are from the family's.
 */
double siac_family_distance(siac_family family, int count, const double* fractions);

#endif

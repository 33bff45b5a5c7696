/* How a fit is compared with the data in one element: by a few numbers, its rows, that are linear
 * in the fit's values at some points. The points have all the symmetries of the reference cell, so
 * that the result does not depend on how an element's corners are numbered. */
#ifndef SIAC_PATCH_RULES_H
#define SIAC_PATCH_RULES_H

#include "math/monomials.h"
#include "mesh/elements.h"

typedef struct siac_fit_rule {
  int points;
  int rows;
  int modes;          /* of the data */
  int geometry_terms; /* the corners' hats, then the geometry's modes */
  double (*position)[3];
  double* geometry; /* [point][geometry term] */
  double* weights;  /* [row][point]; or, if `diagonal`, [point] */
  int diagonal;
  double* targets;            /* [row][mode]: the rows that the data have */
  siac_moment_recipe* recipe; /* if moments take the place of values, and there are no positions */
} siac_fit_rule;

/* The rows of a wide rule are the fit's modes up to the data's, each times the trust in it. */
siac_status siac_wide_rule(const siac_element_type* type, int modes, int degree,
                           siac_fit_rule* rule, siac_error* error);

/* The same rows for a straight triangle or tetrahedron, from the fit's Bernstein moments. Those
 * are far fewer than the points would be. */
siac_status siac_moment_rule(const siac_element_type* type, int modes,
                             const siac_monomials* monomials, siac_fit_rule* rule,
                             siac_error* error);

/* The rows of this one have the same sum of squares as a polynomial of degree `fitted` has a mean
 * square over the element. */
siac_status siac_mean_square_rule(const siac_element_type* type, int modes, int fitted,
                                  siac_fit_rule* rule, siac_error* error);

/* Also due after a failure. */
void siac_fit_rule_release(siac_fit_rule* rule);

#endif

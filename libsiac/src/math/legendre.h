/* Legendre polynomials and their quadrature rules on [-1, 1].
 *
 * These serve set-up, not inner loops, and work in extended precision so that tables rounded to
 * double are right to the last digit. */
#ifndef SIAC_MATH_LEGENDRE_H
#define SIAC_MATH_LEGENDRE_H

typedef long double siac_wide;

/* values[n] is the given derivative of P_n at x, for n from 0 to degree. */
void siac_legendre(int degree, int derivative, siac_wide x, siac_wide* values);

/* Increasing Gauss-Legendre nodes, with weights that sum to 2. `weights` may be null. */
void siac_gauss_rule(int count, siac_wide* nodes, siac_wide* weights);

/* Increasing Gauss-Lobatto nodes; count >= 2. */
void siac_lobatto_nodes(int count, siac_wide* nodes);

#endif

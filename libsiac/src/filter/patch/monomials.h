/* Polynomials in a frame of their own, as sums of monomials in order of total degree. */
#ifndef SIAC_PATCH_MONOMIALS_H
#define SIAC_PATCH_MONOMIALS_H

/* The data's highest degree, above which monomials lose too many digits; a fit has 3 more. */
enum { SIAC_MAX_PATCH_DEGREE = 8, SIAC_MAX_TERMS = 12 * 13 * 14 / 6 };

typedef struct siac_monomials {
  int dimension;
  unsigned char power[SIAC_MAX_TERMS][3];
  short lower[SIAC_MAX_TERMS][3];     /* the term with that power less 1, or 0 */
  unsigned char axis[SIAC_MAX_TERMS]; /* one along which the power is not 0 */
} siac_monomials;

void siac_monomials_list(int dimension, siac_monomials* monomials);
int siac_monomial_count(int dimension, int degree);

/* The coordinates of x are axes * (x - origin). */
typedef struct siac_local_frame {
  double origin[3];
  double axes[3][3];
} siac_local_frame;

void siac_monomials_at(const siac_monomials* monomials, int terms, const siac_local_frame* frame,
                       const double x[3], double* values);

/* A value, and its derivatives along x, y and z. */
typedef struct siac_derivatives {
  double value;
  double gradient[3];
  double hessian[3][3];
} siac_derivatives;

/* Adds `weight` times a polynomial, up to that order of derivative, given its monomials' values. */
void siac_polynomial_add(const siac_monomials* monomials, int terms, const siac_local_frame* frame,
                         const double* values, const double* coefficients, int order, double weight,
                         siac_derivatives* sum);

void siac_derivatives_add(const siac_derivatives* term, int order, double weight,
                          siac_derivatives* sum);

#endif

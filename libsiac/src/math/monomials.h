/* Polynomials in a frame of their own, as sums of monomials in order of total degree. */
#ifndef SIAC_MATH_MONOMIALS_H
#define SIAC_MATH_MONOMIALS_H

/* Above this degree, monomials lose too many digits. */
enum { SIAC_MAX_MONOMIAL_DEGREE = 11, SIAC_MAX_TERMS = 12 * 13 * 14 / 6 };

typedef struct siac_monomials {
  int dimension;
  unsigned char power[SIAC_MAX_TERMS][3];
  unsigned char axis[SIAC_MAX_TERMS]; /* one along which the power is not 0 */
  short lower[SIAC_MAX_TERMS];        /* the term with that power less 1 */
} siac_monomials;

void siac_monomials_list(int dimension, siac_monomials* monomials);

static inline int siac_monomial_count(int dimension, int degree) {
  const int n = degree + 1;
  return dimension == 1 ? n : (dimension == 2 ? n * (n + 1) / 2 : n * (n + 1) * (n + 2) / 6);
}

/* Where the monomial with powers j and k along the second and third axes is, among those of its
 * total degree. */
static inline int siac_place_in_degree(int degree, int j, int k) {
  return k * (2 * degree + 3 - k) / 2 + j;
}

static inline int siac_term_of(int dimension, int degree, int j, int k) {
  return siac_monomial_count(dimension, degree - 1) + siac_place_in_degree(degree, j, k);
}

/* Moments are taken of the monomials up to this degree at most. */
enum { SIAC_MAX_MOMENT_DEGREE = 10 };

/* A Bernstein moment is a mean over a simplex, weighted by the product of its barycentric
 * coordinates to the powers g[corner]. On a straight simplex with corners v, that of the monomial
 * y^a is a multiple of the coefficient of t^a in the product over the corners of
 * (1 - t.v)^-(g + 1). So each takes one division of a power series, and no quadrature. */
typedef struct siac_moment_step {
  int corner;
  int from; /* the series to divide; series 0 starts as 1 */
  int to;
  int row; /* the moment that the quotient gives instead, or -1 */
} siac_moment_step;

typedef struct siac_moment_recipe {
  int degree; /* the sum of the powers g */
  int count;
  double scales[SIAC_MAX_TERMS]; /* those multiples */
  siac_moment_step steps[];
} siac_moment_recipe;

/* Lists each moment's powers too. Returns null if memory runs out; release it with free(). */
siac_moment_recipe* siac_moment_recipe_make(const siac_monomials* monomials, int degree,
                                            int (*powers)[4]);

/* The coordinates of x are axes * (x - origin). */
typedef struct siac_local_frame {
  double origin[3];
  double axes[3][3];
} siac_local_frame;

/* Lists the terms up to a degree in the order in which Horner's rule takes them. */
void siac_horner_order(int dimension, int degree, short* terms);

/* It counts `weight` times. */
typedef struct siac_polynomial {
  int dimension;
  int degree;
  const siac_local_frame* frame;
  const double* coefficients; /* in Horner's order */
  double weight;
} siac_polynomial;

#endif

#include "filter/patch/monomials.h"

#include "mesh/vectors.h"

#include <string.h>

int siac_monomial_count(int dimension, int degree) {
  int count = 1;
  for (int axis = 1; axis <= dimension; ++axis) {
    count = count * (degree + axis) / axis;
  }
  return count;
}

void siac_monomials_list(int dimension, siac_monomials* monomials) {
  enum { POWERS = SIAC_MAX_PATCH_DEGREE + 4 };
  short term_of[POWERS][POWERS][POWERS] = {{{0}}};
  memset(monomials, 0, sizeof *monomials);
  monomials->dimension = dimension;
  for (int degree = 1, term = 1; degree < POWERS; ++degree) {
    for (int k = 0; k <= (dimension > 2 ? degree : 0); ++k) {
      for (int j = 0; j <= (dimension > 1 ? degree - k : 0); ++j, ++term) {
        const int power[3] = {degree - j - k, j, k};
        term_of[power[0]][j][k] = (short)term;
        for (int axis = 0; axis < 3; ++axis) {
          monomials->power[term][axis] = (unsigned char)power[axis];
          if (power[axis] > 0) {
            monomials->axis[term] = (unsigned char)axis;
            monomials->lower[term][axis] =
                term_of[power[0] - (axis == 0)][j - (axis == 1)][k - (axis == 2)];
          }
        }
      }
    }
  }
}

void siac_monomials_at(const siac_monomials* monomials, int terms, const siac_local_frame* frame,
                       const double x[3], double* values) {
  double offset[3];
  siac_subtract(x, frame->origin, offset);
  const double y[3] = {siac_dot(frame->axes[0], offset), siac_dot(frame->axes[1], offset),
                       siac_dot(frame->axes[2], offset)};
  values[0] = 1;
  for (int term = 1; term < terms; ++term) {
    const int axis = monomials->axis[term];
    values[term] = values[monomials->lower[term][axis]] * y[axis];
  }
}

static void add_hessian(const siac_monomials* monomials, int terms, const siac_local_frame* frame,
                        const double* values, const double* coefficients, double weight,
                        siac_derivatives* sum) {
  for (int a = 0; a < monomials->dimension; ++a) {
    for (int b = 0; b < monomials->dimension; ++b) {
      double partial = 0;
      for (int term = 1; term < terms; ++term) {
        const int lower = monomials->lower[term][a];
        partial += coefficients[term] * (monomials->power[term][a] * monomials->power[lower][b]) *
                   values[monomials->lower[lower][b]];
      }
      for (int i = 0; i < 3; ++i) {
        siac_add_scaled(sum->hessian[i], weight * partial * frame->axes[a][i], frame->axes[b]);
      }
    }
  }
}

void siac_polynomial_add(const siac_monomials* monomials, int terms, const siac_local_frame* frame,
                         const double* values, const double* coefficients, int order, double weight,
                         siac_derivatives* sum) {
  double value = 0;
  double slopes[3] = {0, 0, 0};
  for (int term = terms - 1; order == 0 && term >= 0; --term) {
    value += coefficients[term] * values[term];
  }
  for (int term = terms - 1; order > 0 && term >= 0; --term) {
    value += coefficients[term] * values[term];
    for (int axis = 0; axis < 3; ++axis) {
      if (axis < monomials->dimension) {
        slopes[axis] += coefficients[term] * monomials->power[term][axis] *
                        values[monomials->lower[term][axis]];
      }
    }
  }
  sum->value += weight * value;
  for (int axis = 0; order > 0 && axis < 3; ++axis) {
    siac_add_scaled(sum->gradient, weight * slopes[axis], frame->axes[axis]);
  }
  if (order > 1) {
    add_hessian(monomials, terms, frame, values, coefficients, weight, sum);
  }
}

void siac_derivatives_add(const siac_derivatives* term, int order, double weight,
                          siac_derivatives* sum) {
  sum->value += weight * term->value;
  siac_add_scaled(sum->gradient, weight, term->gradient);
  for (int i = 0; order > 1 && i < 3; ++i) {
    siac_add_scaled(sum->hessian[i], weight, term->hessian[i]);
  }
}

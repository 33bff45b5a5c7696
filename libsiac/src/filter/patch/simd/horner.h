/* Polynomials at points, by Horner's rule along each axis in turn; see bodies.h. */
#ifndef SIAC_PATCH_SIMD_HORNER_H
#define SIAC_PATCH_SIMD_HORNER_H

#include "filter/patch/simd/products.h"

BLOCK void evaluate_rows(int degree, const siac_lanes* coefficients, siac_lane_matrix points,
                         siac_lanes* values, int row, int rows) {
  const siac_lanes* y = points.data + row * points.stride;
  const int dimension = points.columns;
  FOR_PARTS(part) {
    const siac_lanes* next = coefficients;
    vector whole[SIDE] = {0};
    for (int k = dimension > 2 ? degree : 0; k >= 0; --k) {
      vector plane[SIDE] = {0};
      for (int j = dimension > 1 ? degree - k : 0; j >= 0; --j) {
        vector line[SIDE] = {0};
        for (int i = degree - k - j; i >= 0; --i) {
          const vector coefficient = load_once(next++->at + part);
          UNROLLED for (int p = 0; p < rows; ++p) {
            line[p] = multiply_add(line[p], load(y[p * points.stride].at + part), coefficient);
          }
        }
        UNROLLED for (int p = 0; p < rows; ++p) {
          plane[p] = multiply_add(plane[p], load(y[p * points.stride + (dimension > 1)].at + part),
                                  line[p]);
        }
      }
      UNROLLED for (int p = 0; p < rows; ++p) {
        whole[p] =
            multiply_add(whole[p], load(y[p * points.stride + dimension - 1].at + part), plane[p]);
      }
    }
    UNROLLED for (int p = 0; p < rows; ++p) {
      store(values[row + p].at + part, whole[p]);
    }
  }
}

static void evaluate(int degree, const siac_lanes* coefficients, siac_lane_matrix points,
                     siac_lanes* values) {
  for (int row = 0; row < points.rows; row += SIDE) {
    WITH_SIZE(points.rows - row, evaluate_rows, degree, coefficients, points, values, row);
  }
}

/* A polynomial and its derivatives in its own frame. The Hessian has its lower triangle alone. */
typedef struct jet {
  vector value;
  vector gradient[3];
  vector hessian[3][3];
} jet;

/* Multiplies a polynomial by y along an axis, and adds one in the axes before. */
BLOCK void horner_step(jet* p, int axis, vector y, const jet* more, int order) {
  UNROLLED for (int a = 0; a <= axis; ++a) {
    UNROLLED for (int b = 0; b <= a; ++b) {
      const vector slope = splat(1 + (b == axis)) * p->gradient[b];
      const vector term = a < axis ? more->hessian[a][b] : slope;
      p->hessian[a][b] = order > 1 ? multiply_add(p->hessian[a][b], y, term) : splat(0);
    }
  }
  UNROLLED for (int a = 0; a <= axis; ++a) {
    const vector term = a < axis ? more->gradient[a] : p->value;
    p->gradient[a] = order > 0 ? multiply_add(p->gradient[a], y, term) : splat(0);
  }
  p->value = multiply_add(p->value, y, more->value);
}

BLOCK jet jet_at(const siac_polynomial* polynomial, const vector y[3], int order) {
  const double* next = polynomial->coefficients;
  jet whole = {0};
  for (int k = polynomial->dimension > 2 ? polynomial->degree : 0; k >= 0; --k) {
    jet plane = {0};
    for (int j = polynomial->dimension > 1 ? polynomial->degree - k : 0; j >= 0; --j) {
      jet line = {.value = splat(*next++)};
      for (int i = polynomial->degree - k - j; i > 0; --i) {
        horner_step(&line, 0, y[0], &(jet){.value = splat(*next++)}, order);
      }
      horner_step(&plane, 1, y[1], &line, order);
    }
    horner_step(&whole, 2, y[2], &plane, order);
  }
  return whole;
}

BLOCK vector combine(const vector terms[3], const double* factors, int64_t stride) {
  return multiply_add(terms[2], splat(factors[2 * stride]),
                      multiply_add(terms[1], splat(factors[stride]), terms[0] * splat(factors[0])));
}

/* A weight of 0 adds nothing, even to a NaN. */
BLOCK void add_weighted(double* sum, vector weight, vector term) {
  store(sum, multiply_add(weight, (vector)((mask)term & (weight != splat(0))), load(sum)));
}

BLOCK void add_to_order(const siac_polynomial* polynomial, const siac_lanes x[3], int count,
                        const siac_lanes* weights, siac_derivatives* sums, int order) {
  const double(*axes)[3] = polynomial->frame->axes;
  const double* by_column = (const double*)axes;
  ROLLED for (int part = 0; part < count; part += LANES) {
    vector offset[3];
    UNROLLED for (int i = 0; i < 3; ++i) {
      offset[i] = load(x[i].at + part) - splat(polynomial->frame->origin[i]);
    }
    const vector y[3] = {combine(offset, axes[0], 1), combine(offset, axes[1], 1),
                         combine(offset, axes[2], 1)};
    const jet own = jet_at(polynomial, y, order);
    const vector weight = load(weights->at + part) * splat(polynomial->weight);
    add_weighted(sums->value.at + part, weight, own.value);
    for (int i = 0; order > 0 && i < 3; ++i) {
      add_weighted(sums->gradient[i].at + part, weight, combine(own.gradient, by_column + i, 3));
    }
    for (int i = 0; order > 1 && i < 3; ++i) {
      vector mixed[3];
      UNROLLED for (int a = 0; a < 3; ++a) {
        const vector row[3] = {own.hessian[a][0], a > 0 ? own.hessian[a][1] : own.hessian[1][0],
                               own.hessian[2][a]};
        mixed[a] = combine(row, by_column + i, 3);
      }
      for (int j = 0; j < 3; ++j) {
        add_weighted(sums->hessian[i][j].at + part, weight, combine(mixed, by_column + j, 3));
      }
    }
  }
}

static void add_polynomial(const siac_polynomial* polynomial, const siac_lanes x[3], int count,
                           int order, const siac_lanes* weights, siac_derivatives* sums) {
  if (order == 0) {
    add_to_order(polynomial, x, count, weights, sums, 0);
  } else if (order == 1) {
    add_to_order(polynomial, x, count, weights, sums, 1);
  } else {
    add_to_order(polynomial, x, count, weights, sums, 2);
  }
}

#endif

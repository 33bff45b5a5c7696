#include "filter/vortex.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct matrix {
  double at[3][3];
} matrix;

void siac_q_criterion(const siac_gradients* gradients, int64_t count, double* results) {
  memset(results, 0, (size_t)count * sizeof *results);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      for (int64_t point = 0; point < count; ++point) {
        results[point] -= 0.5 * gradients->of[i][j][point] * gradients->of[j][i][point];
      }
    }
  }
}

static matrix square(const matrix* a) {
  matrix product;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      product.at[i][j] =
          a->at[i][0] * a->at[0][j] + a->at[i][1] * a->at[1][j] + a->at[i][2] * a->at[2][j];
    }
  }
  return product;
}

static double dot(const matrix* a, const matrix* b) {
  double sum = 0.0;
  for (int i = 0; i < 3; ++i) {
    sum += a->at[i][0] * b->at[i][0] + a->at[i][1] * b->at[i][1] + a->at[i][2] * b->at[i][2];
  }
  return sum;
}

/* Returns the mean of the eigenvalues, and takes it from each. */
static double remove_mean(matrix* a) {
  const double mean = (a->at[0][0] + a->at[1][1] + a->at[2][2]) / 3;
  for (int i = 0; i < 3; ++i) {
    a->at[i][i] -= mean;
  }
  return mean;
}

/* Of a symmetric matrix b whose entries are at most 1. The cubic's closed form loses half the
 * digits of two eigenvalues that nearly meet, as they do in a vortex's core. So it gives only the
 * third, and their distance comes from what is left of the matrix without that one. */
static double middle_eigenvalue(matrix b) {
  const double mean = remove_mean(&b);
  const double j2 = dot(&b, &b) / 2;
  if (j2 < DBL_EPSILON * DBL_EPSILON) {
    return mean;
  }
  const matrix b2 = square(&b);
  const double radius = sqrt(j2 / 3);
  const double cosine = dot(&b, &b2) / (2 * j2 * radius);
  const double lone = copysign(2 * radius * cos(acos(fmin(fabs(cosine), 1.0)) / 3), cosine);
  /* P = (b b + lone b + (lone^2 - j2) I) / (3 lone^2 - j2) projects on that one's eigenvector. The
   * rest, b + lone (I - 3 P) / 2, has the eigenvalues 0 and plus or minus half the distance. */
  const double share = 1.5 * lone / (3 * lone * lone - j2);
  matrix rest;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      rest.at[i][j] = b.at[i][j] - share * (b2.at[i][j] + lone * b.at[i][j]);
    }
    rest.at[i][i] += lone / 2 - share * (lone * lone - j2);
  }
  return mean - lone / 2 + copysign(sqrt(dot(&rest, &rest) / 2), lone);
}

static double lambda2_at(const siac_gradients* gradients, int64_t point) {
  double size = DBL_MIN; /* scales the gradient, whose sixth power could overflow or vanish */
  for (int entry = 0; entry < 9; ++entry) {
    size += fabs(gradients->of[entry / 3][entry % 3][point]);
  }
  const double scale = 1 / size;
  matrix a;
  for (int entry = 0; entry < 9; ++entry) {
    a.at[entry / 3][entry % 3] = scale * gradients->of[entry / 3][entry % 3][point];
  }
  /* S S + W W is the symmetric part of the gradient's square. */
  const matrix a2 = square(&a);
  matrix symmetric;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      symmetric.at[i][j] = (a2.at[i][j] + a2.at[j][i]) / 2;
    }
  }
  return middle_eigenvalue(symmetric) * size * size;
}

void siac_lambda2(const siac_gradients* gradients, int64_t count, double* results) {
  for (int64_t point = 0; point < count; ++point) {
    results[point] = lambda2_at(gradients, point);
  }
}

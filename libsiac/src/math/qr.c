#include "math/qr.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Independent sums fill the vector units, and give the same result wherever they are compiled. */
enum { LANES = 8 };

static double dot(int count, const double* a, const double* b) {
  double sums[LANES] = {0};
  int i = 0;
  for (; i + LANES <= count; i += LANES) {
    for (int lane = 0; lane < LANES; ++lane) {
      sums[lane] += a[i + lane] * b[i + lane];
    }
  }
  double total = 0;
  for (; i < count; ++i) {
    total += a[i] * b[i];
  }
  for (int lane = 0; lane < LANES; ++lane) {
    total += sums[lane];
  }
  return total;
}

static void add_multiple(int count, double factor, const double* restrict from,
                         double* restrict to) {
  for (int i = 0; i < count; ++i) {
    to[i] += factor * from[i];
  }
}

/* Applies I + v v' / (diagonal v[0]) to the `later` columns that follow v. That is the reflection
 * which takes the column v + diagonal e_1 to diagonal e_1. */
static void reflect(int height, double* v, double diagonal, int later, int64_t stride) {
  for (double* column = v; later > 0; --later) {
    column += stride;
    add_multiple(height, dot(height, v, column) / (diagonal * v[0]), v, column);
  }
}

/* Multiplies out the reflections, from the last to the first, in the place of their vectors. */
static void form_q(int rows, int columns, double* matrix, const double* r) {
  for (int64_t k = columns - 1; k >= 0; --k) {
    const int height = rows - (int)k;
    const double diagonal = r[k * columns + k];
    double* v = matrix + k * rows + k;
    reflect(height, v, diagonal, columns - 1 - (int)k, rows);
    for (int i = 0; i < height; ++i) {
      v[i] /= diagonal;
    }
    v[0] += 1;
    memset(v - k, 0, (size_t)k * sizeof *v);
  }
}

int siac_qr_factor(int rows, int columns, double* matrix, double* r) {
  if (rows < columns) {
    return 0;
  }
  for (int64_t k = 0; k < columns; ++k) {
    const int height = rows - (int)k;
    double* v = matrix + k * rows + k;
    const double norm = sqrt(dot(height, v, v));
    if (!(norm > 0)) {
      return 0;
    }
    const double diagonal = -copysign(norm, v[0]); /* with this sign, v[0] does not cancel */
    memcpy(r + k * columns, v - k, (size_t)k * sizeof *r);
    r[k * columns + k] = diagonal;
    v[0] -= diagonal;
    reflect(height, v, diagonal, columns - 1 - (int)k, rows);
  }
  form_q(rows, columns, matrix, r);
  return 1;
}

void siac_solve_upper(int size, const double* r, int stride, double* b) {
  for (int k = size - 1; k >= 0; --k) {
    const double* column = r + (int64_t)k * stride;
    b[k] /= column[k];
    add_multiple(k, -b[k], column, b);
  }
}

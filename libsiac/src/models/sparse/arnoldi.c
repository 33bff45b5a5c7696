#include "models/sparse/arnoldi.h"

#include "base/error.h"

#include <float.h>
#include <math.h>

double siac_inner_product(int64_t size, const double* x, const double* y) {
  enum { LANES = 8 };
  double sums[LANES] = {0.0};
  int64_t i = 0;
  for (; i + LANES <= size; i += LANES) {
    for (int lane = 0; lane < LANES; ++lane) {
      sums[lane] += x[i + lane] * y[i + lane];
    }
  }
  double sum = 0.0;
  for (; i < size; ++i) {
    sum += x[i] * y[i];
  }
  for (int lane = 0; lane < LANES; ++lane) {
    sum += sums[lane];
  }
  return sum;
}

double siac_largest_magnitude(const double* values, int64_t count) {
  double largest = 0.0;
  for (int64_t i = 0; i < count; ++i) {
    if (fabs(values[i]) > largest || isnan(values[i])) {
      largest = fabs(values[i]);
    }
  }
  return largest;
}

/* Scaling first keeps the square within range. */
double siac_normalize(int64_t size, double* x) {
  const double largest = siac_largest_magnitude(x, size);
  if (largest < DBL_MIN) {
    return 0.0;
  }
  const double scale = 1.0 / largest;
  for (int64_t i = 0; i < size; ++i) {
    x[i] *= scale;
  }
  const double length = sqrt(siac_inner_product(size, x, x));
  const double reciprocal = 1.0 / length;
  for (int64_t i = 0; i < size; ++i) {
    x[i] *= reciprocal;
  }
  return largest * length;
}

siac_status siac_arnoldi_step(const siac_linear_map* map, double* basis, int j, double* column,
                              siac_error* error) {
  const int64_t size = map->size;
  double* next = basis + (j + 1) * size;
  SIAC_TRY(map->apply(map->context, next - size, next, error));
  for (int i = 0; i <= j; ++i) {
    column[i] = siac_inner_product(size, basis + i * size, next);
    siac_add_multiple(size, -column[i], basis + i * size, next);
  }
  column[j + 1] = siac_normalize(size, next);
  return SIAC_OK;
}

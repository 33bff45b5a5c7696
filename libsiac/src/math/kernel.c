#include "base/error.h"
#include "math/spline.h"

#include <math.h>

static siac_status make_kernel(int count, int order, double shift, siac_spline* kernel,
                               siac_error* error) {
  if (count < 1 || count > SIAC_MAX_SPLINE_COUNT || order < 1 || order > SIAC_MAX_SPLINE_ORDER ||
      !isfinite(shift)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "There is no kernel of %d B-splines of order %d with shift %g. Give 1 to %d "
                     "B-splines, an order from 1 to %d and a finite shift.",
                     count, order, shift, SIAC_MAX_SPLINE_COUNT, SIAC_MAX_SPLINE_ORDER);
  }
  siac_spline_reproducing(count, order, -shift, 0, kernel);
  return SIAC_OK;
}

siac_status siac_kernel_weights(int count, int order, double shift, double* weights,
                                siac_error* error) {
  if (!weights) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The weights are null. Give room for them.");
  }
  siac_spline kernel;
  SIAC_TRY(make_kernel(count, order, shift, &kernel, error));
  for (int g = 0; g < count; ++g) {
    weights[g] = (double)kernel.weight[g];
  }
  return SIAC_OK;
}

siac_status siac_kernel_evaluate(int count, int order, double shift, int64_t point_count,
                                 const double* points, double* values, siac_error* error) {
  if (point_count < 0 || (point_count > 0 && (!points || !values))) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The points or values are null, or their count is negative. Give both.");
  }
  siac_spline kernel;
  SIAC_TRY(make_kernel(count, order, shift, &kernel, error));
  const int width = count - 1 + order;
  for (int64_t i = 0; i < point_count; ++i) {
    const siac_wide x = (siac_wide)points[i] - shift + width / 2.0L;
    if (x >= 0 && x < width) {
      values[i] = (double)siac_spline_value(&kernel, (int)x, x - (int)x);
    } else {
      values[i] = isnan(x) ? points[i] : 0.0;
    }
  }
  return SIAC_OK;
}

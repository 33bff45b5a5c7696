#include "mesh/stretches.h"

#include "base/error.h"

#include <math.h>

/* A smaller relative step in size is drift, not the start of a stretch. */
static const double SMALLEST_STEP = 1e-3;

static siac_status refuse_gradual(double coordinate, siac_error* error) {
  return SIAC_FAIL(
      error, SIAC_ERROR_UNSUPPORTED,
      "The mesh is not uniform: its element size changes gradually near coordinate "
      "%g, and the kernel needs stretches of equal elements. Set `method` to 'Adaptive', "
      "which in C takes a siac_dataset.",
      coordinate);
}

static siac_status check_uniform(const double* edges, int64_t elements, double tolerance,
                                 siac_error* error) {
  const double size = (edges[elements] - edges[0]) / (double)elements;
  for (int64_t i = 1; i < elements; ++i) {
    if (fabs(edges[0] + (double)i * size - edges[i]) > 2 * tolerance) {
      return refuse_gradual(edges[i], error);
    }
  }
  return SIAC_OK;
}

siac_status siac_find_stretches(const double* edges, int64_t elements, double tolerance,
                                int64_t* ends, int64_t* stretch_count, siac_error* error) {
  int64_t count = 0;
  ends[0] = 0;
  for (int64_t i = 1; i <= elements; ++i) {
    const double size = edges[i] - edges[i - 1];
    if (i < elements &&
        fabs(edges[i + 1] - edges[i] - size) <= fmax(4 * tolerance, SMALLEST_STEP * size)) {
      continue;
    }
    SIAC_TRY(check_uniform(edges + ends[count], i - ends[count], tolerance, error));
    if (count > 0 && i - ends[count - 1] == 2) { /* two stretches of one element in a row */
      return refuse_gradual(edges[i - 1], error);
    }
    ends[++count] = i;
  }
  *stretch_count = count;
  return SIAC_OK;
}

#include "filter/separable/axis/fits.h"

#include "base/error.h"
#include "base/memory.h"
#include "filter/separable/axis/convolution.h"
#include "math/least_squares.h"

#include <math.h>

enum { MAX_FIT_MODES = 2 * SIAC_MAX_MODES };

/* A derivative of the Legendre polynomials of the window, up to degree 2k + 1. */
static void window_legendre(const siac_axis_kernel* kernel, siac_wide lower, siac_wide width,
                            siac_wide x, int derivative, siac_wide* values) {
  const int degree = 2 * kernel->degree + 1;
  siac_legendre(degree, derivative, 2 * (x - lower) / width - 1, values);
  const siac_wide stretch = derivative > 0 ? powl(2 / width, derivative) : 1;
  for (int p = 0; p <= degree; ++p) {
    values[p] *= stretch;
  }
}

/* For each element and mode in turn, that Legendre coefficient of each of the window's P_p. */
static void project_window(const siac_axis_kernel* kernel, int width, siac_wide* projections) {
  const int modes = kernel->degree + 1;
  for (int element = 0; element < width; ++element) {
    for (int q = 0; q < kernel->gauss_count; ++q) {
      siac_wide local[SIAC_MAX_MODES];
      siac_wide window[MAX_FIT_MODES];
      siac_legendre(kernel->degree, 0, 2 * kernel->gauss_nodes[q] - 1, local);
      window_legendre(kernel, 0, width, element + kernel->gauss_nodes[q], 0, window);
      for (int n = 0; n < modes; ++n) {
        siac_wide* sums = projections + (element * modes + n) * 2 * modes;
        for (int p = 0; p < 2 * modes; ++p) {
          sums[p] += (2 * n + 1) * kernel->gauss_weights[q] * local[n] * window[p];
        }
      }
    }
  }
}

/* Least squares in the L2 norm, for a unit in each of the window's coefficients in turn. */
static siac_status prepare_stable_fit(siac_axis_kernel* kernel, int width, siac_error* error) {
  const int modes = kernel->degree + 1;
  const int data = width * modes;
  const int terms = 2 * modes;
  kernel->stable_fits[width] = siac_allocate_zeroed(data * terms, sizeof(double));
  siac_wide* projections = siac_allocate_zeroed(data * terms, sizeof *projections);
  double* matrix = siac_allocate_zeroed(data * (terms + 1), sizeof *matrix);
  siac_status status = SIAC_OK;
  if (kernel->stable_fits[width] && projections && matrix) {
    double* norms = matrix + data * terms;
    project_window(kernel, width, projections);
    for (int i = 0; i < data * terms; ++i) {
      matrix[i] = (double)projections[i];
      norms[i / terms] = 1 / sqrt(2 * (i / terms % modes) + 1);
    }
    status = siac_least_squares(data, terms, matrix, norms, kernel->stable_fits[width], error);
  } else {
    status = SIAC_FAIL_MEMORY(error, "the wall treatment");
  }
  free(projections);
  free(matrix);
  return status;
}

siac_status siac_prepare_fits(siac_axis_kernel* kernel, siac_error* error) {
  for (int width = 2; kernel->boundary == SIAC_BOUNDARY_STABLE && width <= kernel->degree + 2;
       ++width) {
    SIAC_TRY(prepare_stable_fit(kernel, width, error));
  }
  return SIAC_OK;
}

void siac_release_fits(siac_axis_kernel* kernel) {
  for (size_t i = 0; i < sizeof kernel->stable_fits / sizeof *kernel->stable_fits; ++i) {
    free(kernel->stable_fits[i]);
  }
}

/* The first elements of the windows that serve a place, and their number. A window leans towards
 * the nearer wall; halfway between the walls both count, which keeps mirror symmetry. */
static int find_windows(siac_place place, int width, int starts[2]) {
  const double leaning[2] = {floor(place.x - width / 2.0), ceil(place.x - width / 2.0)};
  const double excess = (place.x - place.lower_wall) - (place.upper_wall - place.x);
  int count = 0;
  for (int upper = 0; upper < 2; ++upper) {
    if (upper ? excess >= 0 : excess <= 0) {
      starts[count++] = (int)fmax(place.lower_wall, fmin(leaning[upper], place.upper_wall - width));
    }
  }
  return count;
}

void siac_add_stable_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                         int derivative, siac_wide factor) {
  const int modes = kernel->degree + 1;
  const int width = (int)fmin(kernel->degree + 2, place.upper_wall - place.lower_wall);
  if (width == 1) {
    siac_add_unfiltered(row, place, derivative, factor);
    return;
  }
  int starts[2];
  const int windows = find_windows(place, width, starts);
  for (int window = 0; window < windows; ++window) {
    siac_wide values[MAX_FIT_MODES];
    window_legendre(kernel, starts[window], width, place.x, derivative, values);
    for (int column = 0; column < width * modes; ++column) {
      const double* fit = kernel->stable_fits[width] + column * 2 * modes;
      siac_wide* weight = siac_row_node(row, starts[window] + column / modes) + column % modes;
      for (int p = 0; p < 2 * modes; ++p) {
        *weight += factor / windows * values[p] * fit[p];
      }
    }
  }
}

/* Means are moments against B-splines of order 1. */
void siac_add_cell_average_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                               int derivative, siac_wide factor) {
  const int width = 3 * kernel->degree + 1;
  int starts[2];
  const int windows = find_windows(place, width, starts);
  for (int window = 0; window < windows; ++window) {
    siac_spline spline;
    siac_spline_reproducing(width, 1, place.x - starts[window] - width / 2.0L, derivative, &spline);
    for (int element = 0; element < width; ++element) {
      siac_row_node(row, starts[window] + element)[0] += factor / windows * spline.weight[element];
    }
  }
}

void siac_add_compact_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                          int derivative, siac_wide factor) {
  const int modes = kernel->degree + 1;
  const double width = fmin(2, place.upper_wall - place.lower_wall);
  if (width == 1) {
    siac_add_unfiltered(row, place, derivative, factor);
    return;
  }
  const double lower = fmax(place.lower_wall, fmin(place.x - 1, place.upper_wall - width));
  siac_wide at_place[MAX_FIT_MODES];
  window_legendre(kernel, lower, width, place.x, derivative, at_place);
  for (int element = (int)floor(lower); element < lower + width; ++element) {
    const siac_wide start = fmax(lower, element);
    const siac_wide length = fmin(lower + width, element + 1) - start;
    siac_wide* weights = siac_row_node(row, element);
    for (int q = 0; q < kernel->gauss_count; ++q) {
      const siac_wide y = start + length * kernel->gauss_nodes[q];
      siac_wide window[MAX_FIT_MODES];
      siac_wide local[SIAC_MAX_MODES];
      window_legendre(kernel, lower, width, y, 0, window);
      siac_legendre(kernel->degree, 0, 2 * (y - element) - 1, local);
      siac_wide projector = 0;
      for (int p = 0; p < 2 * modes; ++p) {
        projector += (2 * p + 1) * at_place[p] * window[p];
      }
      for (int n = 0; n < modes; ++n) {
        weights[n] += factor * length / width * kernel->gauss_weights[q] * projector * local[n];
      }
    }
  }
}

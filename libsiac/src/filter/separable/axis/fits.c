#include "filter/separable/axis/fits.h"

#include "base/error.h"
#include "base/memory.h"
#include "filter/separable/axis/convolution.h"
#include "math/least_squares.h"

#include <math.h>

enum { MAX_FIT_MODES = 2 * SIAC_MAX_MODES + 2 };
enum { NARROWER, LOW_MOMENTS, WIDER };

/* A derivative of the first Legendre polynomials of the window. */
static void window_legendre(int terms, siac_wide lower, siac_wide width, siac_wide x,
                            int derivative, siac_wide* values) {
  siac_legendre(terms - 1, derivative, 2 * (x - lower) / width - 1, values);
  const siac_wide stretch = derivative > 0 ? powl(2 / width, derivative) : 1;
  for (int p = 0; p < terms; ++p) {
    values[p] *= stretch;
  }
}

/* For each of an element's fitted modes, that Legendre coefficient of each of the window's P_p. */
static void project_window(const siac_axis_kernel* kernel, const siac_fit* fit, int element,
                           double* projections) {
  siac_wide sums[SIAC_MAX_MODES][MAX_FIT_MODES] = {{0}};
  for (int q = 0; q < kernel->gauss_count; ++q) {
    siac_wide local[SIAC_MAX_MODES];
    siac_wide window[MAX_FIT_MODES];
    siac_legendre(kernel->degree, 0, 2 * kernel->gauss_nodes[q] - 1, local);
    window_legendre(fit->terms, 0, fit->width, element + kernel->gauss_nodes[q], 0, window);
    for (int n = 0; n < fit->modes; ++n) {
      for (int p = 0; p < fit->terms; ++p) {
        sums[n][p] += (2 * n + 1) * kernel->gauss_weights[q] * local[n] * window[p];
        projections[n * fit->terms + p] = (double)sums[n][p];
      }
    }
  }
}

/* Least squares in the L2 norm. */
static siac_status solve_fit(const siac_axis_kernel* kernel, siac_fit* fit, siac_error* error) {
  const int data = fit->width * fit->modes;
  double norms[(SIAC_MAX_MODES + 1) * SIAC_MAX_MODES];
  fit->solutions = siac_allocate_zeroed(data * fit->terms, sizeof(double));
  if (!fit->solutions) {
    return SIAC_FAIL_MEMORY(error, "the wall treatment");
  }
  for (int element = 0; element < fit->width; ++element) {
    project_window(kernel, fit, element, fit->solutions + element * fit->modes * fit->terms);
  }
  for (int i = 0; i < data; ++i) {
    norms[i] = 1 / sqrt(2 * (i % fit->modes) + 1);
  }
  return siac_least_squares(data, fit->terms, fit->solutions, norms, fit->solutions, error);
}

siac_status siac_prepare_fits(siac_axis_kernel* kernel, siac_error* error) {
  const int k = kernel->degree;
  const int stable = kernel->checks_walls || kernel->boundary == SIAC_BOUNDARY_STABLE;
  for (int width = 2; stable && width <= k + 2; ++width) {
    kernel->stable[width] = (siac_fit){2 * k + 2, width, k + 1, NULL};
    SIAC_TRY(solve_fit(kernel, &kernel->stable[width], error));
  }
  /* Mode k - 1 is accurate in upwind solutions, but not in elliptic or interpolated ones. */
  const int low = kernel->checks_walls || kernel->boundary == SIAC_BOUNDARY_LOW_MOMENTS;
  for (int i = NARROWER; low && i <= WIDER; ++i) {
    kernel->low_moments[i] =
        (siac_fit){2 * k + 2 + (k >= 2) + i - LOW_MOMENTS,
                   siac_low_moments_width(kernel) + i - LOW_MOMENTS, k > 2 ? k - 1 : 1, NULL};
    SIAC_TRY(solve_fit(kernel, &kernel->low_moments[i], error));
  }
  return SIAC_OK;
}

void siac_release_fits(siac_axis_kernel* kernel) {
  for (size_t i = 0; i < sizeof kernel->stable / sizeof *kernel->stable; ++i) {
    free(kernel->stable[i].solutions);
  }
  for (int i = NARROWER; i <= WIDER; ++i) {
    free(kernel->low_moments[i].solutions);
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

static void add_fit(siac_row* row, const siac_fit* fit, siac_place place, int derivative,
                    siac_wide factor) {
  int starts[2];
  const int windows = find_windows(place, fit->width, starts);
  for (int window = 0; window < windows; ++window) {
    siac_wide values[MAX_FIT_MODES];
    window_legendre(fit->terms, starts[window], fit->width, place.x, derivative, values);
    for (int column = 0; column < fit->width * fit->modes; ++column) {
      const double* solution = fit->solutions + column * fit->terms;
      siac_wide* weight =
          siac_row_node(row, starts[window] + column / fit->modes) + column % fit->modes;
      for (int p = 0; p < fit->terms; ++p) {
        *weight += factor / windows * values[p] * solution[p];
      }
    }
  }
}

void siac_add_stable_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                         int derivative, siac_wide factor) {
  const int width = (int)fmin(kernel->degree + 2, place.upper_wall - place.lower_wall);
  if (width == 1) {
    siac_add_unfiltered(row, place, derivative, factor);
  } else {
    add_fit(row, &kernel->stable[width], place, derivative, factor);
  }
}

void siac_add_low_moments_fit(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                              int derivative, siac_wide factor) {
  if (place.upper_wall - place.lower_wall < siac_low_moments_width(kernel)) {
    siac_add_stable_fit(row, kernel, place, derivative, factor);
  } else {
    add_fit(row, &kernel->low_moments[LOW_MOMENTS], place, derivative, factor);
  }
}

void siac_add_second_opinion(siac_row* row, const siac_axis_kernel* kernel, siac_place place,
                             int derivative, siac_wide factor) {
  const double spare = place.upper_wall - place.lower_wall - siac_low_moments_width(kernel);
  if (spare < 0) {
    siac_add_stable_fit(row, kernel, place, derivative, factor);
  } else {
    add_fit(row, &kernel->low_moments[spare > 0 ? WIDER : NARROWER], place, derivative, factor);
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
  window_legendre(2 * modes, lower, width, place.x, derivative, at_place);
  for (int element = (int)floor(lower); element < lower + width; ++element) {
    const siac_wide start = fmax(lower, element);
    const siac_wide length = fmin(lower + width, element + 1) - start;
    siac_wide* weights = siac_row_node(row, element);
    for (int q = 0; q < kernel->gauss_count; ++q) {
      const siac_wide y = start + length * kernel->gauss_nodes[q];
      siac_wide window[MAX_FIT_MODES];
      siac_wide local[SIAC_MAX_MODES];
      window_legendre(2 * modes, lower, width, y, 0, window);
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

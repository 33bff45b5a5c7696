/* Rows that fit one polynomial to the data in a window. */
#include "base/error.h"
#include "base/memory.h"
#include "filter/separable/axis/filter.h"
#include "math/spline.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_FIT_MODES = 2 * SIAC_MAX_MODES };

/* A derivative of the Legendre polynomials of the window, up to degree 2k + 1. */
static void window_legendre(const siac_filter* filter, siac_wide lower, siac_wide width,
                            siac_wide x, int derivative, siac_wide* values) {
  const int degree = 2 * filter->degree + 1;
  siac_legendre(degree, derivative, 2 * (x - lower) / width - 1, values);
  const siac_wide stretch = derivative > 0 ? powl(2 / width, derivative) : 1;
  for (int p = 0; p <= degree; ++p) {
    values[p] *= stretch;
  }
}

/* For each element and mode in turn, that Legendre coefficient of each of the window's P_p. */
static void project_window(const siac_filter* filter, int width, siac_wide* projections) {
  const int modes = filter->degree + 1;
  for (int element = 0; element < width; ++element) {
    for (int q = 0; q < filter->gauss_count; ++q) {
      siac_wide local[SIAC_MAX_MODES];
      siac_wide window[MAX_FIT_MODES];
      siac_legendre(filter->degree, 0, 2 * filter->gauss_nodes[q] - 1, local);
      window_legendre(filter, 0, width, element + filter->gauss_nodes[q], 0, window);
      for (int n = 0; n < modes; ++n) {
        siac_wide* sums = projections + (element * modes + n) * 2 * modes;
        for (int p = 0; p < 2 * modes; ++p) {
          sums[p] += (2 * n + 1) * filter->gauss_weights[q] * local[n] * window[p];
        }
      }
    }
  }
}

/* Least squares in the L2 norm, for a unit in each of the `data` coefficients in turn. `scratch`
 * holds zeros for LAPACK's matrix, right-hand sides and work. */
static int solve_fit(const siac_wide* projections, int modes, int data, double* scratch,
                     siac_wide* fit) {
  const int terms = 2 * modes;
  double* matrix = scratch;
  double* right = matrix + terms * data;
  for (int i = 0; i < data; ++i) {
    const double norm = 1 / sqrt(2 * (i % modes) + 1);
    right[i * data + i] = norm;
    for (int p = 0; p < terms; ++p) {
      matrix[p * data + i] = norm * (double)projections[i * terms + p];
    }
  }
  const int info = LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', data, terms, data, matrix, data, right,
                                      data, right + data * data, terms + data);
  for (int i = 0; i < data; ++i) {
    for (int p = 0; p < terms; ++p) {
      fit[i * terms + p] = right[i * data + p];
    }
  }
  return info;
}

static siac_status prepare_stable_fit(siac_filter* filter, int width, siac_error* error) {
  const int modes = filter->degree + 1;
  const int data = width * modes;
  siac_wide* fit = siac_allocate_zeroed(data * 2 * modes, sizeof *fit);
  siac_wide* projections = siac_allocate_zeroed(data * 2 * modes, sizeof *projections);
  double* scratch = siac_allocate_zeroed((data + 1) * (2 * modes + data), sizeof *scratch);
  filter->stable_fits[width] = fit;
  siac_status status = SIAC_OK;
  if (fit && projections && scratch) {
    project_window(filter, width, projections);
    if (solve_fit(projections, modes, data, scratch, fit) != 0) {
      status = SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                         "LAPACK failed on the Stable fit. Check the LAPACK installation.");
    }
  } else {
    status = SIAC_FAIL_MEMORY(error, "the wall treatment");
  }
  free(projections);
  free(scratch);
  return status;
}

siac_status siac_prepare_stable_fits(siac_filter* filter, siac_error* error) {
  for (int width = 2; width <= filter->degree + 2; ++width) {
    SIAC_TRY(prepare_stable_fit(filter, width, error));
  }
  return SIAC_OK;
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

void siac_add_stable_fit(siac_row* row, const siac_filter* filter, siac_place place, int derivative,
                         siac_wide factor) {
  const int modes = filter->degree + 1;
  const int width = (int)fmin(filter->degree + 2, place.upper_wall - place.lower_wall);
  if (width == 1) {
    siac_add_unfiltered(row, place, derivative, factor);
    return;
  }
  int starts[2];
  const int windows = find_windows(place, width, starts);
  for (int window = 0; window < windows; ++window) {
    siac_wide values[MAX_FIT_MODES];
    window_legendre(filter, starts[window], width, place.x, derivative, values);
    for (int column = 0; column < width * modes; ++column) {
      const siac_wide* fit = filter->stable_fits[width] + column * 2 * modes;
      siac_wide* weight = siac_row_site(row, starts[window] + column / modes) + column % modes;
      for (int p = 0; p < 2 * modes; ++p) {
        *weight += factor / windows * values[p] * fit[p];
      }
    }
  }
}

/* Means are moments against B-splines of order 1. */
void siac_add_cell_average_fit(siac_row* row, const siac_filter* filter, siac_place place,
                               int derivative, siac_wide factor) {
  const int width = 3 * filter->degree + 1;
  int starts[2];
  const int windows = find_windows(place, width, starts);
  for (int window = 0; window < windows; ++window) {
    siac_spline spline;
    siac_spline_reproducing(width, 1, place.x - starts[window] - width / 2.0L, derivative, &spline);
    for (int element = 0; element < width; ++element) {
      siac_row_site(row, starts[window] + element)[0] += factor / windows * spline.weight[element];
    }
  }
}

void siac_add_compact_fit(siac_row* row, const siac_filter* filter, siac_place place,
                          int derivative, siac_wide factor) {
  const int modes = filter->degree + 1;
  const double width = fmin(2, place.upper_wall - place.lower_wall);
  if (width == 1) {
    siac_add_unfiltered(row, place, derivative, factor);
    return;
  }
  const double lower = fmax(place.lower_wall, fmin(place.x - 1, place.upper_wall - width));
  siac_wide at_place[MAX_FIT_MODES];
  window_legendre(filter, lower, width, place.x, derivative, at_place);
  for (int element = (int)floor(lower); element < lower + width; ++element) {
    const siac_wide start = fmax(lower, element);
    const siac_wide length = fmin(lower + width, element + 1) - start;
    siac_wide* weights = siac_row_site(row, element);
    for (int q = 0; q < filter->gauss_count; ++q) {
      const siac_wide y = start + length * filter->gauss_nodes[q];
      siac_wide window[MAX_FIT_MODES];
      siac_wide local[SIAC_MAX_MODES];
      window_legendre(filter, lower, width, y, 0, window);
      siac_legendre(filter->degree, 0, 2 * (y - element) - 1, local);
      siac_wide projector = 0;
      for (int p = 0; p < 2 * modes; ++p) {
        projector += (2 * p + 1) * at_place[p] * window[p];
      }
      for (int n = 0; n < modes; ++n) {
        weights[n] += factor * length / width * filter->gauss_weights[q] * projector * local[n];
      }
    }
  }
}

#include "mesh/lattice.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/stretches.h"
#include "mesh/tolerance.h"

#include <math.h>
#include <stdlib.h>

static siac_status check_axis(const double* coordinates, int64_t count, const int* uniform,
                              siac_error* error) {
  if (!coordinates || !uniform || count < 2) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "An argument is null, or the axis is too short. Give two coordinates or more.");
  }
  for (int64_t i = 1; i < count; ++i) {
    const double step = coordinates[i] - coordinates[i - 1];
    if (!(step > 0) || !isfinite(step)) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "The grid's coordinate %g is followed by %g. Give finite coordinates that "
                       "run one way, with a spacing that is not zero.",
                       coordinates[i - 1], coordinates[i]);
    }
  }
  return SIAC_OK;
}

static double axis_tolerance(const double* coordinates, int64_t count, double noise) {
  double smallest = INFINITY;
  for (int64_t i = 1; i < count; ++i) {
    smallest = fmin(smallest, coordinates[i] - coordinates[i - 1]);
  }
  return siac_tolerance(smallest, noise, SIAC_LOOSEST_TOLERANCE);
}

static double axis_noise(const double* coordinates, int64_t count, double rounding) {
  return siac_coordinate_noise(rounding, fmax(fabs(coordinates[0]), fabs(coordinates[count - 1])));
}

siac_status siac_snap_edges(double* edges, int64_t elements, double noise, int* uniform,
                            siac_error* error) {
  int64_t* ends = siac_allocate_zeroed(elements + 1, sizeof *ends);
  if (!ends) {
    return SIAC_FAIL_MEMORY(error, "the elements' edges");
  }
  int64_t stretches = 0;
  const siac_status status = siac_find_stretches(
      edges, elements, axis_tolerance(edges, elements + 1, noise), ends, &stretches, error);
  for (int64_t stretch = 0; stretch < stretches; ++stretch) {
    double* first = edges + ends[stretch];
    const int64_t count = ends[stretch + 1] - ends[stretch];
    for (int64_t i = 1; i < count; ++i) {
      first[i] = first[0] + (first[count] - first[0]) * (double)i / (double)count;
    }
  }
  *uniform = stretches == 1;
  free(ends);
  return status;
}

siac_status siac_lattice_snap(double* edges, int64_t elements, double rounding, int* uniform,
                              siac_error* error) {
  SIAC_TRY(check_axis(edges, elements + 1, uniform, error));
  return siac_snap_edges(edges, elements, axis_noise(edges, elements + 1, rounding), uniform,
                         error);
}

/* Takes elements `anchor` and `anchor` + 1 to be equal; the other sizes follow. Within a stretch
 * an edge is a midpoint, so that rounding does not add up. Returns 0 if a size is not positive. */
static int edges_around(const double* centres, int64_t elements, int64_t anchor, double tolerance,
                        double* edges) {
  edges[anchor + 1] = (centres[anchor] + centres[anchor + 1]) / 2;
  for (int64_t i = anchor; i >= 0; --i) {
    edges[i] = 2 * centres[i] - edges[i + 1];
  }
  for (int64_t i = anchor + 1; i < elements; ++i) {
    edges[i + 1] = 2 * centres[i] - edges[i];
    const double midpoint = i + 1 < elements ? (centres[i] + centres[i + 1]) / 2 : INFINITY;
    if (fabs(midpoint - edges[i + 1]) <= 4 * tolerance) {
      edges[i + 1] = midpoint;
    }
  }
  for (int64_t i = 0; i < elements; ++i) {
    if (!(edges[i] < edges[i + 1])) {
      return 0;
    }
  }
  return 1;
}

/* Centres whose spacing grows steadily are also those of elements that grow pair by pair. */
static int grows_in_pairs(const double* edges, int64_t elements, double tolerance) {
  int64_t previous = elements; /* the length of the stretch before this one */
  for (int64_t first = 0, end = 1; end <= elements; ++end) {
    if (end == elements || fabs(edges[end + 1] - 2 * edges[end] + edges[end - 1]) > tolerance) {
      if (first > 0 && previous <= 2 && end - first <= 2) {
        return 1;
      }
      previous = end - first;
      first = end;
    }
  }
  return 0;
}

siac_status siac_lattice_snap_centres(const double* centres, int64_t elements, double rounding,
                                      double* edges, int* uniform, siac_error* error) {
  SIAC_TRY(check_axis(edges ? centres : NULL, elements, uniform, error));
  const double noise = axis_noise(centres, elements, rounding);
  const double tolerance = axis_tolerance(centres, elements, noise);
  /* If the first stretch is one element, the second is longer. */
  for (int64_t anchor = 0; anchor < 2 && anchor + 1 < elements; ++anchor) {
    if (edges_around(centres, elements, anchor, tolerance, edges)) {
      const siac_status status = siac_snap_edges(edges, elements, noise, uniform, error);
      if (status == SIAC_ERROR_MEMORY ||
          (status == SIAC_OK && !grows_in_pairs(edges, elements, tolerance))) {
        return status;
      }
    }
  }
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The mesh is not uniform: its points are not the centres of elements that are "
                   "uniform in stretches. On a smoothly stretched mesh the centres leave the "
                   "elements' edges unknown. Store the elements as cell data.");
}

siac_status siac_lattice_merge(double* coordinates, int64_t* count, double spacing, double rounding,
                               siac_error* error) {
  if (!coordinates || !count || *count < 1) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There are no coordinates. Give one or more.");
  }
  for (int64_t i = 0; i < *count; ++i) {
    if (!isfinite(coordinates[i])) {
      return SIAC_FAIL(
          error, SIAC_ERROR_DATA,
          "A block's coordinates are not finite. Give it a finite origin and spacing.");
    }
  }
  qsort(coordinates, (size_t)*count, sizeof *coordinates, siac_compare_coordinates);
  const double tolerance =
      siac_tolerance(spacing, axis_noise(coordinates, *count, rounding), SIAC_LOOSEST_TOLERANCE);
  int64_t kept = 1;
  for (int64_t i = 1; i < *count; ++i) {
    if (coordinates[i] - coordinates[kept - 1] > 2 * tolerance) {
      coordinates[kept++] = coordinates[i];
    }
  }
  *count = kept;
  return SIAC_OK;
}

/* Cutting an axis into segments at its walls, interfaces and changes of element size. */
#include "filter/separable/axis/axis.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "filter/separable/axis/fits.h"
#include "mesh/grid.h"
#include "mesh/stretches.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* How far from an edge, in elements, an interface may be typed: six digits place one this well. */
static const double INTERFACE_TOLERANCE = 1e-3;

/* Edges that are walls, in no order until sorted. */
typedef struct wall_list {
  int64_t* edges;
  int64_t count;
} wall_list;

static double element_size(const siac_grid* grid, int index, int64_t first, int64_t end) {
  return (siac_grid_edge(grid, index, end) - siac_grid_edge(grid, index, first)) /
         (double)(end - first);
}

siac_status siac_size_changes(const siac_grid* grid, int index, int64_t* edges, int64_t* count,
                              siac_error* error) {
  *count = 0;
  if (!grid->edges[index]) {
    return SIAC_OK;
  }
  const int64_t elements = grid->elements[index];
  const double tolerance =
      1e-9 * element_size(grid, index, 0, elements) +
      8 * DBL_EPSILON * fmax(fabs(grid->lower[index]), fabs(grid->upper[index]));
  int64_t* ends = edges;
  int64_t stretches = 0;
  SIAC_TRY(siac_find_stretches(grid->edges[index], elements, tolerance, ends, &stretches, error));
  /* Across a periodic seam the first stretch continues the last, if their sizes agree. */
  const double first_size = element_size(grid, index, 0, ends[1]);
  const double last_size = element_size(grid, index, ends[stretches - 1], elements);
  const int seam_is_wall = grid->periodic[index] &&
                           fabs(first_size - last_size) > fmax(4 * tolerance, 1e-5 * first_size);
  *count = seam_is_wall ? stretches : stretches - 1;
  if (!seam_is_wall) {
    memmove(ends, ends + 1, (size_t)*count * sizeof *ends);
  }
  return SIAC_OK;
}

siac_status siac_interface_edge(const siac_grid* grid, int index, double coordinate, int64_t* edge,
                                siac_error* error) {
  int64_t below = 0;
  int64_t above = grid->elements[index];
  while (above - below > 1) {
    const int64_t middle = (below + above) / 2;
    *(siac_grid_edge(grid, index, middle) <= coordinate ? &below : &above) = middle;
  }
  const double lower = siac_grid_edge(grid, index, below);
  const double upper = siac_grid_edge(grid, index, above);
  const int64_t nearest = coordinate - lower < upper - coordinate ? below : above;
  const double found = nearest == below ? lower : upper;
  if (!(fabs(coordinate - found) <= INTERFACE_TOLERANCE * (upper - lower))) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The interface at %.9g is not on an element edge; the nearest edge is at "
                     "%.9g. Give the coordinates of edges as `interfaces`.",
                     coordinate, found);
  }
  *edge = nearest % grid->elements[index];
  return SIAC_OK;
}

static int compare_edges(const void* a, const void* b) {
  return (*(const int64_t*)a > *(const int64_t*)b) - (*(const int64_t*)a < *(const int64_t*)b);
}

/* Lists the walls among edges 0 to n - 1 in order; edge n is one if edge 0 is. */
static siac_status find_walls(siac_axis* axis, wall_list* walls, const siac_grid* grid, int index,
                              const siac_plan_options* options, siac_error* error) {
  SIAC_TRY(siac_size_changes(grid, index, walls->edges, &walls->count, error));
  axis->changes_size = walls->count > 0;
  for (int64_t i = 0; i < options->interface_count[index]; ++i) {
    SIAC_TRY(siac_interface_edge(grid, index, options->interfaces[index][i],
                                 walls->edges + walls->count++, error));
  }
  if (!grid->periodic[index]) {
    walls->edges[walls->count++] = 0;
  }
  qsort(walls->edges, (size_t)walls->count, sizeof *walls->edges, compare_edges);
  int64_t distinct = 0;
  for (int64_t i = 0; i < walls->count; ++i) {
    if (i == 0 || walls->edges[i] != walls->edges[distinct - 1]) {
      walls->edges[distinct++] = walls->edges[i];
    }
  }
  walls->count = distinct;
  return SIAC_OK;
}

/* Wall i of the axis continued periodically; i may be negative. */
static int64_t continued_wall(const wall_list* walls, int64_t elements, int64_t i) {
  const int64_t within = siac_wrap(i, walls->count);
  return walls->edges[within] + (i - within) / walls->count * elements;
}

static void append_segment(siac_axis* axis, const siac_grid* grid, int index, double lower_wall,
                           double upper_wall) {
  const int64_t n = axis->elements;
  const int64_t margin = axis->periodic ? SIAC_PERIODIC_MARGIN : 0;
  siac_segment segment = {.first = siac_max((int64_t)lower_wall, -margin),
                          .end = siac_min((int64_t)upper_wall, n + margin),
                          .lower_wall = lower_wall,
                          .upper_wall = upper_wall,
                          .first_break = axis->break_count,
                          .element_size = 1.0};
  if (segment.first >= segment.end) {
    return;
  }
  /* Coordinates matter only within the domain; those of the margins need just keep the order. */
  const int64_t first = siac_clamp(segment.first, 0, n);
  const int64_t end = siac_clamp(segment.end, 0, n);
  if (first < end) {
    segment.element_size = element_size(grid, index, first, end);
  }
  segment.origin =
      first < end ? siac_grid_edge(grid, index, first) : (segment.first < 0 ? -INFINITY : INFINITY);
  axis->break_count += segment.end - segment.first + (axis->kernel.degree % 2 ? 1 : 2);
  axis->segments[axis->segment_count++] = segment;
}

static siac_status cut_segments(siac_axis* axis, const siac_grid* grid, int index,
                                const wall_list* walls, siac_error* error) {
  /* Each margin holds at most one segment an element. */
  const int64_t extra = axis->periodic ? SIAC_PERIODIC_MARGIN + 1 : 0;
  axis->segments = siac_allocate_zeroed(walls->count + 2 * extra, sizeof *axis->segments);
  if (!axis->segments) {
    return SIAC_FAIL_MEMORY(error, "the interfaces");
  }
  axis->has_walls = walls->count > 0;
  if (!axis->has_walls) {
    append_segment(axis, grid, index, -SIAC_NO_WALL, SIAC_NO_WALL);
    return SIAC_OK;
  }
  for (int64_t i = -extra; i < walls->count + extra; ++i) {
    append_segment(axis, grid, index, (double)continued_wall(walls, axis->elements, i),
                   (double)continued_wall(walls, axis->elements, i + 1));
  }
  return SIAC_OK;
}

static siac_status check_lengths(const siac_axis* axis, siac_error* error) {
  static const char* const names[] = {"Stable", "Cell Average", "Position Dependent", "One Sided",
                                      "Low Moments"};
  const int64_t needed = siac_axis_kernel_minimum_elements(&axis->kernel);
  for (int64_t i = 0; i < axis->segment_count; ++i) {
    const siac_segment* segment = &axis->segments[i];
    const double length = segment->upper_wall - segment->lower_wall;
    if (length < (double)needed && isfinite(segment->origin)) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "Too few elements: at degree %d, `boundary` '%s' needs at least %" PRId64
                       " between walls or interfaces, and there are %.0f from coordinate %g on. "
                       "Set `boundary` to 'Stable', which takes any number.",
                       axis->kernel.degree, names[axis->kernel.boundary], needed, length,
                       segment->origin);
    }
  }
  return SIAC_OK;
}

siac_status siac_axis_initialize(siac_axis* axis, int index, const siac_grid* grid,
                                 const siac_element* element, const siac_plan_options* options,
                                 siac_error* error) {
  *axis = (siac_axis){.elements = grid->elements[index],
                      .periodic = grid->periodic[index] != 0,
                      .lower = grid->lower[index],
                      .upper = grid->upper[index]};
  siac_basis_to_legendre(element->basis, element->degree[index], &axis->basis);
  siac_axis_kernel_initialize(&axis->kernel, element->degree[index], options);
  SIAC_TRY(siac_prepare_fits(&axis->kernel, error));
  const int64_t capacity =
      options->interface_count[index] + (grid->edges[index] ? axis->elements : 0) + 2;
  wall_list walls = {.edges = siac_allocate_zeroed(capacity, sizeof(int64_t))};
  if (!walls.edges) {
    return SIAC_FAIL_MEMORY(error, "the interfaces");
  }
  siac_status status = find_walls(axis, &walls, grid, index, options, error);
  if (status == SIAC_OK) {
    status = cut_segments(axis, grid, index, &walls, error);
  }
  free(walls.edges);
  return status == SIAC_OK ? check_lengths(axis, error) : status;
}

void siac_axis_release(siac_axis* axis) {
  siac_release_fits(&axis->kernel);
  free(axis->segments);
}

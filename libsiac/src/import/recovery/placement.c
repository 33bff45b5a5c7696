#include "import/recovery/placement.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "mesh/tolerance.h"

#include <math.h>
#include <stdlib.h>

typedef struct placing {
  const siac_node_lattice* lattice;
  const siac_bounding_box* bounds;
  int64_t count;
  const siac_peers* peers;
  siac_element_row rows[3];
  siac_placement* placement;
} placing;

void siac_placement_release(siac_placement* placement) {
  for (int axis = 0; axis < 3; ++axis) {
    free(placement->axes.edges[axis]);
  }
  free(placement->place);
  free(placement->held);
  memset(placement, 0, sizeof *placement);
}

static siac_status refuse_overlap(const siac_bounding_box* bounds, siac_error* error) {
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The mesh has overlapping elements at (%g, %g, %g). Load each piece once, and "
                   "mark the copies in `ghosts`.",
                   bounds->lower[0], bounds->lower[1], bounds->lower[2]);
}

static double slack(const siac_node_lattice* lattice, const siac_bounding_box* bounds,
                    int direction) {
  return 2 * siac_node_lattice_tolerance(lattice, direction,
                                         bounds->upper[direction] - bounds->lower[direction]);
}

/* One bit for each direction along which the element is off the mesh's lowest corner. */
static unsigned off_corner(const placing* job, const siac_bounding_box* bounds) {
  unsigned off = 0;
  for (int direction = 0; direction < 3; ++direction) {
    const double distance = bounds->lower[direction] - job->placement->axes.corner[direction];
    off |= (unsigned)(distance > slack(job->lattice, bounds, direction)) << direction;
  }
  return off;
}

static siac_status find_corner(const placing* job, siac_error* error) {
  double corner[3] = {INFINITY, INFINITY, INFINITY};
  for (int64_t element = 0; element < job->count; ++element) {
    for (int direction = 0; direction < 3; ++direction) {
      const double x = job->bounds[element].lower[direction];
      corner[direction] = corner[direction] < x ? corner[direction] : x;
    }
  }
  SIAC_TRY(siac_all_reduce(job->peers, corner, sizeof corner, siac_keep_least, error));
  memcpy(job->placement->axes.corner, corner, sizeof corner);
  return SIAC_OK;
}

/* The rows' intervals have room for every element, but only the part in use is ever touched. */
static siac_status collect_rows(placing* job, siac_error* error) {
  unsigned lacking = 7;
  for (int axis = 0; axis < job->placement->axes.grid.dimension; ++axis) {
    lacking &= ~(1U << job->rows[axis].direction);
  }
  for (int64_t element = 0; element < job->count; ++element) {
    const siac_bounding_box* bounds = job->bounds + element;
    const unsigned off = off_corner(job, bounds);
    if (off & lacking) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The elements do not lie in one plane or on one line. Extract one, and "
                       "filter the solver's output itself rather than its surface.");
    }
    for (int axis = 0; axis < job->placement->axes.grid.dimension; ++axis) {
      siac_element_row* row = job->rows + axis;
      if ((off & ~(1U << row->direction)) == 0) {
        row->intervals[row->count++] =
            (siac_node_span){bounds->lower[row->direction], bounds->upper[row->direction]};
      }
    }
  }
  return SIAC_OK;
}

/* Replaces a row by those of all the processes. Several may hold the same element. */
static siac_status gather_row(const siac_peers* peers, siac_element_row* row, siac_error* error) {
  void* all = NULL;
  const siac_status status = siac_all_unite(
      peers, row->intervals, &row->count, sizeof *row->intervals, siac_compare_spans, &all, error);
  free(row->intervals);
  row->intervals = all;
  return status;
}

static siac_status order_row(const placing* job, siac_element_row* row, siac_error* error) {
  if (row->count == 0) {
    return siac_refuse_holes(error);
  }
  qsort(row->intervals, (size_t)row->count, sizeof *row->intervals, siac_compare_coordinates);
  for (int64_t i = 1; i < row->count; ++i) {
    siac_bounding_box at;
    memcpy(at.lower, job->placement->axes.corner, sizeof at.lower);
    at.lower[row->direction] = row->intervals[i].lower;
    at.upper[row->direction] = row->intervals[i].upper;
    if (row->intervals[i - 1].upper - row->intervals[i].lower >
        slack(job->lattice, &at, row->direction)) {
      return refuse_overlap(&at, error);
    }
  }
  return SIAC_OK;
}

/* The last interval that starts at or below the element's centre, or else the first. */
static int64_t find_interval(const siac_element_row* row, const siac_bounding_box* bounds) {
  const siac_node_span* intervals = row->intervals;
  const double x = (bounds->lower[row->direction] + bounds->upper[row->direction]) / 2;
  const double fraction =
      (x - intervals[0].lower) / (intervals[row->count - 1].upper - intervals[0].lower);
  if (fraction >= 0 && fraction < 1) {
    const int64_t guess = siac_min((int64_t)(fraction * (double)row->count), row->count - 1);
    if (intervals[guess].lower <= x && x <= intervals[guess].upper) {
      return guess;
    }
  }
  int64_t low = 0;
  for (int64_t high = row->count; high - low > 1;) {
    const int64_t middle = (low + high) / 2;
    *(intervals[middle].lower <= x ? &low : &high) = middle;
  }
  return low;
}

static int matches(const placing* job, const siac_element_row* row, int64_t interval,
                   const siac_bounding_box* bounds) {
  const double limit = slack(job->lattice, bounds, row->direction);
  return fabs(bounds->lower[row->direction] - row->intervals[interval].lower) <= limit &&
         fabs(bounds->upper[row->direction] - row->intervals[interval].upper) <= limit;
}

static int64_t place_elements(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const placing* job = context;
  for (int64_t element = first; element < end; ++element) {
    int64_t place = 0;
    for (int axis = job->placement->axes.grid.dimension - 1; axis >= 0; --axis) {
      const siac_element_row* row = job->rows + axis;
      const int64_t interval = find_interval(row, job->bounds + element);
      if (!matches(job, row, interval, job->bounds + element)) {
        return element;
      }
      place = place * row->count + interval;
    }
    job->placement->place[element] = place;
  }
  return -1;
}

static siac_status refuse_misfit(const placing* job, const siac_bounding_box* bounds,
                                 siac_error* error) {
  for (int axis = 0; axis < job->placement->axes.grid.dimension; ++axis) {
    const siac_element_row* row = job->rows + axis;
    const int64_t found = find_interval(row, bounds);
    const siac_node_span interval = row->intervals[found];
    const double lower = bounds->lower[row->direction];
    const double upper = bounds->upper[row->direction];
    const double ratio = (upper - lower) / (interval.upper - interval.lower);
    if (fmax(ratio, 1 / ratio) > 1.9) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The mesh is adaptively refined (AMR): the element at (%g, %g, %g) is %.3g "
                       "times as long as others in line with it. Run the solver on a uniform mesh, "
                       "or extract a box of elements of one level.",
                       bounds->lower[0], bounds->lower[1], bounds->lower[2], ratio);
    }
    const double centre = (lower + upper) / 2;
    if (!matches(job, row, found, bounds) && (centre < interval.lower || centre > interval.upper)) {
      return siac_refuse_holes(error);
    }
  }
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The mesh is not a uniform Cartesian one: the element at (%g, %g, %g) is out "
                   "of line, so elements overlap or do not meet corner to corner. Run the solver "
                   "on a Cartesian mesh.",
                   bounds->lower[0], bounds->lower[1], bounds->lower[2]);
}

static siac_status check_each_place_once(const placing* job, int64_t places, siac_error* error) {
  unsigned char* taken = siac_allocate_zeroed(places, 1);
  if (!taken) {
    return SIAC_FAIL_MEMORY(error, "the grid of elements");
  }
  int64_t element = 0;
  while (element < job->count && !taken[job->placement->place[element]]++) {
    ++element;
  }
  free(taken);
  if (element < job->count) {
    return refuse_overlap(job->bounds + element, error);
  }
  return job->count < places ? siac_refuse_holes(error) : SIAC_OK;
}

static int compare_places(const void* a, const void* b) {
  return (*(const int64_t*)a > *(const int64_t*)b) - (*(const int64_t*)a < *(const int64_t*)b);
}

/* Numbers this process's elements in the order of the grid. */
static siac_status list_held(const placing* job, siac_error* error) {
  siac_placement* placement = job->placement;
  int64_t* pairs = siac_allocate_aligned(job->count, 2 * sizeof *pairs); /* place and element */
  placement->held = siac_allocate_aligned(job->count, sizeof *placement->held);
  siac_status status =
      pairs && placement->held ? SIAC_OK : SIAC_FAIL_MEMORY(error, "the grid of elements");
  if (status == SIAC_OK) {
    for (int64_t element = 0; element < job->count; ++element) {
      pairs[2 * element] = placement->place[element];
      pairs[2 * element + 1] = element;
    }
    qsort(pairs, (size_t)job->count, 2 * sizeof *pairs, compare_places);
  }
  for (int64_t i = 0; i < job->count && status == SIAC_OK; ++i) {
    placement->held[i] = pairs[2 * i];
    placement->place[pairs[2 * i + 1]] = i;
    if (i > 0 && pairs[2 * i] == pairs[2 * i - 2]) {
      status = refuse_overlap(job->bounds + pairs[2 * i + 1], error);
    }
  }
  free(pairs);
  return status;
}

static siac_status check_filling(const placing* job, int64_t places, siac_error* error) {
  int64_t total = job->count;
  SIAC_TRY(siac_all_reduce(job->peers, &total, sizeof total, siac_add_counts, error));
  if (job->peers->share) {
    return total < places ? siac_refuse_holes(error) : list_held(job, error);
  }
  return places / 2 > total ? siac_refuse_holes(error) : check_each_place_once(job, places, error);
}

static siac_status fit_together(placing* job, const siac_execution* execution, siac_error* error) {
  siac_grid* grid = &job->placement->axes.grid;
  SIAC_TRY(find_corner(job, error));
  SIAC_TRY(collect_rows(job, error));
  for (int axis = 0; axis < grid->dimension; ++axis) {
    SIAC_TRY(job->peers->share ? gather_row(job->peers, job->rows + axis, error) : SIAC_OK);
    SIAC_TRY(order_row(job, job->rows + axis, error));
    grid->elements[axis] = job->rows[axis].count;
  }
  const int64_t places = siac_product3(grid->elements);
  if (places < 0) {
    return siac_refuse_holes(error);
  }
  int64_t misfit = -1;
  SIAC_TRY(siac_scan(execution, job->count, 8, place_elements, job, &misfit, error));
  if (misfit >= 0) {
    return refuse_misfit(job, job->bounds + misfit, error);
  }
  SIAC_TRY(check_filling(job, places, error));
  return siac_axes_set(job->lattice, job->rows, &job->placement->axes, error);
}

siac_status siac_place_elements(const siac_node_lattice* lattice, const siac_bounding_box* bounds,
                                int64_t count, const siac_peers* peers,
                                const siac_execution* execution, siac_placement* placement,
                                siac_error* error) {
  *placement = (siac_placement){
      .axes = {.grid = siac_grid_defaults(), .nodes = siac_nodes_defaults(1)}, .count = count};
  placing job = {
      .lattice = lattice, .bounds = bounds, .count = count, .peers = peers, .placement = placement};
  placement->place = siac_allocate_aligned(count, sizeof *placement->place);
  int allocated = placement->place != NULL;
  int dimension = 0;
  for (int direction = 0; direction < 3; ++direction) {
    job.rows[direction].intervals = siac_allocate_zeroed(count, sizeof(siac_node_span));
    allocated = allocated && job.rows[direction].intervals;
    if (lattice->count[direction] > 1) {
      job.rows[dimension].direction = placement->axes.directions[dimension] = direction;
      ++dimension;
    }
  }
  placement->axes.grid.dimension = dimension;
  const siac_status status = allocated ? fit_together(&job, execution, error)
                                       : SIAC_FAIL_MEMORY(error, "the grid of elements");
  for (int axis = 0; axis < 3; ++axis) {
    free(job.rows[axis].intervals);
  }
  return status;
}

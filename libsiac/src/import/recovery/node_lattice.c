#include "import/recovery/node_lattice.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "base/values.h"
#include "mesh/tolerance.h"
#include "siac/inspect.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLED_ELEMENTS = 128 };

void siac_node_lattice_release(siac_node_lattice* lattice) {
  free(lattice->member_at);
  free(lattice->member_fraction);
  memset(lattice, 0, sizeof *lattice);
}

double siac_node_lattice_tolerance(const siac_node_lattice* lattice, int direction, double span) {
  return lattice->count[direction] == 1
             ? lattice->flatness
             : siac_tolerance(span, lattice->noise[direction], lattice->loosest);
}

int siac_node_lattices_agree(const siac_node_lattice* a, const siac_node_lattice* b) {
  int agree = memcmp(a->count, b->count, sizeof a->count) == 0;
  for (int direction = 0; direction < 3 && agree; ++direction) {
    for (int node = 1; node < a->count[direction]; ++node) {
      const double limit =
          siac_node_lattice_tolerance(a, direction, a->span[direction]) / a->span[direction] +
          siac_node_lattice_tolerance(b, direction, b->span[direction]) / b->span[direction];
      agree &= fabs(a->fraction[direction][node] - b->fraction[direction][node]) <= 2 * limit;
    }
  }
  return agree;
}

/* Writes all the x of a group's points, then all the y, then all the z. */
static void load_points(const siac_cells* cells, const siac_groups* groups, int64_t group,
                        double* restrict coordinates) {
  const siac_groups held = *groups;
  const void* points = cells->points;
  const siac_type type = cells->point_type;
  for (int64_t member = 0; member < held.size; ++member) {
    const int64_t point = siac_groups_member(&held, group, member);
    for (int direction = 0; direction < 3; ++direction) {
      coordinates[direction * held.size + member] =
          siac_value_at(points, type, 3 * point + direction);
    }
  }
}

static siac_bounding_box bounds_of(const double* coordinates, int size) {
  siac_bounding_box bounds;
  for (int direction = 0; direction < 3; ++direction) {
    bounds.lower[direction] = bounds.upper[direction] = coordinates[direction * size];
  }
  for (int member = 1; member < size; ++member) {
    for (int direction = 0; direction < 3; ++direction) {
      const double x = coordinates[direction * size + member];
      bounds.lower[direction] = bounds.lower[direction] < x ? bounds.lower[direction] : x;
      bounds.upper[direction] = bounds.upper[direction] > x ? bounds.upper[direction] : x;
    }
  }
  return bounds;
}

static siac_status refuse_shape(const siac_node_lattice* lattice, const double* coordinates,
                                siac_error* error) {
  const int size = lattice->size;
  for (int i = 0; i < 3 * size; ++i) {
    if (!isfinite(coordinates[i])) {
      return siac_cells_refuse_nonfinite(error);
    }
  }
  int coarse = 0;
  for (int direction = 0; direction < 3; ++direction) {
    coarse |= lattice->span[direction] > 0 &&
              lattice->noise[direction] > 4 * lattice->loosest * lattice->span[direction];
  }
  return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                   "The mesh is not a uniform Cartesian one: the element at (%g, %g, %g) is "
                   "curved, skewed or rotated. %s",
                   coordinates[0], coordinates[size], coordinates[2 * size],
                   coarse ? "Its coordinates may just have too few digits for their distance from "
                            "the origin: write them in double precision."
                          : "Elements must be boxes aligned with x, y and z. Undo a rotation with "
                            "Transform, or write the solver's computational coordinates.");
}

/* The slot that a point is at, or -1. */
static int slot_of(const siac_node_lattice* lattice, const siac_bounding_box* bounds,
                   const double* coordinates, int member) {
  int slot = 0;
  for (int direction = 2; direction >= 0; --direction) {
    const double span = bounds->upper[direction] - bounds->lower[direction];
    const double x = coordinates[direction * lattice->size + member] - bounds->lower[direction];
    const double* fraction = lattice->fraction[direction];
    int node = 0;
    for (int i = 1; i < lattice->count[direction]; ++i) {
      node += 2 * x > (fraction[i - 1] + fraction[i]) * span;
    }
    if (!(fabs(x - fraction[node] * span) <=
          2 * siac_node_lattice_tolerance(lattice, direction, span))) {
      return -1;
    }
    slot = slot * lattice->count[direction] + node;
  }
  return slot;
}

static void measure_noise(const siac_cells* cells, const siac_groups* groups,
                          siac_node_lattice* lattice) {
  const double rounding =
      siac_values_rounding(cells->points, cells->point_type, 3 * cells->point_count);
  const int64_t draws = siac_min(groups->count, SAMPLED_ELEMENTS);
  for (int64_t draw = 0; draw < 2 * draws; ++draw) {
    const int64_t point = siac_groups_member(
        groups, siac_sample_index(draw / 2, draws, groups->count), draw % 2 * (groups->size - 1));
    for (int direction = 0; direction < 3; ++direction) {
      const double x = siac_value_at(cells->points, cells->point_type, 3 * point + direction);
      lattice->noise[direction] =
          fmax(lattice->noise[direction], siac_coordinate_noise(rounding, fabs(x)));
    }
  }
}

/* Gives the mesh the directions along which the element is longest. */
static int choose_directions(const siac_bounding_box* bounds, int dimension,
                             siac_node_lattice* lattice) {
  double longest_span = 0;
  for (int chosen = 0; chosen < dimension; ++chosen) {
    int longest = -1;
    double span = 0;
    for (int direction = 0; direction < 3; ++direction) {
      const double length = bounds->upper[direction] - bounds->lower[direction];
      if (lattice->span[direction] == 0 && length > span && isfinite(length)) {
        longest = direction;
        span = length;
      }
    }
    if (longest < 0) {
      return 0;
    }
    lattice->span[longest] = span;
    longest_span = fmax(longest_span, span);
  }
  const double noise = fmax(lattice->noise[0], fmax(lattice->noise[1], lattice->noise[2]));
  lattice->flatness = siac_tolerance(longest_span, noise, lattice->loosest);
  return 1;
}

/* Clusters the points' coordinates along one direction, which it sorts. */
static int find_fractions(double* x, int direction, siac_node_lattice* lattice) {
  const double span = lattice->span[direction];
  const double tolerance = siac_tolerance(span, lattice->noise[direction], lattice->loosest);
  double* fraction = lattice->fraction[direction];
  qsort(x, (size_t)lattice->size, sizeof *x, siac_compare_coordinates);
  int count = 0;
  for (int first = 0, end = 0; first < lattice->size; first = end) {
    if (count == SIAC_MAX_NODES) {
      return 0;
    }
    for (end = first + 1; end < lattice->size && x[end] - x[first] <= 2 * tolerance; ++end) {
    }
    fraction[count++] = (x[(first + end) / 2] - x[0]) / span;
  }
  fraction[0] = 0;
  fraction[count - 1] = 1;
  lattice->count[direction] = count;
  return count > 1;
}

/* Serendipity cells lack the nodes that are in the middle along two directions or three. */
static int may_be_empty(const siac_node_lattice* lattice, int slot) {
  int middles = 0;
  for (int direction = 0; direction < 3; ++direction) {
    if (lattice->count[direction] != 1 && lattice->count[direction] != 3) {
      return 0;
    }
    middles += slot % lattice->count[direction] == 1;
    slot /= lattice->count[direction];
  }
  return middles >= 2;
}

static int assign_slots(const siac_bounding_box* bounds, const double* coordinates,
                        siac_node_lattice* lattice) {
  memset(lattice->member_at, 0xFF, (size_t)lattice->slots * sizeof *lattice->member_at);
  for (int member = 0; member < lattice->size; ++member) {
    int slot = slot_of(lattice, bounds, coordinates, member);
    if (slot < 0 || lattice->member_at[slot] >= 0) {
      return 0;
    }
    lattice->member_at[slot] = member;
    for (int direction = 0; direction < 3; ++direction) {
      lattice->member_fraction[3 * member + direction] =
          lattice->fraction[direction][slot % lattice->count[direction]];
      slot /= lattice->count[direction];
    }
  }
  for (int slot = 0; slot < lattice->slots; ++slot) {
    if (lattice->member_at[slot] < 0 && !may_be_empty(lattice, slot)) {
      return 0;
    }
  }
  return 1;
}

static siac_status learn_lattice(const double* coordinates, int dimension,
                                 siac_node_lattice* lattice, siac_error* error) {
  const int size = lattice->size;
  const siac_bounding_box bounds = bounds_of(coordinates, size);
  int fits = choose_directions(&bounds, dimension, lattice);
  for (int i = 0; i < 3 * size; ++i) {
    lattice->member_fraction[i] = coordinates[i]; /* as scratch */
    fits &= isfinite(coordinates[i]) != 0;
  }
  lattice->slots = 1;
  for (int direction = 0; direction < 3 && fits; ++direction) {
    lattice->count[direction] = 1;
    if (lattice->span[direction] > 0) {
      fits = find_fractions(lattice->member_fraction + direction * size, direction, lattice);
    }
    lattice->slots *= lattice->count[direction];
  }
  lattice->member_at = siac_allocate_zeroed(lattice->slots, sizeof *lattice->member_at);
  if (!lattice->member_at) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  return fits && assign_slots(&bounds, coordinates, lattice)
             ? SIAC_OK
             : refuse_shape(lattice, coordinates, error);
}

siac_status siac_node_lattice_learn(const siac_cells* cells, const siac_groups* groups,
                                    int dimension, siac_node_lattice* lattice, siac_error* error) {
  memset(lattice, 0, sizeof *lattice);
  if ((double)groups->size > pow(SIAC_MAX_NODES, dimension)) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "An element has more than %d nodes along an axis. Write fewer subdivisions.",
                     SIAC_MAX_NODES);
  }
  lattice->size = (int)groups->size;
  /* Lobatto nodes crowd together as the square of their number. */
  lattice->loosest = 4 * SIAC_LOOSEST_TOLERANCE / fmax(4, pow(lattice->size, 2.0 / dimension));
  measure_noise(cells, groups, lattice);
  lattice->member_fraction = siac_allocate_zeroed(3 * groups->size, sizeof(double));
  double* coordinates = siac_allocate_zeroed(3 * groups->size, sizeof(double));
  siac_status status = SIAC_OK;
  if (lattice->member_fraction && coordinates) {
    load_points(cells, groups, 0, coordinates);
    status = learn_lattice(coordinates, dimension, lattice, error);
  } else {
    status = SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  free(coordinates);
  return status;
}

typedef struct location {
  const siac_node_lattice* lattice;
  const siac_cells* cells;
  siac_groups* groups;
  siac_bounding_box* bounds;
  double* scratch; /* for each worker: coordinates, then room for a list of points */
  int64_t scratch_size;
} location;

/* Whether the group's points are already in the lattice's order, as nearly all are. Its bounds
 * are then those of two corners. This is the hot loop, so it is compiled for each type. */
static inline int is_in_order(const location* job, int64_t group, siac_type type) {
  const siac_node_lattice* lattice = job->lattice;
  const siac_groups groups = *job->groups;
  const void* points = job->cells->points;
  const int64_t first = siac_groups_member(&groups, group, lattice->member_at[0]);
  const int64_t last = siac_groups_member(&groups, group, lattice->member_at[lattice->slots - 1]);
  siac_bounding_box bounds;
  double span[3];
  double limit[3];
  int fits = 1;
  for (int direction = 0; direction < 3; ++direction) {
    bounds.lower[direction] = siac_value_at(points, type, 3 * first + direction);
    bounds.upper[direction] = siac_value_at(points, type, 3 * last + direction);
    span[direction] = bounds.upper[direction] - bounds.lower[direction];
    limit[direction] = 2 * siac_node_lattice_tolerance(lattice, direction, span[direction]);
    fits &= lattice->count[direction] == 1 || span[direction] > 0;
  }
  if (!fits) {
    return 0;
  }
  const double* fraction = lattice->member_fraction;
  for (int member = 0; member < lattice->size; ++member, fraction += 3) {
    const int64_t point = siac_groups_member(&groups, group, member);
    for (int direction = 0; direction < 3; ++direction) {
      const double x = siac_value_at(points, type, 3 * point + direction) - bounds.lower[direction];
      if (!(fabs(x - fraction[direction] * span[direction]) <= limit[direction])) {
        return 0;
      }
    }
  }
  job->bounds[group] = bounds;
  return 1;
}

static int reorder(const location* job, int64_t group, const double* coordinates,
                   uint32_t* ordered) {
  const siac_node_lattice* lattice = job->lattice;
  const size_t bytes = (size_t)lattice->size * sizeof *ordered;
  memset(ordered, 0xFF, bytes);
  for (int member = 0; member < lattice->size; ++member) {
    const int slot = slot_of(lattice, job->bounds + group, coordinates, member);
    const int place = slot < 0 ? -1 : lattice->member_at[slot];
    if (place < 0 || ordered[place] != UINT32_MAX) {
      return 0;
    }
    ordered[place] = (uint32_t)siac_groups_member(job->groups, group, member);
  }
  memcpy(job->groups->members + group * lattice->size, ordered, bytes);
  job->groups->listed[group] = 1;
  return 1;
}

static int64_t locate_groups(void* context, int64_t first, int64_t end, int worker) {
  const location* job = context;
  const int size = job->lattice->size;
  double* coordinates = job->scratch + worker * job->scratch_size;
  for (int64_t group = first; group < end; ++group) {
    if (job->cells->point_type == SIAC_TYPE_FLOAT ? is_in_order(job, group, SIAC_TYPE_FLOAT)
                                                  : is_in_order(job, group, SIAC_TYPE_DOUBLE)) {
      continue;
    }
    load_points(job->cells, job->groups, group, coordinates);
    job->bounds[group] = bounds_of(coordinates, size);
    if (!reorder(job, group, coordinates, (uint32_t*)(coordinates + 3 * size))) {
      return group;
    }
  }
  return -1;
}

siac_status siac_node_lattice_locate(const siac_node_lattice* lattice, const siac_cells* cells,
                                     siac_groups* groups, siac_bounding_box* bounds,
                                     const siac_execution* execution, siac_error* error) {
  location job = {lattice, cells, groups, bounds, NULL, 4 * lattice->size + SIAC_SCRATCH_GAP};
  job.scratch = siac_allocate_aligned(job.scratch_size * execution->threads, sizeof(double));
  if (!job.scratch) {
    return SIAC_FAIL_MEMORY(error, "an element's nodes");
  }
  int64_t misshapen = -1;
  siac_status status = siac_scan(execution, groups->count, 3 * lattice->size, locate_groups, &job,
                                 &misshapen, error);
  if (status == SIAC_OK && misshapen >= 0) {
    load_points(cells, groups, misshapen, job.scratch);
    status = refuse_shape(lattice, job.scratch, error);
  }
  free(job.scratch);
  return status;
}

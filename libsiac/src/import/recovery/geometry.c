#include "import/recovery/geometry.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"
#include "mesh/tolerance.h"
#include "mesh/vectors.h"
#include "siac/inspect.h"

/* Of an element's extent: what a solver's arithmetic leaves in the nodes of a straight element. */
static const double ARITHMETIC_NOISE = 1e-12;
/* Of its shortest edge. Some solvers' corners are off by 1e-9, and a slit must be wider. */
static const double TIGHTEST_CORNER_TOLERANCE = 1e-6;

typedef struct shaping {
  const siac_cells* cells;
  double rounding;
  siac_elements* elements;
  int64_t first; /* the piece's first element */
  int corner_nodes[SIAC_MAX_ELEMENT_TYPES][SIAC_MAX_CORNERS];
} shaping;

/* The spectrum of an element's coordinates, less those of its first node. */
typedef struct shape_spectrum {
  double origin[3];
  double entries[3][SIAC_MAX_ELEMENT_NODES];
  double noise;
  int degree;
} shape_spectrum;

double siac_piece_rounding(const siac_cells* cells) {
  return siac_values_rounding(cells->points, cells->point_type, 3 * cells->point_count);
}

int siac_corner_node(const siac_node_set* nodes, int corner) {
  int place[3];
  for (int axis = 0; axis < 3; ++axis) {
    place[axis] = nodes->modes.cell->corner[corner][axis] * nodes->key.order[axis];
  }
  return siac_lattice_search(nodes->key.count, nodes->lattice, place);
}

static int reaches_corners(const siac_node_set* set) {
  return set->position[0][0] == 0;
}

/* How far the coordinates of an element with this origin and extent may be off, along an axis. */
static double noise_along(const shaping* job, const double origin[3], const double extent[3],
                          int axis) {
  return siac_coordinate_noise(job->rounding, fabs(origin[axis]) + extent[axis]) +
         ARITHMETIC_NOISE * (extent[0] + extent[1] + extent[2]);
}

/* Reads the corners of an element whose nodes reach them, and the noise along each axis. */
static void read_corners(const shaping* job, int64_t element, double (*corners)[3],
                         double noise[3]) {
  const int type = job->elements->type_of[element];
  const uint32_t* nodes = job->elements->nodes + job->elements->node_at[element];
  double extent[3] = {0, 0, 0};
  for (int c = 0; c < job->elements->types[type].geometry_modes.cell->corners; ++c) {
    siac_cells_position(job->cells, nodes[job->corner_nodes[type][c]], corners[c]);
    for (int i = 0; i < 3; ++i) {
      const double offset = fabs(corners[c][i] - corners[0][i]);
      extent[i] = offset > extent[i] ? offset : extent[i];
    }
  }
  for (int i = 0; i < 3; ++i) {
    noise[i] = noise_along(job, corners[0], extent, i);
  }
}

/* Where the row through a point starts in a straight line, quadrilateral or hexahedron, and the way
 * to its end. Corners that the shape lacks must be finite. */
static void find_row(double (*corners)[3], const double xi[3], double start[3], double way[3]) {
  for (int i = 0; i < 3; ++i) {
    double ends[2];
    for (int c = 0; c < 2; ++c) {
      const double low = corners[c][i] + xi[1] * (corners[3 - c][i] - corners[c][i]);
      const double high = corners[4 + c][i] + xi[1] * (corners[7 - c][i] - corners[4 + c][i]);
      ends[c] = low + xi[2] * (high - low);
    }
    start[i] = ends[0];
    way[i] = ends[1] - ends[0];
  }
}

/* Whether every node is where the corners alone would put it. Most elements are straight, and this
 * costs far less than their spectrum. Along a row of nodes, the corners' map is linear. */
static int is_straight(const shaping* job, int64_t element) {
  const siac_node_set* set = &job->elements->types[job->elements->type_of[element]].nodes;
  if (!reaches_corners(set) || set->q) {
    return reaches_corners(set) && set->key.count == set->modes.cell->corners;
  }
  double corners[SIAC_MAX_CORNERS][3] = {{0}};
  double noise[3];
  read_corners(job, element, corners, noise);
  const siac_cells cells = *job->cells;
  const uint32_t* nodes = job->elements->nodes + job->elements->node_at[element];
  const int length = set->modes.counts[0];
  int straight = 1;
  for (int first = 0; straight && first < set->key.count; first += length) {
    double start[3];
    double way[3];
    find_row(corners, set->position[first], start, way);
    for (int node = first; node < first + length; ++node) {
      double x[3];
      siac_cells_position(&cells, nodes[node], x);
      for (int i = 0; i < 3; ++i) {
        straight &= fabs(x[i] - start[i] - set->position[node][0] * way[i]) <= noise[i];
      }
    }
  }
  return straight;
}

static void analyse(const shaping* job, int64_t element, shape_spectrum* shape) {
  const siac_node_set* set = &job->elements->types[job->elements->type_of[element]].nodes;
  const uint32_t* nodes = job->elements->nodes + job->elements->node_at[element];
  double offsets[3][SIAC_MAX_ELEMENT_NODES];
  double extent[3] = {0, 0, 0};
  siac_cells_position(job->cells, nodes[0], shape->origin);
  for (int node = 0; node < set->key.count; ++node) {
    double x[3];
    siac_cells_position(job->cells, nodes[node], x);
    for (int i = 0; i < 3; ++i) {
      offsets[i][node] = x[i] - shape->origin[i];
      extent[i] = fabs(offsets[i][node]) > extent[i] ? fabs(offsets[i][node]) : extent[i];
    }
  }
  int last = 0;
  shape->noise = 0;
  for (int i = 0; i < 3; ++i) {
    const double noise = noise_along(job, shape->origin, extent, i);
    siac_node_set_spectrum(set, offsets[i], set->key.count, shape->entries[i]);
    for (int entry = set->key.count - 1; entry > last; --entry) {
      last = fabs(shape->entries[i][entry]) > noise ? entry : last;
    }
    shape->noise = fmax(shape->noise, noise);
  }
  shape->degree = last > 0 ? siac_mode_degree(&set->modes, last) : 1;
}

/* Leaves each element's number of vectors after its place in geometry_at. */
static int64_t count_vectors(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const shaping* job = context;
  shape_spectrum shape;
  for (int64_t element = job->first + first; element < job->first + end; ++element) {
    const siac_modes* modes = &job->elements->types[job->elements->type_of[element]].geometry_modes;
    shape.degree = 1;
    if (!is_straight(job, element)) {
      analyse(job, element, &shape);
    }
    job->elements->geometry_at[element + 1] =
        modes->cell->corners + (shape.degree > 1 ? siac_modes_up_to(modes, shape.degree) : 0);
  }
  return -1;
}

static void extrapolate_corners(const siac_element_map* map, const shape_spectrum* shape,
                                int terms) {
  for (int c = 0; c < map->cell->corners; ++c) {
    const int* corner = map->cell->corner[c];
    double values[SIAC_MAX_ELEMENT_NODES];
    siac_modes_at(map->modes, terms, (double[3]){corner[0], corner[1], corner[2]}, values, NULL);
    for (int i = 0; i < 3; ++i) {
      double offset = 0;
      for (int term = 0; term < terms; ++term) {
        offset += values[term] * shape->entries[i][term];
      }
      map->corners[c][i] = shape->origin[i] + offset;
    }
  }
}

/* Sets an element's vectors, and returns the noise in its coordinates. */
static double set_vectors(const shaping* job, int64_t element, const siac_element_map* map) {
  const siac_node_set* set = &job->elements->types[job->elements->type_of[element]].nodes;
  if (reaches_corners(set)) {
    double noise[3];
    read_corners(job, element, map->corners, noise);
    if (map->curved_terms == 0) {
      return fmax(noise[0], fmax(noise[1], noise[2]));
    }
  }
  const int terms = map->curved_terms > 0 ? map->curved_terms : map->cell->corners;
  shape_spectrum shape;
  analyse(job, element, &shape);
  for (int i = 0; i < 3; ++i) {
    siac_node_set_solve(set, terms, shape.entries[i]);
  }
  if (!reaches_corners(set)) {
    extrapolate_corners(map, &shape, terms);
  }
  for (int term = 0; term < map->curved_terms; ++term) {
    for (int i = 0; i < 3; ++i) {
      map->corners[map->cell->corners + term][i] =
          shape.entries[i][term] + (term == 0 ? shape.origin[i] - map->corners[0][i] : 0);
    }
  }
  return shape.noise;
}

static int64_t fill_vectors(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const shaping* job = context;
  for (int64_t element = job->first + first; element < job->first + end; ++element) {
    const siac_node_set* set = &job->elements->types[job->elements->type_of[element]].nodes;
    const siac_element_map map = siac_element_map_of(job->elements, element);
    const double rounded = set_vectors(job, element, &map);
    double shortest = 0;
    double longest = 0;
    siac_element_edges(&map, &shortest, &longest);
    /* The corners of a curved element are uncertain if they are extrapolated. */
    const double noise =
        reaches_corners(set) ? rounded : (map.curved_terms > 0 ? shortest : 4 * rounded);
    job->elements->tolerance[element] =
        (float)fmin(fmax(noise / shortest, TIGHTEST_CORNER_TOLERANCE), SIAC_LOOSEST_TOLERANCE);
  }
  return -1;
}

static siac_status scan_pieces(const siac_pieces* pieces, shaping* job, siac_scan_function function,
                               siac_error* error) {
  const siac_elements* elements = job->elements;
  for (int piece = 0; piece < pieces->count; ++piece) {
    job->cells = pieces->cells + piece;
    job->first = elements->piece_at[piece];
    const int64_t count = elements->piece_at[piece + 1] - job->first;
    job->rounding = count > 0 ? siac_piece_rounding(job->cells) : 0;
    const int64_t weight = 256 + 4 * elements->node_at[elements->count] / (elements->count + 1);
    SIAC_TRY(siac_scan(&pieces->execution, count, weight, function, job, NULL, error));
  }
  return SIAC_OK;
}

siac_status siac_find_geometry(const siac_pieces* pieces, siac_elements* elements,
                               siac_error* error) {
  shaping job = {.elements = elements};
  for (int type = 0; type < elements->type_count; ++type) {
    const siac_node_set* set = &elements->types[type].nodes;
    for (int c = 0; c < set->modes.cell->corners; ++c) {
      job.corner_nodes[type][c] = siac_corner_node(set, c);
    }
  }
  free(elements->geometry_at);
  free(elements->tolerance);
  free(elements->geometry);
  elements->geometry = NULL;
  elements->geometry_at = siac_allocate_cleared(elements->count + 1, sizeof(int64_t));
  elements->tolerance = siac_allocate_cleared(elements->count, sizeof *elements->tolerance);
  if (!elements->geometry_at || !elements->tolerance) {
    return SIAC_FAIL_MEMORY(error, "the elements' shapes");
  }
  SIAC_TRY(scan_pieces(pieces, &job, count_vectors, error));
  for (int64_t element = 0; element < elements->count; ++element) {
    elements->geometry_at[element + 1] += elements->geometry_at[element];
  }
  elements->geometry =
      siac_allocate_aligned(elements->geometry_at[elements->count], sizeof *elements->geometry);
  return elements->geometry ? scan_pieces(pieces, &job, fill_vectors, error)
                            : SIAC_FAIL_MEMORY(error, "the elements' shapes");
}

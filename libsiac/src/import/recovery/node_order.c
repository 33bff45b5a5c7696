#include "import/recovery/node_order.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/values.h"
#include "import/recovery/type_sample.h"
#include "mesh/vectors.h"

/* Of its shortest edge: the height of a sliver. A regular tetrahedron has 0.8, and a quadrilateral
 * on a surface has about the angle by which it twists. */
static const double SLIVER_HEIGHT = 0.2;
/* How much longer than their span lines may be in sum. Read with their nodes first, the nodes of
 * three elements or more give at least 4/3. */
static const double MOST_COVER = 1.25;

#define ELEMENT_FIRST                                                                              \
  "The index of the element must come first (in Fortran, last), and must be only one."

siac_status siac_node_indices_adopt(int coordinates, int count, const int* lengths,
                                    siac_node_indices* indices, siac_error* error) {
  *indices = (siac_node_indices){.coordinates = coordinates, .nodes = 1};
  for (int i = count - 1; i >= 0; --i) {
    if (lengths[i] == 1) {
      continue;
    }
    if (indices->count == coordinates) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "The nodes have more indices than their %d coordinates. " ELEMENT_FIRST,
                       coordinates);
    }
    if (lengths[i] < 1 || lengths[i] > SIAC_MAX_ELEMENT_NODES * SIAC_MAX_NODES / indices->nodes) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "An index of the nodes has the length %d. " ELEMENT_FIRST, lengths[i]);
    }
    indices->length[indices->count++] = lengths[i];
    indices->nodes *= lengths[i];
  }
  if (indices->count == 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "An element has one node, which does not show its shape. Index the "
                     "coordinates by element and then by node, or give cells with a value each.");
  }
  const int tensor = indices->count > 1 || coordinates == 1;
  int fits = indices->nodes <= (tensor ? SIAC_MAX_ELEMENT_NODES : SIAC_MAX_DENSE_NODES);
  for (int axis = 0; tensor && axis < indices->count; ++axis) {
    fits &= indices->length[axis] <= SIAC_MAX_NODES;
  }
  return fits ? SIAC_OK
              : SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                          "An element would have %d nodes. The limit is %d for a simplex, and "
                          "otherwise %d, with %d along an axis. " ELEMENT_FIRST,
                          indices->nodes, SIAC_MAX_DENSE_NODES, SIAC_MAX_ELEMENT_NODES,
                          SIAC_MAX_NODES);
}

typedef struct element_sample {
  const siac_node_indices* indices;
  const siac_cells* cells;
  int count;
  int64_t first[SIAC_SAMPLED_ELEMENTS]; /* of each element's points */
} element_sample;

static void step_between(const element_sample* sample, int draw, int from, int to, double step[3]) {
  double start[3];
  siac_cells_position(sample->cells, sample->first[draw] + from, start);
  siac_cells_position(sample->cells, sample->first[draw] + to, step);
  siac_subtract(step, start, step);
}

/* Whether the element's first row of nodes along some axis turns by a right angle or more. */
static int turns_back(const element_sample* sample, int draw) {
  const siac_node_indices* indices = sample->indices;
  int turns = 0;
  for (int axis = 0, stride = 1; axis < indices->count; stride *= indices->length[axis++]) {
    for (int i = 2; i < indices->length[axis]; ++i) {
      double before[3];
      double after[3];
      step_between(sample, draw, (i - 2) * stride, (i - 1) * stride, before);
      step_between(sample, draw, (i - 1) * stride, i * stride, after);
      turns |= siac_dot(before, after) < 0;
    }
  }
  return turns;
}

static siac_status order_tensor(const element_sample* sample, siac_pattern* pattern,
                                siac_error* error) {
  const siac_node_indices* indices = sample->indices;
  int turning = 0;
  for (int draw = 0; draw < sample->count; ++draw) {
    turning += turns_back(sample, draw);
  }
  if (2 * turning > sample->count) {
    return SIAC_FAIL(error, SIAC_ERROR_DATA,
                     "The nodes do not run across their elements in rows. " ELEMENT_FIRST
                     " Give the nodes along each axis in the order in which they lie.");
  }
  pattern->key =
      (siac_node_key){indices->count == 2 ? SIAC_CELL_QUADRILATERAL : SIAC_CELL_HEXAHEDRON,
                      {0, 0, 0},
                      indices->nodes};
  for (int axis = 0; axis < indices->count; ++axis) {
    pattern->key.order[axis] = indices->length[axis] - 1;
  }
  for (int node = 0; node < indices->nodes; ++node) {
    pattern->point_at[node] = (uint16_t)node;
  }
  return SIAC_OK;
}

static siac_status order_line(const element_sample* sample, siac_pattern* pattern,
                              siac_error* error) {
  const siac_cells* cells = sample->cells;
  const int nodes = sample->indices->nodes;
  pattern->key = siac_node_key_of(SIAC_CELL_LINE, nodes - 1);
  for (int point = 0; point < nodes; ++point) {
    int below = 0;
    for (int other = 0; other < nodes; ++other) {
      double step[3];
      step_between(sample, 0, other, point, step);
      below += step[0] > 0 || (step[0] == 0 && other < point);
    }
    pattern->point_at[below] = (uint16_t)point;
  }
  double cover = 0;
  double lowest = INFINITY;
  double highest = -INFINITY;
  for (int64_t first = 0; first < cells->point_count; first += nodes) {
    double start[3];
    double end[3];
    siac_cells_position(cells, first + pattern->point_at[0], start);
    siac_cells_position(cells, first + pattern->point_at[nodes - 1], end);
    cover += fabs(end[0] - start[0]);
    lowest = fmin(lowest, fmin(start[0], end[0]));
    highest = fmax(highest, fmax(start[0], end[0]));
  }
  return cover > MOST_COVER * (highest - lowest)
             ? SIAC_FAIL(error, SIAC_ERROR_DATA, "The elements overlap. " ELEMENT_FIRST)
             : SIAC_OK;
}

/* Any four points make a tetrahedron, even the corners of a quadrilateral on a surface. */
static int are_all_slivers(const element_sample* sample) {
  int slivers = 1;
  for (int draw = 0; slivers && draw < sample->count; ++draw) {
    double edges[3][3];
    double shortest = INFINITY;
    for (int i = 0; i < 3; ++i) {
      step_between(sample, draw, 0, i + 1, edges[i]);
    }
    for (int i = 0; i < 3; ++i) {
      shortest = fmin(shortest, fmin(sqrt(siac_dot(edges[i], edges[i])),
                                     siac_distance(edges[i], edges[(i + 1) % 3])));
    }
    double normal[3];
    siac_cross(edges[0], edges[1], normal);
    slivers = fabs(siac_dot(normal, edges[2])) <=
              SLIVER_HEIGHT * shortest * sqrt(siac_dot(normal, normal));
  }
  return slivers;
}

static siac_status try_simplex(const element_sample* sample, siac_cell_shape shape,
                               siac_pattern* pattern, siac_error* error) {
  const int nodes = sample->indices->nodes;
  const int order = siac_cell_order(siac_cell_lagrange_type(shape), nodes);
  if (order == 0 || order > SIAC_MAX_CELL_ORDER ||
      (shape == SIAC_CELL_TETRAHEDRON && order == 1 && are_all_slivers(sample))) {
    return SIAC_OK;
  }
  const siac_node_key key = siac_node_key_of(shape, order);
  for (int draw = 0; pattern->parts == 0 && draw < sample->count; ++draw) {
    uint32_t points[SIAC_MAX_DENSE_NODES];
    for (int node = 0; node < nodes; ++node) {
      points[node] = (uint32_t)(sample->first[draw] + node);
    }
    SIAC_TRY(siac_pattern_find(sample->cells, points, nodes, siac_cell_dimension(shape), &key,
                               pattern, error));
  }
  return SIAC_OK;
}

/* Both shapes can have 10 or 120 nodes, which then lie as only one of them has its own. */
static siac_status order_simplex(const element_sample* sample, siac_pattern* pattern,
                                 siac_error* error) {
  const int in_space = sample->indices->coordinates == 3;
  pattern->parts = 0;
  SIAC_TRY(in_space ? try_simplex(sample, SIAC_CELL_TETRAHEDRON, pattern, error) : SIAC_OK);
  SIAC_TRY(try_simplex(sample, SIAC_CELL_TRIANGLE, pattern, error));
  return pattern->parts > 0
             ? SIAC_OK
             : SIAC_FAIL(error, SIAC_ERROR_DATA,
                         "The %d nodes of an element, which have one index, are not those of a "
                         "triangle%s, with nodes on its sides, or every element is too curved to "
                         "tell. Give the nodes of a quadrilateral "
                         "or hexahedron an index for each axis. " ELEMENT_FIRST,
                         sample->indices->nodes, in_space ? " or tetrahedron" : "");
}

siac_status siac_find_node_order(const siac_node_indices* indices, const siac_cells* cells,
                                 siac_pattern* pattern, siac_error* error) {
  element_sample sample = {
      indices, cells, (int)siac_min(cells->cell_count, SIAC_SAMPLED_ELEMENTS), {0}};
  for (int draw = 0; draw < sample.count; ++draw) {
    sample.first[draw] = indices->nodes * siac_sample_index(draw, sample.count, cells->cell_count);
  }
  return indices->coordinates == 1 ? order_line(&sample, pattern, error)
         : indices->count == 1     ? order_simplex(&sample, pattern, error)
                                   : order_tensor(&sample, pattern, error);
}

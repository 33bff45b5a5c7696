#include "filter/split/limited.h"

#include "base/collectives.h"
#include "filter/bounds.h"
#include "import/input/local_mesh.h"
#include "math/legendre.h"

/* The projection has met a jump if it misses the data by this part of their range nearby, as an
 * rms. A step along a diagonal gives 0.15, and a linear crest with eight boxes to a wave 0.03. */
static const double SMOOTH_MISS = 0.04;
enum { MOST_POINTS = 4 * SIAC_MAX_MODES + 1 };

/* One component of the simplices in one box. */
typedef struct box_summary {
  siac_bounds range;
  double variance; /* about the box's mean, in units of the range; of own boxes alone */
} box_summary;

typedef struct box_limiting {
  const siac_dg_data* data;
  const siac_dg_array* array;
  siac_range around[3]; /* the own boxes, and one more layer */
  box_summary* summaries;
  int modes[3];
  int points[3];
  double legendre[MOST_POINTS][SIAC_MAX_MODES];
} box_limiting;

static box_summary* summary_of(const box_limiting* job, const int64_t box[3], int component) {
  return job->summaries +
         siac_ranges_offset(job->around, box[0], box[1], box[2]) * job->array->components +
         component;
}

static double* modes_of(const siac_dg_array* array, const int64_t box[3], int64_t component) {
  const int64_t tuple = siac_ranges_offset(array->held, box[0], box[1], box[2]);
  return (double*)siac_tuple_at(&array->values, tuple) +
         component * (array->values.width / array->components);
}

static int is_among(const siac_range boxes[3], const int64_t box[3]) {
  return siac_range_holds(boxes[0], box[0]) && siac_range_holds(boxes[1], box[1]) &&
         siac_range_holds(boxes[2], box[2]);
}

static void add_range(const box_limiting* job, int64_t element, const int64_t box[3]) {
  for (int c = 0; c < job->array->components; ++c) {
    const double* numbers = siac_polynomial_of(&job->array->polynomials, element, c);
    siac_bounds* range = &summary_of(job, box, c)->range;
    *range = siac_bounds_union(*range, (siac_bounds){numbers[SIAC_LEAST], numbers[SIAC_GREATEST]});
  }
}

static void add_variance(const box_limiting* job, int64_t element, const int64_t box[3]) {
  const siac_grid* grid = &job->data->grid;
  const siac_elements* elements = &job->data->mesh->elements;
  const siac_polynomials* data = &job->array->polynomials;
  const siac_element_map map = siac_element_map_of(elements, element);
  siac_jacobian at;
  siac_element_jacobian(&map, map.cell->centre, &at);
  double part = fabs(at.measure) * map.cell->volume;
  for (int axis = 0; axis < 3 && axis < grid->dimension; ++axis) {
    part /= siac_grid_edge(grid, axis, box[axis] + 1) - siac_grid_edge(grid, axis, box[axis]);
  }
  for (int c = 0; c < data->components; ++c) {
    box_summary* summary = summary_of(job, box, c);
    const double* modes = siac_polynomial_of(data, element, c) + SIAC_FIRST_MODE;
    const double unit = 1 / (summary->range.highest - summary->range.lowest);
    for (int mode = 0; mode < data->count[elements->type_of[element]]; ++mode) {
      const double term = (modes[mode] - (mode == 0 ? *modes_of(job->array, box, c) : 0)) * unit;
      summary->variance += part * term * term;
    }
  }
}

static void for_each_simplex(const box_limiting* job, const siac_range boxes[3],
                             void (*add)(const box_limiting*, int64_t, const int64_t[3])) {
  const siac_elements* elements = &job->data->mesh->elements;
  for (int64_t element = 0; element < elements->count; ++element) {
    const siac_element_map map = siac_element_map_of(elements, element);
    int64_t box[3];
    siac_box_of_element(&job->data->grid, &map, box);
    if (is_among(boxes, box)) {
      add(job, element, box);
    }
  }
}

/* The rms of the data less their projection. */
static double miss_of(const box_limiting* job, const box_summary* summary, const double* modes) {
  const double range = summary->range.highest - summary->range.lowest;
  double square = summary->variance;
  for (int k = 0, mode = 0; k < job->modes[2]; ++k) {
    for (int j = 0; j < job->modes[1]; ++j) {
      for (int i = 0; i < job->modes[0]; ++i, ++mode) {
        const double term = mode > 0 ? modes[mode] / range : 0;
        square -= term * term / ((2 * i + 1) * (2 * j + 1) * (2 * k + 1));
      }
    }
  }
  return square > 0 ? range * sqrt(square) : 0;
}

/* Of a tensor of modes along the axes up to the given one. */
static siac_bounds extremes_of(const box_limiting* job, int axis, const double* modes) {
  const int count = (axis > 0 ? job->modes[0] : 1) * (axis > 1 ? job->modes[1] : 1);
  siac_bounds found = siac_no_bounds();
  for (int point = 0; point < job->points[axis]; ++point) {
    double rest[SIAC_MAX_MODES * SIAC_MAX_MODES];
    memset(rest, 0, (size_t)count * sizeof *rest);
    for (int at = 0; at < count * job->modes[axis]; ++at) {
      rest[at % count] += job->legendre[point][at / count] * modes[at];
    }
    found = siac_bounds_union(found, axis > 0 ? extremes_of(job, axis - 1, rest)
                                              : (siac_bounds){rest[0], rest[0]});
  }
  return found;
}

/* The factor for all the modes of a box but its mean. */
static double scale_for(const box_limiting* job, const int64_t box[3], int component) {
  const double* modes = modes_of(job->array, box, component);
  const double miss = miss_of(job, summary_of(job, box, component), modes);
  siac_bounds nearby = summary_of(job, box, component)->range;
  for (int at = 0; at < 27 && miss > SMOOTH_MISS * (nearby.highest - nearby.lowest); ++at) {
    const int64_t other[3] = {box[0] + at % 3 - 1, box[1] + at / 3 % 3 - 1, box[2] + at / 9 - 1};
    if (is_among(job->around, other)) {
      nearby = siac_bounds_union(nearby, summary_of(job, other, component)->range);
    }
  }
  const double noise = 4 * job->array->rounding * fabs(modes[0]);
  const double allowed = SMOOTH_MISS * (nearby.highest - nearby.lowest) + noise;
  if (!(miss > allowed)) {
    return 1;
  }
  const siac_bounds reach = extremes_of(job, 2, modes);
  const double below =
      reach.lowest < nearby.lowest ? (modes[0] - nearby.lowest) / (modes[0] - reach.lowest) : 1;
  const double above =
      reach.highest > nearby.highest ? (nearby.highest - modes[0]) / (reach.highest - modes[0]) : 1;
  return 1 - (1 - siac_fade(miss, allowed)) * (1 - fmax(fmin(below, above), 0));
}

static siac_status summarise(const siac_request* request, box_limiting* job) {
  const siac_dg_data* data = request->data;
  const int degree = request->array->element.degree[0];
  for (int axis = 0; axis < 3; ++axis) {
    const int present = axis < data->grid.dimension;
    job->modes[axis] = present ? degree + 1 : 1;
    job->points[axis] = present ? 4 * degree + 1 : 1;
    job->around[axis] =
        siac_range_intersection((siac_range){data->own[axis].first - 1, data->own[axis].end + 1},
                                (siac_range){0, present ? data->grid.elements[axis] : 1});
  }
  for (int point = 0; point <= 4 * degree; ++point) {
    siac_wide values[SIAC_MAX_MODES];
    siac_legendre(degree, 0, point / (2.0L * degree) - 1, values);
    for (int mode = 0; mode <= degree; ++mode) {
      job->legendre[point][mode] = (double)values[mode];
    }
  }
  const int64_t count = siac_ranges_volume(job->around) * job->array->components;
  SIAC_SCRATCH(request->call, job->summaries, count);
  for (int64_t i = 0; i < count; ++i) {
    job->summaries[i].range = siac_no_bounds();
  }
  for_each_simplex(job, job->around, add_range);
  for_each_simplex(job, data->own, add_variance);
  return SIAC_OK;
}

/* Sets the i-th of the rank's own boxes. */
static void own_box(const siac_range own[3], int64_t i, int64_t box[3]) {
  for (int axis = 0; axis < 3; i /= siac_range_length(own[axis++])) {
    box[axis] = own[axis].first + i % siac_range_length(own[axis]);
  }
}

/* Gives the array a copy with scales[box][component] applied. It holds the own boxes alone. */
static siac_status scale_copy(const siac_request* request, const double* scales) {
  siac_dg_array* array = request->array;
  siac_scope* memory = &request->data->memory;
  const int64_t boxes = siac_ranges_volume(request->data->own);
  const int modes = array->values.width / array->components;
  siac_dg_array* copy = siac_scope_copy(memory, array, 1, sizeof *array);
  double* values = siac_scope_allocate(memory, boxes * array->values.width, sizeof *values);
  if (!copy || !values) {
    return SIAC_FAIL_MEMORY(request->call->error, "the projection on the boxes");
  }
  siac_ranges_copy(copy->held, request->data->own);
  copy->values.data = values;
  copy->values.count = boxes;
  for (int64_t i = 0; i < boxes * array->components; ++i) {
    int64_t box[3];
    own_box(request->data->own, i / array->components, box);
    const double* given = modes_of(array, box, i % array->components);
    for (int mode = 0; mode < modes; ++mode) {
      *values++ = given[mode] * (mode > 0 ? scales[i] : 1);
    }
  }
  array->limited = copy;
  return SIAC_OK;
}

static siac_status limit(const siac_request* request) {
  siac_dg_array* array = request->array;
  const int64_t count = siac_ranges_volume(request->data->own) * array->components;
  box_limiting job = {.data = request->data, .array = array};
  double* scales = NULL;
  int any = 0;
  SIAC_SCRATCH(request->call, scales, count);
  SIAC_TRY(count > 0 ? summarise(request, &job) : SIAC_OK);
  for (int64_t i = 0; i < count; ++i) {
    int64_t box[3];
    own_box(request->data->own, i / array->components, box);
    scales[i] = scale_for(&job, box, (int)(i % array->components));
    any |= scales[i] < 1;
  }
  SIAC_TRY(siac_reduce_any(request->call, &any));
  if (!any) {
    array->limited = array;
  }
  return any ? scale_copy(request, scales) : SIAC_OK;
}

siac_status siac_request_on_boxes(const siac_request* request, siac_request* on_boxes) {
  *on_boxes = *request;
  if (request->options.method == SIAC_METHOD_ADAPTIVE && request->array->element.degree[0] > 0) {
    int lacking = !request->array->limited;
    SIAC_TRY(siac_reduce_any(request->call, &lacking));
    SIAC_TRY(lacking ? limit(request) : SIAC_OK);
    on_boxes->array = request->array->limited;
  }
  return SIAC_OK;
}

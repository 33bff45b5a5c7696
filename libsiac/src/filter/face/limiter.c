#include "filter/face/limiter.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"
#include "filter/bounds.h"
#include "filter/face/mesh/corners.h"

enum { WEIGHT_OF_A_VERTEX = 128 };
/* A result is sure if its doubt is below this fraction of its change. That holds on most solves
 * that gain a factor of 3, and on few with a shock or with noise. */
static const double SURE_DOUBT = 0.5;

typedef struct vertex_judging {
  const siac_face_input* input;
  siac_face_field* field;
} vertex_judging;

/* Over the elements at a vertex. */
typedef struct vertex_survey {
  siac_bounds range;
  siac_element_figures mean;
  double noise;
} vertex_survey;

static vertex_survey survey_vertex(const vertex_judging* job, int64_t vertex, int component) {
  const siac_lists* support = &job->field->mesh->mesh->hats.support;
  const double count = (double)siac_lists_length(support, vertex);
  vertex_survey survey = {.range = siac_no_bounds()};
  SIAC_FOR_EACH(element, *support, vertex) {
    const double* data = siac_polynomial_of(job->input->data, *element, component);
    if (job->field->slots[*element] >= 0 && isfinite(data[SIAC_FIRST_MODE])) {
      const siac_element_figures* own = siac_face_figures(job->field, *element) + component;
      survey.range =
          siac_bounds_union(survey.range, (siac_bounds){data[SIAC_LEAST], data[SIAC_GREATEST]});
      survey.mean.change += own->change / count;
      survey.mean.doubt += own->doubt / count;
      survey.mean.roughness = fmax(survey.mean.roughness, own->roughness);
    }
  }
  if (survey.range.lowest > survey.range.highest) {
    survey.range = (siac_bounds){0, 0};
  }
  survey.noise =
      siac_face_noise(job->input) * fmax(fabs(survey.range.lowest), fabs(survey.range.highest));
  return survey;
}

static void set_limits(const vertex_survey* survey, double* limits) {
  const double range = survey->range.highest - survey->range.lowest;
  limits[SIAC_NEARBY_LEAST] = survey->range.lowest;
  limits[SIAC_NEARBY_GREATEST] = survey->range.highest;
  limits[SIAC_OVERSHOOT_MARGIN] = SIAC_OVERSHOOT * range + survey->noise;
  limits[SIAC_LIMITER_FIRMNESS] = survey->mean.roughness;
}

static int64_t judge_vertices(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const vertex_judging* job = context;
  const siac_face_field* field = job->field;
  const int vector = siac_may_be_vector(field->components);
  for (int64_t vertex = first; vertex < end; ++vertex) {
    double doubt = 0;
    double allowed = 0;
    double sureness = 1;
    for (int c = 0; c < field->components; ++c) {
      const vertex_survey survey = survey_vertex(job, vertex, c);
      const double own_allowed = SURE_DOUBT * survey.mean.change + 4 * survey.noise;
      set_limits(&survey, field->limits + (vertex * field->components + c) * SIAC_LIMITER_NUMBERS);
      doubt = vector ? hypot(doubt, survey.mean.doubt) : survey.mean.doubt;
      allowed = vector ? hypot(allowed, own_allowed) : own_allowed;
      sureness = fmin(vector ? 1 : sureness, siac_fade(doubt, allowed));
    }
    field->sureness[vertex] = sureness;
  }
  return -1;
}

siac_status siac_judge_vertices(const siac_face_input* input, const siac_execution* execution,
                                siac_face_field* field, siac_error* error) {
  const int64_t count = field->mesh->mesh->vertices.count;
  vertex_judging job = {input, field};
  field->limits = siac_allocate_aligned(siac_product(count, field->components),
                                        SIAC_LIMITER_NUMBERS * sizeof *field->limits);
  field->sureness = siac_allocate_aligned(count, sizeof *field->sureness);
  return field->limits && field->sureness
             ? siac_scan(execution, count, (int64_t)WEIGHT_OF_A_VERTEX * field->components,
                         judge_vertices, &job, NULL, error)
             : SIAC_FAIL_MEMORY(error, "the filtered field");
}

double siac_vertex_roughness(const siac_face_field* field, int64_t vertex) {
  double roughness = 0;
  for (int64_t i = vertex * field->components; i < (vertex + 1) * field->components; ++i) {
    roughness = fmax(roughness, field->limits[i * SIAC_LIMITER_NUMBERS + SIAC_LIMITER_FIRMNESS]);
  }
  return roughness;
}

/* An excess e over the range becomes e m / sqrt(e^2 + m^2), which stays below the margin m, and
 * sets in with two continuous derivatives. `u` and each of the `limits` are [entry], `stride`
 * apart. */
static void bend(const siac_tensor_target* target, double* u, const double* limits) {
  const int64_t stride = target->entry_stride;
  const int64_t number_stride = siac_jet_entries(target->order > 0) * stride;
  const double* firmness = limits + SIAC_LIMITER_FIRMNESS * number_stride;
  const double* margin = limits + SIAC_OVERSHOOT_MARGIN * number_stride;
  const int above = *u > limits[SIAC_NEARBY_GREATEST * number_stride];
  const double* end = limits + (above ? SIAC_NEARBY_GREATEST : SIAC_NEARBY_LEAST) * number_stride;
  if (!above && !(*u < *end)) {
    return;
  }
  const double excess = *u - *end;
  const double root = hypot(excess, *margin);
  const double cosine = *margin / root;
  const double sine = excess / root;
  const double cut = excess * (1 - cosine);
  const double cut_slope = 1 - cosine * cosine * cosine;
  *u -= *firmness * cut;
  for (int64_t i = stride; target->order > 0 && i <= target->dimension * stride; i += stride) {
    u[i] -= firmness[i] * cut +
            *firmness * (cut_slope * (u[i] - end[i]) - sine * sine * sine * margin[i]);
  }
  for (int entry = 4; target->order > 1 && entry < siac_second_entry(0, target->dimension);
       ++entry) {
    u[entry * stride] *= 1 - *firmness * cut_slope;
  }
}

void siac_limit_results(const siac_face_field* field, int64_t element, int component,
                        const siac_tensor_target* target, double* room) {
  const siac_unstructured* mesh = field->mesh->mesh;
  const int dimension = target->dimension;
  const double* limits = field->limits + (int64_t)component * SIAC_LIMITER_NUMBERS;
  const int64_t stride = (int64_t)field->components * SIAC_LIMITER_NUMBERS;
  int firm = 0;
  SIAC_FOR_EACH(vertex, mesh->hats.of_element, element) {
    firm |= limits[*vertex * stride + SIAC_LIMITER_FIRMNESS] > 0;
  }
  if (!firm) {
    return;
  }
  siac_tensor_target of_limits = *target;
  of_limits.order = target->order > 0;
  for (int number = 0; number < SIAC_LIMITER_NUMBERS; ++number) {
    double corners[SIAC_MAX_CORNERS];
    siac_corner_values(mesh, element, limits + number, stride, corners);
    siac_corners_to_modes(dimension, corners);
    of_limits.results = room + number * siac_jet_entries(of_limits.order) * target->entry_stride;
    siac_tensor_apply(field->kit,
                      &(siac_tensor){{2, dimension > 1 ? 2 : 1, dimension > 2 ? 2 : 1}, corners},
                      &of_limits);
  }
  for (int64_t point = 0; point < target->entry_stride; ++point) {
    bend(target, target->results + point, room + point);
  }
}

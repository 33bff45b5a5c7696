#include "filter/patch/sum.h"

#include "mesh/vectors.h"

/* Some points of one element. */
typedef struct point_run {
  siac_blend_sums into;
  const siac_location* at;
  int count;
  int order;
  siac_lanes x[3];
  siac_lanes hats[SIAC_MAX_CORNERS];
  int is_rough;
  siac_lanes (*slopes)[3]; /* the hats' gradients, if it is rough */
  siac_overlap* overlaps;
  unsigned overlapped; /* a bit for each point whose overlaps are summed */
} point_run;

static void clear(siac_derivatives* sums, int order) {
  for (int entry = 0; entry < siac_derivative_count(order); ++entry) {
    sums->entries[entry] = (siac_lanes){{0}};
  }
}

static const siac_overlap* overlap_at(point_run* job, int lane, siac_derivatives* sums) {
  if (!(job->overlapped >> lane & 1)) {
    const double x[3] = {job->x[0].at[lane], job->x[1].at[lane], job->x[2].at[lane]};
    job->overlaps[lane] =
        siac_average_overlaps(job->into.field, job->at + lane, x, job->order, lane, sums);
    job->overlapped |= 1U << lane;
  }
  return job->overlaps + lane;
}

static void add_fits(const point_run* job, int64_t vertex, int component, double weight,
                     const siac_lanes* weights, siac_derivatives* sums) {
  const siac_patch_field* field = job->into.field;
  const siac_vertex_fits* fits = field->fits + vertex;
  const int64_t index = vertex * field->data.components + component;
  for (siac_fit_kind kind = 0; kind < SIAC_FIT_KINDS; ++kind) {
    const siac_polynomial fit = {field->mesh->elements.dimension, fits->degrees[kind],
                                 fits->frames + kind,
                                 field->coefficients[kind] + index * field->strides[kind],
                                 weight * field->blends[index].weights[kind]};
    if (fit.weight > 0) {
      field->loops->add_polynomial(&fit, job->x, job->count, job->order, weights, sums);
    }
  }
}

/* Adds the `rest` of a vertex's blend to its fits at one point, and cuts the sum off. */
static void complete_blend(point_run* job, int lane, int component, double rest, siac_bounds bounds,
                           siac_derivatives* sums) {
  siac_derivatives* unfiltered = job->into.unfiltered;
  const int entries = siac_derivative_count(job->order);
  if (rest > 0) {
    overlap_at(job, lane, unfiltered);
    for (int entry = 0; entry < entries; ++entry) {
      sums->entries[entry].at[lane] += rest * unfiltered[component].entries[entry].at[lane];
    }
  }
  const double bounded = siac_bounds_clamp(bounds, sums->value.at[lane]);
  if (bounded < sums->value.at[lane] || bounded > sums->value.at[lane]) {
    for (int entry = 0; entry < entries; ++entry) {
      sums->entries[entry].at[lane] = entry == 0 ? bounded : 0;
    }
  }
}

/* The greatest roughness among the vertices whose hats reach an element. */
static double roughness_in(const siac_patch_field* field, int64_t element, int component) {
  double most = 0;
  SIAC_FOR_EACH(vertex, field->mesh->hats.of_element, element) {
    const double own =
        field->blends[(int64_t)*vertex * field->data.components + component].roughness;
    most = own > most ? own : most;
  }
  return most;
}

int siac_is_rough(const siac_patch_field* field, int64_t element) {
  int rough = 0;
  for (int c = 0; !rough && c < field->data.components; ++c) {
    rough = roughness_in(field, element, c) > 0;
  }
  return rough;
}

/* The vertex's hat is `weight` times a corner's. */
static void add_vertex(point_run* job, int64_t vertex, double weight, int corner) {
  static const siac_lanes ones = {{1, 1, 1, 1, 1, 1, 1, 1}};
  const siac_patch_field* field = job->into.field;
  const siac_lanes* hats = job->hats + corner;
  for (int c = 0; c < field->data.components; ++c) {
    const siac_vertex_blend* blend = field->blends + vertex * field->data.components + c;
    const double rest = 1 - blend->weights[SIAC_WIDE_FIT] - blend->weights[SIAC_NARROW_FIT];
    const double roughness = job->is_rough ? roughness_in(field, job->at->element, c) : 0;
    siac_derivatives* results = job->into.results + c;
    if (!(rest > 0) && blend->bounds.lowest > blend->bounds.highest && roughness == 0) {
      add_fits(job, vertex, c, weight, hats, results);
      continue;
    }
    siac_derivatives own;
    clear(&own, job->order);
    add_fits(job, vertex, c, 1, &ones, &own);
    for (int lane = 0; lane < job->count; ++lane) {
      if (hats->at[lane] == 0 && roughness == 0) {
        continue;
      }
      complete_blend(job, lane, c, rest, blend->bounds, &own);
      for (int entry = 0; hats->at[lane] != 0 && entry < siac_derivative_count(job->order);
           ++entry) {
        results->entries[entry].at[lane] += weight * hats->at[lane] * own.entries[entry].at[lane];
      }
      for (int i = 0; roughness > 0 && i < 3; ++i) {
        results->gradient[i].at[lane] +=
            roughness * weight * job->slopes[corner][i].at[lane] * own.value.at[lane];
      }
    }
  }
}

/* A fit's gradient lies in its vertex's tangent plane, and the result's must lie in the point's. */
static void project_gradients(point_run* job, int lane) {
  const siac_overlap* overlap = overlap_at(job, lane, NULL);
  for (int c = 0; c < job->into.field->data.components; ++c) {
    siac_lanes* gradient = job->into.results[c].gradient;
    const double whole[3] = {gradient[0].at[lane], gradient[1].at[lane], gradient[2].at[lane]};
    for (int i = 0; i < 3; ++i) {
      gradient[i].at[lane] = siac_dot(overlap->projector[i], whole) / overlap->total;
    }
  }
}

static void place_points(point_run* job) {
  const siac_element_map map =
      siac_element_map_of(&job->into.field->mesh->elements, job->at->element);
  for (int lane = 0; lane < job->count; ++lane) {
    double own[SIAC_MAX_CORNERS];
    double x[3];
    siac_element_place(&map, job->at[lane].xi, own, x);
    for (int c = 0; c < map.cell->corners; ++c) {
      job->hats[c].at[lane] = fabs(own[c]) > 1e-15 ? own[c] : 0;
    }
    for (int i = 0; i < 3; ++i) {
      job->x[i].at[lane] = x[i];
    }
  }
}

static void find_slopes(point_run* job) {
  const siac_element_map map =
      siac_element_map_of(&job->into.field->mesh->elements, job->at->element);
  for (int lane = 0; lane < job->count; ++lane) {
    double hats[SIAC_MAX_CORNERS];
    double along[SIAC_MAX_CORNERS][3];
    siac_jacobian at;
    siac_reference_hats(map.cell, job->at[lane].xi, hats, along);
    siac_element_jacobian(&map, job->at[lane].xi, &at);
    for (int c = 0; c < map.cell->corners; ++c) {
      for (int i = 0; i < 3; ++i) {
        job->slopes[c][i].at[lane] =
            along[c][0] * at.dual[0][i] + along[c][1] * at.dual[1][i] + along[c][2] * at.dual[2][i];
      }
    }
  }
}

void siac_sum_blends(const siac_blend_sums* sums, const siac_location* at, int count, int order,
                     int is_rough) {
  const siac_patch_field* field = sums->field;
  const siac_unstructured* mesh = field->mesh;
  for (int c = 0; c < field->data.components; ++c) {
    clear(sums->results + c, order);
  }
  if (!field->fits) {
    for (int lane = 0; lane < count; ++lane) {
      siac_add_element_data(field, at + lane, order, 1, NULL, lane, sums->results);
    }
    return;
  }
  siac_lanes slopes[SIAC_MAX_CORNERS][3];
  siac_overlap overlaps[SIAC_PATCH_LANES];
  point_run job = {.into = *sums,
                   .overlaps = overlaps,
                   .at = at,
                   .count = count,
                   .order = order,
                   .is_rough = is_rough,
                   .slopes = slopes};
  place_points(&job);
  if (is_rough) {
    find_slopes(&job);
  }
  int c = 0;
  SIAC_FOR_EACH(corner, mesh->vertices.corners, at->element) {
    int reaches = is_rough;
    for (int lane = 0; lane < count; ++lane) {
      reaches |= job.hats[c].at[lane] != 0;
    }
    SIAC_FOR_EACH(parent, mesh->hats.parents, *corner) {
      const double weight = mesh->hats.weights[parent - mesh->hats.parents.items];
      if (reaches && weight != 0) {
        add_vertex(&job, *parent, weight, c);
      }
    }
    ++c;
  }
  for (int lane = 0; mesh->bent && order > 0 && lane < count; ++lane) {
    project_gradients(&job, lane);
  }
}

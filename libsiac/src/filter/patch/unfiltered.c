#include "filter/patch/unfiltered.h"

#include "mesh/collapsed.h"
#include "mesh/vectors.h"

/* The layer's half width in elements, times (k + 1)^2. A polynomial grows little this far outside
 * its element. */
static const double LAYER = 0.5;

void siac_add_element_data(const siac_patch_field* field, const siac_location* at, int order,
                           double weight, const double* slope, int lane, siac_derivatives* sums) {
  const siac_elements* elements = &field->mesh->elements;
  const int type = elements->type_of[at->element];
  double values[SIAC_MAX_ELEMENT_NODES];
  double slopes[SIAC_MAX_ELEMENT_NODES][3];
  siac_modes_at(&elements->types[type].nodes.modes, field->data.count[type], at->xi, values,
                order > 0 ? slopes : NULL);
  siac_jacobian jacobian = {0};
  if (order > 0) {
    const siac_element_map map = siac_element_map_of(elements, at->element);
    siac_element_jacobian(&map, at->xi, &jacobian);
  }
  for (int c = 0; c < field->data.components; ++c) {
    const double* modes = siac_polynomial_of(&field->data, at->element, c) + SIAC_FIRST_MODE;
    double value = 0;
    double along[3] = {0, 0, 0};
    for (int mode = field->data.count[type] - 1; mode >= 0; --mode) {
      value += modes[mode] * values[mode];
      if (order > 0) {
        siac_add_scaled(along, modes[mode], slopes[mode]);
      }
    }
    double gradient[3] = {0, 0, 0};
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(gradient, along[axis], jacobian.dual[axis]);
    }
    sums[c].value.at[lane] += weight * value;
    for (int i = 0; order > 0 && i < 3; ++i) {
      sums[c].gradient[i].at[lane] += weight * gradient[i] + (slope ? slope[i] * value : 0);
    }
  }
}

typedef struct overlap_search {
  const siac_patch_field* field;
  const double* x;
  int64_t holder; /* the element that the point was found in, within its tolerance */
  int order;
  int lane;
  siac_derivatives* sums;
  double reach;
  siac_overlap found;
} overlap_search;

typedef struct layer_weight {
  double value;
  double slope[3];
} layer_weight;

/* Multiplies by a cubic that rises from 0 at t = -1 to 1 at t = 1. */
static void multiply_by_rise(layer_weight* weight, double t, double scale, const double along[3]) {
  t = fmax(t, -1);
  const double rise = 0.5 + t * (0.75 - 0.25 * t * t);
  for (int i = 0; i < 3; ++i) {
    weight->slope[i] =
        weight->slope[i] * rise + weight->value * 0.75 * (1 - t * t) * scale * along[i];
  }
  weight->value *= rise;
}

/* `off` is how far the point is off the element's curve or surface, in elements. */
static layer_weight weight_of(const overlap_search* job, const siac_element_map* map,
                              const siac_location* near, const siac_jacobian* at, double off) {
  layer_weight weight = {1, {0, 0, 0}};
  double depths[SIAC_MAX_FACES] = {0};
  double along[3] = {0, 0, 0};
  siac_reference_depths(map->cell, near->xi, depths);
  for (int face = 0; face < map->cell->faces; ++face) {
    if (depths[face] >= job->reach) {
      continue;
    }
    if (near->element == job->holder) {
      depths[face] = fmax(depths[face], -job->reach / 2);
    } else if (depths[face] < SIAC_ON_A_SIDE &&
               siac_is_face_collapsed(&job->field->mesh->vertices, near->element, map->cell,
                                      face)) {
      return (layer_weight){0}; /* there the map is singular, and beyond it inside out */
    }
    if (job->order > 0) {
      siac_depth_gradient(map->cell, face, at, along);
    }
    multiply_by_rise(&weight, depths[face] / job->reach, 1 / job->reach, along);
  }
  if (off > SIAC_ON_A_SIDE) {
    siac_subtract(job->x, map->corners[0], along);
    siac_subtract(along, at->offset, along);
    multiply_by_rise(&weight, 1 - 2 * off / job->reach,
                     -2 * off / (job->reach * siac_dot(along, along)), along);
  }
  return weight;
}

static int add_overlap(void* context, const siac_location* near, double depth) {
  overlap_search* job = context;
  const siac_unstructured* mesh = job->field->mesh;
  const siac_element_map map = siac_element_map_of(&mesh->elements, near->element);
  siac_jacobian at = {0};
  if (job->order > 0 || mesh->bent) {
    siac_element_jacobian(&map, near->xi, &at);
  }
  const double off = mesh->bent ? fmin(siac_reference_depth(map.cell, near->xi), 0) - depth : 0;
  const layer_weight weight = weight_of(job, &map, near, &at, off);
  if (!(weight.value > 0)) {
    return 0;
  }
  job->found.total += weight.value;
  siac_add_scaled(job->found.slope, 1, weight.slope);
  if (job->sums) {
    siac_add_element_data(job->field, near, job->order, weight.value, weight.slope, job->lane,
                          job->sums);
  }
  for (int entry = 0; mesh->bent && entry < 3 * map.cell->dimension; ++entry) {
    siac_add_scaled(job->found.projector[entry % 3],
                    weight.value * at.tangent[entry / 3][entry % 3], at.dual[entry / 3]);
  }
  return 0;
}

siac_overlap siac_average_overlaps(const siac_patch_field* field, const siac_location* at,
                                   const double x[3], int order, int lane,
                                   siac_derivatives* means) {
  int degree = 1;
  for (int type = 0; type < field->mesh->elements.type_count; ++type) {
    degree = field->data.degree[type] > degree ? field->data.degree[type] : degree;
  }
  for (int c = 0; means && c < field->data.components; ++c) {
    for (int entry = 0; entry < siac_derivative_count(order); ++entry) {
      means[c].entries[entry].at[lane] = 0;
    }
  }
  overlap_search job = {.field = field,
                        .x = x,
                        .holder = at->element,
                        .order = order,
                        .lane = lane,
                        .sums = means,
                        .reach = LAYER / ((degree + 1) * (degree + 1))};
  add_overlap(&job, at, 0);
  /* Round a crease, a point can be both beside an element and off it. */
  siac_visit_neighbours(field->mesh, at->element, x, job.reach * (field->mesh->bent ? 2 : 1),
                        add_overlap, &job);
  for (int c = 0; means && c < field->data.components; ++c) {
    const double mean = means[c].value.at[lane] /= job.found.total;
    for (int i = 0; order > 0 && i < 3; ++i) {
      double* gradient = means[c].gradient[i].at + lane;
      *gradient = (*gradient - mean * job.found.slope[i]) / job.found.total;
    }
  }
  return job.found;
}

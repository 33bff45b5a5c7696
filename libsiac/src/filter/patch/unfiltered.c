#include "filter/patch/unfiltered.h"

#include "mesh/vectors.h"

/* For the Hessian of an element's own polynomial, a central difference of its gradient. */
static const double DIFFERENCE_STEP = 0x1p-17;

/* Adds the values and gradients, each times its weight, and returns the map there. */
static siac_jacobian add_gradients(const siac_patch_field* field, int64_t element,
                                   const double xi[3], int order, double weight,
                                   const double* hessian_weights, int lane,
                                   siac_derivatives* sums) {
  const siac_elements* elements = &field->mesh->elements;
  const int type = elements->type_of[element];
  double values[SIAC_MAX_ELEMENT_NODES];
  double slopes[SIAC_MAX_ELEMENT_NODES][3];
  siac_modes_at(&elements->types[type].nodes.modes, field->data.count[type], xi, values,
                order > 0 ? slopes : NULL);
  siac_jacobian at = {0};
  if (order > 0) {
    const siac_element_map map = siac_element_map_of(elements, element);
    siac_element_jacobian(&map, xi, &at);
  }
  for (int c = 0; c < field->data.components; ++c) {
    const double* modes = siac_polynomial_of(&field->data, element, c) + SIAC_FIRST_MODE;
    double value = 0;
    double slope[3] = {0, 0, 0};
    for (int mode = field->data.count[type] - 1; mode >= 0; --mode) {
      value += modes[mode] * values[mode];
      if (order > 0) {
        siac_add_scaled(slope, modes[mode], slopes[mode]);
      }
    }
    double gradient[3] = {0, 0, 0};
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(gradient, slope[axis], at.dual[axis]);
    }
    sums[c].value.at[lane] += weight * value;
    for (int i = 0; order > 0 && i < 3; ++i) {
      sums[c].gradient[i].at[lane] += weight * gradient[i];
      for (int j = 0; hessian_weights && j < 3; ++j) {
        sums[c].hessian[i][j].at[lane] +=
            hessian_weights[i] * gradient[j] + gradient[i] * hessian_weights[j];
      }
    }
  }
  return at;
}

void siac_add_element_data(const siac_patch_field* field, const siac_location* at, int order,
                           double weight, int lane, siac_derivatives* sums) {
  const siac_jacobian map =
      add_gradients(field, at->element, at->xi, order, weight, NULL, lane, sums);
  for (int side = 0; order > 1 && side < 2 * field->mesh->elements.dimension; ++side) {
    const double step = side % 2 ? DIFFERENCE_STEP : -DIFFERENCE_STEP;
    double xi[3] = {at->xi[0], at->xi[1], at->xi[2]};
    double weights[3] = {0, 0, 0};
    xi[side / 2] += step;
    siac_add_scaled(weights, weight / (4 * step), map.dual[side / 2]);
    add_gradients(field, at->element, xi, 1, 0, weights, lane, sums);
  }
}

typedef struct overlap_search {
  const siac_patch_field* field;
  int order;
  int lane;
  siac_derivatives* sums;
  double reach;
  siac_overlap found;
} overlap_search;

static int add_overlap(void* context, const siac_location* near, double depth) {
  overlap_search* job = context;
  const siac_patch_field* field = job->field;
  const double weight = (1 + depth / job->reach) * (1 + depth / job->reach);
  job->found.total += weight;
  if (job->sums && weight > 0) {
    siac_add_element_data(field, near, job->order, weight, job->lane, job->sums);
  }
  if (field->mesh->bent && job->order > 0) {
    const siac_element_map map = siac_element_map_of(&field->mesh->elements, near->element);
    siac_jacobian at;
    siac_element_jacobian(&map, near->xi, &at);
    for (int entry = 0; entry < 3 * map.cell->dimension; ++entry) {
      siac_add_scaled(job->found.projector[entry % 3], weight * at.tangent[entry / 3][entry % 3],
                      at.dual[entry / 3]);
    }
  }
  return 0;
}

siac_overlap siac_sum_overlaps(const siac_patch_field* field, const siac_location* at,
                               const double x[3], int order, int lane, siac_derivatives* sums) {
  int degree = 1;
  for (int type = 0; type < field->mesh->elements.type_count; ++type) {
    degree = field->data.degree[type] > degree ? field->data.degree[type] : degree;
  }
  for (int c = 0; sums && c < field->data.components; ++c) {
    for (int entry = 0; entry < siac_derivative_count(order); ++entry) {
      sums[c].entries[entry].at[lane] = 0;
    }
  }
  /* A polynomial grows little this far outside its element. */
  overlap_search job = {field, order, lane, sums, 0.4 / ((degree + 1) * (degree + 1)), {0, {{0}}}};
  add_overlap(&job, at, 0);
  siac_visit_neighbours(field->mesh, at->element, x, job.reach, add_overlap, &job);
  return job.found;
}

#include "filter/patch/evaluator.h"

#include "mesh/vectors.h"

/* For the Hessian of an element's own polynomial, a central difference of its gradient. */
static const double DIFFERENCE_STEP = 0x1p-17;

/* Adds the values and gradients, each times its weight, and returns the map there. */
static siac_jacobian add_gradients(const siac_patch_field* field, int64_t element,
                                   const double xi[3], int order, double weight,
                                   const double* hessian_weights, siac_derivatives* sums) {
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
    siac_derivatives own = {0};
    double slope[3] = {0, 0, 0};
    for (int mode = field->data.count[type] - 1; mode >= 0; --mode) {
      own.value += modes[mode] * values[mode];
      if (order > 0) {
        siac_add_scaled(slope, modes[mode], slopes[mode]);
      }
    }
    for (int axis = 0; axis < 3; ++axis) {
      siac_add_scaled(own.gradient, slope[axis], at.dual[axis]);
    }
    siac_derivatives_add(&own, 1, weight, sums + c);
    for (int i = 0; hessian_weights && i < 3; ++i) {
      siac_add_scaled(sums[c].hessian[i], hessian_weights[i], own.gradient);
      siac_add_scaled(sums[c].hessian[i], own.gradient[i], hessian_weights);
    }
  }
  return at;
}

void siac_add_element_data(const siac_patch_field* field, const siac_location* at, int order,
                           double weight, siac_derivatives* sums) {
  const siac_jacobian map = add_gradients(field, at->element, at->xi, order, weight, NULL, sums);
  for (int side = 0; order > 1 && side < 2 * field->mesh->elements.dimension; ++side) {
    const double step = side % 2 ? DIFFERENCE_STEP : -DIFFERENCE_STEP;
    double xi[3] = {at->xi[0], at->xi[1], at->xi[2]};
    double weights[3] = {0, 0, 0};
    xi[side / 2] += step;
    siac_add_scaled(weights, weight / (4 * step), map.dual[side / 2]);
    add_gradients(field, at->element, xi, 1, 0, weights, sums);
  }
}

/* Each element reaches a little beyond its sides, with a weight that falls to 0. The weighted mean
 * is continuous, and differs from the data in a thin layer alone. */
typedef struct overlap {
  siac_patch_evaluator* evaluator;
  int order;
  int of_data; /* or else only of the tangent planes */
  double reach;
  double total;
  double projector[3][3];
} overlap;

static int add_overlap(void* context, const siac_location* near, double depth) {
  overlap* job = context;
  const siac_patch_field* field = job->evaluator->field;
  const double weight = (1 + depth / job->reach) * (1 + depth / job->reach);
  job->total += weight;
  if (job->of_data && weight > 0) {
    siac_add_element_data(field, near, job->order, weight, job->evaluator->unfiltered);
  }
  if (field->mesh->bent && job->order > 0) {
    const siac_element_map map = siac_element_map_of(&field->mesh->elements, near->element);
    siac_jacobian at;
    siac_element_jacobian(&map, near->xi, &at);
    for (int entry = 0; entry < 3 * map.cell->dimension; ++entry) {
      siac_add_scaled(job->projector[entry % 3], weight * at.tangent[entry / 3][entry % 3],
                      at.dual[entry / 3]);
    }
  }
  return 0;
}

static void sum_overlaps(overlap* job, const siac_location* at, const double x[3]) {
  const siac_patch_field* field = job->evaluator->field;
  int degree = 1;
  for (int type = 0; type < field->mesh->elements.type_count; ++type) {
    degree = field->data.degree[type] > degree ? field->data.degree[type] : degree;
  }
  /* A polynomial grows little this far outside its element. */
  job->reach = 0.4 / ((degree + 1) * (degree + 1));
  memset(job->evaluator->unfiltered, 0, (size_t)field->data.components * sizeof(siac_derivatives));
  add_overlap(job, at, 0);
  siac_visit_neighbours(field->mesh, at->element, x, job->reach, add_overlap, job);
}

static void add_vertex(overlap* data, int64_t vertex, double hat, const siac_location* at,
                       const double x[3]) {
  siac_patch_evaluator* evaluator = data->evaluator;
  const siac_patch_field* field = evaluator->field;
  const int components = field->data.components;
  const siac_vertex_fits* fits = field->fits + vertex;
  const siac_vertex_blend* blends = field->blends + vertex * components;
  siac_derivatives* sums = memset(evaluator->at_vertex, 0, (size_t)components * sizeof *sums);
  for (siac_fit_kind kind = 0; kind < SIAC_FIT_KINDS; ++kind) {
    double values[SIAC_MAX_TERMS];
    for (int c = 0, known = 0; c < components; ++c) {
      if (blends[c].weights[kind] > 0) {
        if (!known++) {
          siac_monomials_at(&field->monomials, fits->terms[kind], fits->frames + kind, x, values);
        }
        siac_polynomial_add(&field->monomials, fits->terms[kind], fits->frames + kind, values,
                            field->coefficients[kind] +
                                (vertex * components + c) * field->strides[kind],
                            data->order, blends[c].weights[kind], sums + c);
      }
    }
  }
  for (int c = 0; c < components; ++c) {
    const double rest = 1 - blends[c].weights[SIAC_WIDE_FIT] - blends[c].weights[SIAC_NARROW_FIT];
    if (rest > 0 && !data->of_data) {
      data->of_data = 1;
      sum_overlaps(data, at, x);
    }
    if (rest > 0) {
      siac_derivatives_add(evaluator->unfiltered + c, data->order, rest / data->total, sums + c);
    }
    const double bounded = siac_bounds_clamp(blends[c].bounds, sums[c].value);
    if (bounded < sums[c].value || bounded > sums[c].value) {
      sums[c] = (siac_derivatives){.value = bounded};
    }
    siac_derivatives_add(sums + c, data->order, hat, evaluator->results + c);
  }
}

/* A fit's gradient lies in its vertex's tangent plane, and the result's must lie in the point's. */
static void project_gradients(overlap* job, const siac_location* at, const double x[3]) {
  if (!job->of_data) {
    sum_overlaps(job, at, x);
  }
  for (int c = 0; c < job->evaluator->field->data.components; ++c) {
    double* gradient = job->evaluator->results[c].gradient;
    const double whole[3] = {gradient[0], gradient[1], gradient[2]};
    for (int i = 0; i < 3; ++i) {
      gradient[i] = siac_dot(job->projector[i], whole) / job->total;
    }
  }
}

void siac_patch_evaluate(siac_patch_evaluator* evaluator, const siac_location* at, int order) {
  const siac_patch_field* field = evaluator->field;
  const siac_unstructured* mesh = field->mesh;
  memset(evaluator->results, 0, (size_t)field->data.components * sizeof *evaluator->results);
  if (!field->fits) {
    siac_add_element_data(field, at, order, 1, evaluator->results);
    return;
  }
  const siac_element_map map = siac_element_map_of(&mesh->elements, at->element);
  double hats[SIAC_MAX_CORNERS];
  double x[3];
  siac_reference_hats(map.cell, at->xi, hats, NULL);
  siac_element_point(&map, at->xi, x);
  overlap data = {.evaluator = evaluator, .order = order};
  const double* hat = hats;
  SIAC_FOR_EACH(corner, mesh->vertices.corners, at->element) {
    SIAC_FOR_EACH(parent, mesh->hats.parents, *corner) {
      const double weight = *hat * mesh->hats.weights[parent - mesh->hats.parents.items];
      if (fabs(weight) > 1e-15) {
        add_vertex(&data, *parent, weight, at, x);
      }
    }
    ++hat;
  }
  if (mesh->bent && order > 0) {
    project_gradients(&data, at, x);
  }
}

double siac_patch_weight(const siac_patch_field* field, const siac_location* at) {
  const siac_unstructured* mesh = field->mesh;
  double hats[SIAC_MAX_CORNERS];
  siac_reference_hats(siac_element_map_of(&mesh->elements, at->element).cell, at->xi, hats, NULL);
  const double* hat = hats;
  double sum = 0;
  SIAC_FOR_EACH(corner, mesh->vertices.corners, at->element) {
    SIAC_FOR_EACH(parent, mesh->hats.parents, *corner) {
      sum += field->fits ? *hat * mesh->hats.weights[parent - mesh->hats.parents.items] *
                               field->fits[*parent].kernel_weight
                         : 0;
    }
    ++hat;
  }
  return fmin(fmax(sum, 0), 1);
}

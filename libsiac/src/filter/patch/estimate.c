#include "filter/patch/estimate.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/values.h"

enum { SAMPLED_ELEMENTS = 1 << 14 };

siac_status siac_estimate_prepare(siac_patch_field* field, siac_error* error) {
  const siac_elements* elements = &field->mesh->elements;
  for (int type = 0; !field->base.has_errors && type < elements->type_count; ++type) {
    siac_fit_rule_release(field->error_rules + type);
    SIAC_TRY(siac_mean_square_rule(elements->types + type, field->data.count[type],
                                   field->data.degree[type] + 2, field->error_rules + type, error));
  }
  field->base.has_errors = 1;
  return SIAC_OK;
}

/* The root of the sum of squares of a rule's rows of the values, less those of the data. */
static double distance(const siac_fit_rule* rule, const double* values, int stride,
                       const double* modes) {
  double root = 0;
  for (int row = 0; row < rule->rows; ++row) {
    double difference = rule->diagonal ? rule->weights[row] * values[(int64_t)row * stride] : 0;
    for (int point = 0; !rule->diagonal && point < rule->points; ++point) {
      difference += rule->weights[row * rule->points + point] * values[(int64_t)point * stride];
    }
    for (int mode = 0; mode < rule->modes; ++mode) {
      difference -= rule->targets[row * rule->modes + mode] * modes[mode];
    }
    root = hypot(root, difference);
  }
  return root;
}

const double* siac_element_errors(siac_patch_evaluator* evaluator, siac_filtered_function filtered,
                                  void* context) {
  const siac_patch_field* field = evaluator->field;
  const int64_t element = evaluator->at.element;
  const int components = field->data.components;
  if (evaluator->errors_of == element) {
    return evaluator->errors;
  }
  const siac_fit_rule* rule = field->error_rules + field->mesh->elements.type_of[element];
  double* values = evaluator->errors + components;
  for (int point = 0; point < rule->points; ++point) {
    const double* xi = rule->position[point];
    filtered(context, &(siac_location){element, {xi[0], xi[1], xi[2]}},
             values + (int64_t)point * components);
  }
  for (int c = 0; c < components; ++c) {
    evaluator->errors[c] = distance(rule, values + c, components,
                                    siac_polynomial_of(&field->data, element, c) + SIAC_FIRST_MODE);
  }
  evaluator->errors_of = element;
  return evaluator->errors;
}

/* The range of the values in an element and those that touch it, added over the components. */
static double variation_around(const siac_patch_field* field, int64_t element) {
  double variation = 0;
  for (int c = 0; c < field->data.components; ++c) {
    siac_bounds range = siac_no_bounds();
    SIAC_FOR_EACH(vertex, field->mesh->hats.of_element, element) {
      range = siac_bounds_union(range, siac_range_at(field->mesh, &field->data, *vertex, c));
    }
    variation += range.highest - range.lowest;
  }
  return variation;
}

siac_status siac_estimate_overall(const siac_patch_field* data, const siac_field* filtered,
                                  siac_assessment* assessment, siac_error* error) {
  siac_evaluator* evaluator = filtered->methods->create_evaluator(filtered);
  if (!evaluator) {
    return SIAC_FAIL_MEMORY(error, "assessing the data");
  }
  const siac_unstructured* mesh = data->mesh;
  const int64_t draws = siac_min(mesh->owned, SAMPLED_ELEMENTS);
  double widest = 0;
  for (int64_t draw = 0; draw < draws; ++draw) {
    const double variation = variation_around(data, siac_sample_index(draw, draws, mesh->owned));
    widest = isfinite(variation) ? fmax(widest, variation) : widest;
  }
  siac_tally tally = {0};
  for (int64_t draw = 0; draw < draws; ++draw) {
    const int64_t element = siac_sample_index(draw, draws, mesh->owned);
    if (!filtered->methods->locate(evaluator, mesh->vertices.centre[element])) {
      continue;
    }
    const siac_element_map map = siac_element_map_of(&mesh->elements, element);
    siac_jacobian at;
    siac_element_jacobian(&map, map.cell->centre, &at);
    siac_tally_add(&tally, fabs(at.measure) * map.cell->volume,
                   filtered->methods->weight(evaluator), filtered->methods->errors(evaluator),
                   filtered->components,
                   variation_around(data, element) > SIAC_LEAST_VARIATION * widest);
  }
  filtered->methods->destroy_evaluator(evaluator);
  *assessment = siac_tally_assessment(&tally);
  return SIAC_OK;
}

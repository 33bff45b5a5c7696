#include "filter/split/compared.h"

#include "base/error.h"
#include "base/memory.h"
#include "filter/patch/estimate.h"

typedef struct compared_field {
  siac_field base;
  siac_field* filtered;
  siac_patch_field* data;
} compared_field;

typedef struct compared_evaluator {
  siac_evaluator base;
  siac_evaluator* filtered;
  siac_evaluator* data;
  double point[3];
} compared_evaluator;

static void destroy(siac_field* base) {
  compared_field* field = (compared_field*)base;
  siac_field_destroy(field->filtered);
  siac_field_destroy(&field->data->base);
  free(field);
}

static void destroy_evaluator(siac_evaluator* base) {
  compared_evaluator* evaluator = (compared_evaluator*)base;
  siac_evaluator* const parts[] = {evaluator->filtered, evaluator->data};
  for (int i = 0; i < 2; ++i) {
    if (parts[i]) {
      parts[i]->field->methods->destroy_evaluator(parts[i]);
    }
  }
  free(evaluator);
}

static siac_evaluator* create_evaluator(const siac_field* base) {
  const compared_field* field = (const compared_field*)base;
  compared_evaluator* evaluator = siac_allocate_aligned(1, sizeof *evaluator);
  if (!evaluator) {
    return NULL;
  }
  *evaluator =
      (compared_evaluator){.base.field = base,
                           .filtered = field->filtered->methods->create_evaluator(field->filtered),
                           .data = field->data->base.methods->create_evaluator(&field->data->base)};
  if (!evaluator->filtered || !evaluator->data) {
    destroy_evaluator(&evaluator->base);
    return NULL;
  }
  return &evaluator->base;
}

static int locate(siac_evaluator* base, const double point[3]) {
  compared_evaluator* evaluator = (compared_evaluator*)base;
  const int found = evaluator->filtered->field->methods->locate(evaluator->filtered, point);
  memmove(evaluator->point, point, sizeof evaluator->point);
  memcpy(base->element_size, evaluator->filtered->element_size, sizeof base->element_size);
  return found;
}

static void partials(siac_evaluator* base, int count, const int (*orders)[3], int highest,
                     double* results, int64_t stride) {
  siac_evaluator* filtered = ((compared_evaluator*)base)->filtered;
  filtered->field->methods->partials(filtered, count, orders, highest, results, stride);
}

static double weight(const siac_evaluator* base) {
  const siac_evaluator* filtered = ((const compared_evaluator*)base)->filtered;
  return filtered->field->methods->weight(filtered);
}

static void filtered_values(void* context, const siac_location* at, double* values) {
  static const int value[1][3] = {{0, 0, 0}};
  const compared_evaluator* evaluator = context;
  siac_evaluator* filtered = evaluator->filtered;
  const siac_element_map map = siac_element_map_of(
      &((const compared_field*)evaluator->base.field)->data->mesh->elements, at->element);
  double x[3];
  siac_element_point(&map, at->xi, x);
  for (int c = 0; c < filtered->field->components; ++c) {
    values[c] = NAN;
  }
  if (filtered->field->methods->locate(filtered, x)) {
    filtered->field->methods->partials(filtered, 1, value, 0, values, 1);
  }
}

static const double* errors(const siac_evaluator* base) {
  compared_evaluator* evaluator = (compared_evaluator*)base; /* it keeps the last element's */
  if (!evaluator->data->field->methods->locate(evaluator->data, evaluator->point)) {
    return NULL;
  }
  const double* result =
      siac_element_errors((siac_patch_evaluator*)evaluator->data, filtered_values, evaluator);
  locate(&evaluator->base, evaluator->point);
  return result;
}

static const siac_field_methods METHODS = {
    destroy, create_evaluator, destroy_evaluator, locate, partials, weight, errors, NULL};

siac_status siac_compare_with(siac_patch_field* data, siac_field** filtered, siac_error* error) {
  compared_field* field = siac_allocate_zeroed(1, sizeof *field);
  const siac_status status =
      field ? siac_estimate_prepare(data, error) : SIAC_FAIL_MEMORY(error, "the error estimate");
  if (status != SIAC_OK) {
    siac_field_destroy(&data->base);
    free(field);
    return status;
  }
  *field = (compared_field){**filtered, *filtered, data};
  field->base.methods = &METHODS;
  field->base.has_errors = 1;
  *filtered = &field->base;
  return SIAC_OK;
}

const siac_patch_field* siac_compared_data(const siac_field* field) {
  return field->methods == &METHODS ? ((const compared_field*)field)->data : NULL;
}

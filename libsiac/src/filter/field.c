#include "filter/field.h"

#include "base/memory.h"

void siac_field_destroy(siac_field* field) {
  if (field) {
    field->methods->destroy(field);
  }
}

siac_evaluator** siac_evaluators_create(const siac_field* field, int count) {
  siac_evaluator** evaluators = siac_allocate_zeroed(count, sizeof(siac_evaluator*));
  for (int i = 0; evaluators && i < count; ++i) {
    evaluators[i] = field->methods->create_evaluator(field);
    if (!evaluators[i]) {
      siac_evaluators_destroy(evaluators, i);
      return NULL;
    }
  }
  return evaluators;
}

void siac_evaluators_destroy(siac_evaluator** evaluators, int count) {
  for (int i = 0; evaluators && i < count; ++i) {
    evaluators[i]->field->methods->destroy_evaluator(evaluators[i]);
  }
  free(evaluators);
}

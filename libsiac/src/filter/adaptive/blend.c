#include "filter/adaptive/blend.h"

#include "base/error.h"
#include "base/memory.h"
#include "filter/face/mesh/corners.h"

void siac_blended_field_release(siac_blended_field* field) {
  siac_face_field_release(&field->faces);
  free(field->trust);
  free(field->range);
  field->trust = NULL;
  field->range = NULL;
}

siac_status siac_blended_field_bound(siac_blended_field* field, const double* range,
                                     siac_error* error) {
  field->base.bounds = field->range =
      siac_allocate_zeroed(field->base.components, sizeof *field->range);
  return field->range ? siac_range_bounds(range, field->base.components, field->range, error)
                      : SIAC_FAIL_MEMORY(error, "the filtered field");
}

siac_corner_weights siac_corner_weights_of(const siac_blended_field* field, int64_t element) {
  const siac_unstructured* mesh = field->faces.mesh->mesh;
  siac_corner_weights weights = {.whole_trust = 1};
  if (field->trust) {
    siac_corner_values(mesh, element, field->trust, 1, weights.trust);
  }
  if (field->faces.sureness) {
    siac_corner_values(mesh, element, field->faces.sureness, 1, weights.sureness);
  }
  for (int corner = 0; corner < 1 << mesh->elements.dimension; ++corner) {
    weights.some_trust |= weights.trust[corner] > 0;
    weights.whole_trust &= weights.trust[corner] == 1;
  }
  return weights;
}

double siac_blended_weight(const siac_corner_weights* weights, int dimension, const double xi[3]) {
  const double distrust = 1 - siac_between_corners(dimension, weights->trust, xi);
  return fmin(fmax(1 - distrust * (1 - siac_between_corners(dimension, weights->sureness, xi)), 0),
              1);
}

void siac_face_errors(const siac_face_field* faces, int64_t element, double* errors) {
  for (int c = 0; c < faces->components; ++c) {
    errors[c] = siac_face_figures(faces, element)[c].change;
  }
}

void siac_blended_evaluator_destroy(siac_evaluator* base) {
  siac_blended_evaluator* evaluator = (siac_blended_evaluator*)base;
  if (evaluator->wide) {
    evaluator->wide->field->methods->destroy_evaluator(evaluator->wide);
  }
  free(evaluator->cursor);
  free(evaluator->errors);
  free(evaluator);
}

siac_evaluator* siac_blended_evaluator_create(const siac_field* base) {
  const siac_blended_field* field = (const siac_blended_field*)base;
  siac_blended_evaluator* evaluator = siac_allocate_aligned(1, sizeof *evaluator);
  if (!evaluator) {
    return NULL;
  }
  *evaluator = (siac_blended_evaluator){
      .base = {base, {1, 1, 1}},
      .wide = field->wide ? field->wide->methods->create_evaluator(field->wide) : NULL,
      .at.element = -1,
      .cursor = siac_face_cursor_create(&field->faces, field->parts),
      .lattice_element = -1,
      .errors = siac_allocate_aligned(base->components, sizeof(double))};
  if ((field->wide && !evaluator->wide) || !evaluator->cursor || !evaluator->errors) {
    siac_blended_evaluator_destroy(&evaluator->base);
    return NULL;
  }
  return &evaluator->base;
}

void siac_blended_evaluator_move(siac_blended_evaluator* evaluator, const siac_location* at) {
  if (at->element != evaluator->at.element) {
    evaluator->weights =
        siac_corner_weights_of((const siac_blended_field*)evaluator->base.field, at->element);
  }
  evaluator->at = *at;
}

/* The entities that an element is the first to have. A subdivision's points are located there. */
static uint32_t entities_held(const siac_face_mesh* mesh, int64_t element) {
  uint32_t earlier = 0;
  for (const siac_element_view* view = mesh->contacts.views + mesh->contacts.at[element];
       view->element != element; ++view) {
    earlier |= siac_entity_closure(view->entity, mesh->dimension);
  }
  return ~earlier;
}

/* Has the cursor's results hold the evaluator's point. Returns its index among them, and sets their
 * number. */
static int evaluate_faces(siac_blended_evaluator* evaluator, int order, int* points) {
  siac_face_cursor* cursor = evaluator->cursor;
  const siac_face_mesh* mesh = cursor->field->mesh;
  const siac_location* at = &evaluator->at;
  int on_lattice = cursor->parts > 0 && !siac_is_constrained(&mesh->constraints, at->element);
  int index = 0;
  int entity = SIAC_INSIDE;
  for (int axis = mesh->dimension - 1; on_lattice && axis >= 0; --axis) {
    const int place =
        (int)(at->xi[axis] * cursor->parts + 0.5); // NOLINT(bugprone-incorrect-roundings)
    on_lattice = fabs(at->xi[axis] * cursor->parts - place) < 1e-12;
    index = index * (cursor->parts + 1) + place;
    entity += ((place == cursor->parts) - (place == 0)) * siac_entity_step(axis);
  }
  if (!on_lattice) {
    siac_face_at_point(cursor, at, order);
    evaluator->lattice_element = -1;
    *points = 1;
    return 0;
  }
  if (evaluator->lattice_element != at->element || !(evaluator->lattice_entities >> entity & 1)) {
    evaluator->lattice_element = at->element;
    evaluator->lattice_entities = entities_held(mesh, at->element) | 1U << entity;
    siac_face_on_lattice(cursor, at->element, evaluator->lattice_entities, order);
  }
  *points = siac_tensor_size(cursor->lattice_counts);
  return index;
}

void siac_blended_partials(siac_evaluator* base, int count, const int (*orders)[3], int highest,
                           double* results, int64_t stride) {
  siac_blended_evaluator* evaluator = (siac_blended_evaluator*)base;
  const int components = base->field->components;
  const int dimension = evaluator->cursor->field->mesh->dimension;
  const double trust =
      evaluator->weights.some_trust
          ? siac_between_corners(dimension, evaluator->weights.trust, evaluator->at.xi)
          : 0;
  if (trust > 0) {
    evaluator->wide->field->methods->partials(evaluator->wide, count, orders, highest, results,
                                              stride);
  }
  if (trust >= 1 || count == 0) {
    return;
  }
  int points = 0;
  const double* found = evaluator->cursor->results + evaluate_faces(evaluator, highest, &points);
  for (int p = 0; p < count; ++p) {
    const int entry = highest > 0 ? siac_jet_entry(orders[p]) : 0;
    for (int c = 0; c < components; ++c, results += stride) {
      const double own = found[((int64_t)c * siac_jet_entries(highest) + entry) * points];
      *results = trust > 0 ? own + trust * (*results - own) : own;
    }
  }
}

double siac_blended_point_weight(const siac_evaluator* base) {
  const siac_blended_evaluator* evaluator = (const siac_blended_evaluator*)base;
  return siac_blended_weight(&evaluator->weights, evaluator->cursor->field->mesh->dimension,
                             evaluator->at.xi);
}

const double* siac_blended_errors(const siac_evaluator* base) {
  const siac_blended_evaluator* evaluator = (const siac_blended_evaluator*)base;
  if (evaluator->weights.whole_trust) {
    return evaluator->wide->field->methods->errors(evaluator->wide);
  }
  siac_face_errors(evaluator->cursor->field, evaluator->at.element, evaluator->errors);
  return evaluator->errors;
}

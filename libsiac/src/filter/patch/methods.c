#include "filter/patch/methods.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "filter/patch/estimate.h"
#include "mesh/grid.h"
#include "mesh/vectors.h"

static void destroy(siac_field* base) {
  siac_patch_field* field = (siac_patch_field*)base;
  for (int kind = 0; kind < SIAC_FIT_KINDS; ++kind) {
    free(field->coefficients[kind]);
  }
  for (int type = 0; type < SIAC_MAX_ELEMENT_TYPES; ++type) {
    siac_fit_rule_release(field->error_rules + type);
  }
  free(field->fits);
  free(field->blends);
  free(field->range);
  free(field);
}

static siac_evaluator* create_evaluator(const siac_field* base) {
  const siac_patch_field* field = (const siac_patch_field*)base;
  const int64_t components = base->components;
  int64_t points = 0;
  for (int type = 0; type < SIAC_MAX_ELEMENT_TYPES; ++type) {
    points = field->error_rules[type].points > points ? field->error_rules[type].points : points;
  }
  const int64_t head = siac_round_up(sizeof(siac_patch_evaluator), SIAC_CACHE_LINE);
  siac_patch_evaluator* evaluator =
      siac_allocate_aligned(head + components * (2 * (int64_t)sizeof(siac_derivatives) +
                                                 (1 + points) * (int64_t)sizeof(double)),
                            1);
  if (evaluator) {
    siac_derivatives* results = (siac_derivatives*)((char*)evaluator + head);
    *evaluator = (siac_patch_evaluator){.base = {base, {1, 1, 1}},
                                        .field = field,
                                        .at.element = -1,
                                        .results = results,
                                        .unfiltered = results + components,
                                        .errors = (double*)(results + 2 * components),
                                        .errors_of = -1};
  }
  return (siac_evaluator*)evaluator;
}

static void destroy_evaluator(siac_evaluator* evaluator) {
  free(evaluator);
}

static int locate(siac_evaluator* base, const double point[3]) {
  siac_patch_evaluator* evaluator = (siac_patch_evaluator*)base;
  double x[3];
  siac_complete_point(evaluator->field->mesh, point, x);
  return siac_find_element(evaluator->field->mesh, x, &evaluator->at);
}

static int locate_in_grid(siac_evaluator* base, const double point[3]) {
  const siac_patch_evaluator* evaluator = (siac_patch_evaluator*)base;
  double x[3] = {point[0], point[1], point[2]};
  if (!siac_point_into_grid(&base->field->domain, x) || !locate(base, x)) {
    return 0;
  }
  const siac_bounding_box box =
      siac_element_bounds(&evaluator->field->mesh->elements, evaluator->at.element, 0);
  for (int axis = 0; axis < base->field->domain.dimension; ++axis) {
    base->element_size[axis] = box.upper[axis] - box.lower[axis];
  }
  return 1;
}

static int are_joined(const siac_hats* hats, int64_t a, int64_t b) {
  int joined = 0;
  SIAC_FOR_EACH(vertex, hats->of_element, a) {
    joined = joined || siac_lists_hold(&hats->of_element, b, *vertex);
  }
  return joined;
}

/* Locates the point in its element afresh, as a process does that takes a line over. Adaptive steps
 * would magnify the rounding in which two ways to one point differ. */
static void forget_the_way(const siac_unstructured* mesh, const double point[3],
                           siac_location* at) {
  const siac_element_map map = siac_element_map_of(&mesh->elements, at->element);
  siac_location afresh = *at;
  if (isfinite(siac_invert_afresh(mesh, point, &afresh)) &&
      siac_reference_depth(map.cell, afresh.xi) >= 0) {
    *at = afresh;
  }
}

static siac_walk_end walk(siac_evaluator* base, const double point[3], siac_foothold* foothold) {
  siac_patch_evaluator* evaluator = (siac_patch_evaluator*)base;
  const siac_unstructured* mesh = evaluator->field->mesh;
  siac_walk_end end = SIAC_WALK_ARRIVED;
  siac_complete_point(evaluator->field->mesh, point, foothold->point);
  if (foothold->element < 0 && !locate(base, point)) {
    return SIAC_WALK_LOST;
  }
  if (foothold->element >= 0) {
    evaluator->at.element = foothold->element;
    memcpy(evaluator->at.xi, foothold->xi, sizeof foothold->xi);
    end = siac_walk(mesh, foothold->point, &evaluator->at) ? SIAC_WALK_ARRIVED : SIAC_WALK_BLOCKED;
    if (!are_joined(&mesh->hats, foothold->element, evaluator->at.element)) {
      return SIAC_WALK_LOST;
    }
    if (end == SIAC_WALK_ARRIVED) {
      forget_the_way(mesh, foothold->point, &evaluator->at);
    }
  }
  const siac_element_map map = siac_element_map_of(&mesh->elements, evaluator->at.element);
  siac_jacobian at;
  siac_element_jacobian(&map, evaluator->at.xi, &at);
  foothold->element = evaluator->at.element;
  foothold->owned = foothold->element < mesh->owned;
  foothold->embedded = map.cell->dimension < mesh->spanned_axes;
  memcpy(foothold->xi, evaluator->at.xi, sizeof foothold->xi);
  memcpy(foothold->tangent, at.tangent, sizeof at.tangent);
  memcpy(foothold->dual, at.dual, sizeof at.dual);
  for (int i = 0; (foothold->embedded || end == SIAC_WALK_BLOCKED) && i < 3; ++i) {
    foothold->point[i] = map.corners[0][i] + at.offset[i];
  }
  return end;
}

static void partials(siac_evaluator* base, int count, const int (*orders)[3], int highest,
                     double* results, int64_t stride) {
  siac_patch_evaluator* evaluator = (siac_patch_evaluator*)base;
  const int components = base->field->components;
  if (evaluator->run_length == 0) {
    siac_patch_evaluate(evaluator, &evaluator->at, 1, highest);
  } else if (!evaluator->evaluated) {
    siac_patch_evaluate(evaluator, evaluator->run, evaluator->run_length, highest);
    evaluator->evaluated = 1;
  }
  for (int p = 0; p < count; ++p) {
    const int* order = orders[p];
    const int total = order[0] + order[1] + order[2];
    const int first = order[0] > 0 ? 0 : (order[1] > 0 ? 1 : 2);
    const int last = order[2] > 0 ? 2 : (order[1] > 0 ? 1 : 0);
    const int entry = total == 0 ? 0 : (total == 1 ? 1 + first : 4 + 3 * first + last);
    for (int c = 0; c < components; ++c) {
      results[((int64_t)p * components + c) * stride] =
          evaluator->results[c].entries[entry].at[evaluator->lane];
    }
  }
}

static double weight(const siac_evaluator* base) {
  const siac_patch_evaluator* evaluator = (const siac_patch_evaluator*)base;
  return siac_patch_weight(evaluator->field, &evaluator->at);
}

static void filtered_values(void* context, const siac_location* at, double* values) {
  siac_patch_evaluator* evaluator = context;
  siac_patch_evaluate(evaluator, at, 1, 0);
  evaluator->evaluated = 0;
  for (int c = 0; c < evaluator->field->data.components; ++c) {
    values[c] = evaluator->results[c].value.at[0];
  }
}

static const double* errors(const siac_evaluator* base) {
  siac_patch_evaluator* evaluator = (siac_patch_evaluator*)base; /* it keeps the last element's */
  return siac_element_errors(evaluator, filtered_values, evaluator);
}

siac_status siac_patch_field_create(const siac_unstructured* mesh, const siac_polynomials* data,
                                    const siac_grid* domain, int walks, siac_patch_field** field,
                                    siac_error* error) {
  static const siac_field_methods methods[2] = {
      {destroy, create_evaluator, destroy_evaluator, locate_in_grid, partials, weight, errors,
       NULL},
      {destroy, create_evaluator, destroy_evaluator, locate, partials, weight, errors, walk}};
  *field = siac_allocate_zeroed(1, sizeof **field);
  if (!*field) {
    return SIAC_FAIL_MEMORY(error, "the filtered field");
  }
  (*field)->base = (siac_field){
      .methods = methods + (walks != 0), .domain = *domain, .components = data->components};
  for (int axis = 0; axis < 3; ++axis) {
    (*field)->base.domain.edges[axis] = NULL;
  }
  (*field)->mesh = mesh;
  (*field)->data = *data;
  return SIAC_OK;
}

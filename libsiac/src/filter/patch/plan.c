#include "filter/patch/plan.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "mesh/vectors.h"

/* Those of the affine map that agrees with the element's at its centre. */
static siac_element_moments moments_of(const siac_element_map* map) {
  const siac_reference* cell = map->cell;
  siac_jacobian at;
  siac_element_jacobian(map, cell->centre, &at);
  siac_element_moments moments = {.volume = fabs(at.measure) * cell->volume};
  const double n = cell->simplex_axes + 1;
  for (int a = 0; a < cell->dimension; ++a) {
    for (int b = 0; b < cell->dimension; ++b) {
      const double covariance = a < cell->simplex_axes && b < cell->simplex_axes
                                    ? ((a == b) * n - 1) / (n * n * (n + 1))
                                    : (a == b) / 12.0;
      for (int i = 0, entry = 0; i < 3; ++i) {
        for (int j = 0; j <= i; ++j) {
          moments.spread[entry++] += covariance * at.tangent[a][i] * at.tangent[b][j];
        }
      }
    }
  }
  double normal[3];
  siac_cross(at.tangent[0], at.tangent[1], normal);
  if (cell->dimension < 3) {
    siac_add_scaled(moments.direction, 1 / at.measure,
                    cell->dimension == 1 ? at.tangent[0] : normal);
  }
  return moments;
}

static siac_status make_rules(siac_patch_plan* plan, const siac_polynomials* data, int type,
                              int degree, siac_error* error) {
  const siac_element_type* of = plan->mesh->elements.types + type;
  siac_fit_rule* rules = plan->rules[type][degree];
  if (rules->points > 0) {
    return SIAC_OK;
  }
  const int modes = data->count[type];
  const int higher = (int)siac_max(degree, data->degree[type]);
  SIAC_TRY(siac_wide_rule(of, modes, higher, rules + SIAC_WIDE_FIT, error));
  SIAC_TRY(siac_mean_square_rule(of, modes, higher + 2, rules + SIAC_NARROW_FIT, error));
  SIAC_TRY(siac_mean_square_rule(of, modes, higher + 3, rules + SIAC_DAMPING_RULE, error));
  plan->most_points = (int)siac_max(plan->most_points, rules[SIAC_DAMPING_RULE].points);
  return SIAC_OK;
}

static siac_status fill_plan(siac_patch_plan* plan, const siac_polynomials* data,
                             siac_error* error) {
  const siac_elements* elements = &plan->mesh->elements;
  siac_monomials_list(elements->dimension, &plan->monomials);
  for (int type = 0; type < elements->type_count; ++type) {
    plan->degree[type] = data->degree[type];
    plan->highest_degree = (int)siac_max(plan->highest_degree, data->degree[type]);
    for (int other = 0; other < elements->type_count; ++other) {
      SIAC_TRY(make_rules(plan, data, type, data->degree[other], error));
    }
  }
  const int64_t vertices = plan->mesh->vertices.count;
  const int64_t terms = siac_fit_terms(plan, SIAC_WIDE_FIT, plan->highest_degree);
  plan->arena_size = siac_min(vertices * (8 * terms * terms + 4096), SIAC_PATCH_ARENA_BYTES);
  plan->arena = siac_allocate_aligned(plan->arena_size, 1);
  plan->kept = siac_allocate_zeroed(vertices * SIAC_FIT_KINDS, sizeof(siac_patch*));
  plan->moments = siac_allocate_aligned(elements->count, sizeof *plan->moments);
  if (!plan->arena || !plan->kept || !plan->moments) {
    return SIAC_FAIL_MEMORY(error, "the fits");
  }
  for (int64_t element = 0; element < elements->count; ++element) {
    const siac_element_map map = siac_element_map_of(elements, element);
    plan->moments[element] = moments_of(&map);
  }
  return SIAC_OK;
}

siac_status siac_patch_plan_create(const siac_unstructured* mesh, const siac_polynomials* data,
                                   siac_patch_plan** plan, siac_error* error) {
  *plan = NULL;
  for (int type = 0; type < mesh->elements.type_count; ++type) {
    if (data->degree[type] > SIAC_MAX_PATCH_DEGREE) {
      return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                       "The data have degree %d, and on a mesh that is not Cartesian the limit is "
                       "%d. Set `degree` to project them on a lower one.",
                       data->degree[type], SIAC_MAX_PATCH_DEGREE);
    }
  }
  siac_patch_plan* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "the fits");
  }
  made->mesh = mesh;
  const siac_status status = fill_plan(made, data, error);
  if (status == SIAC_OK) {
    *plan = made;
  } else {
    siac_patch_plan_destroy(made);
  }
  return status;
}

void siac_patch_plan_destroy(siac_patch_plan* plan) {
  if (!plan) {
    return;
  }
  for (int type = 0; type < SIAC_MAX_ELEMENT_TYPES; ++type) {
    for (int degree = 0; degree <= SIAC_MAX_PATCH_DEGREE; ++degree) {
      for (int kind = 0; kind < SIAC_RULE_KINDS; ++kind) {
        siac_fit_rule_release(&plan->rules[type][degree][kind]);
      }
    }
  }
  free(plan->moments);
  free((void*)plan->kept);
  free(plan->arena);
  free(plan);
}

int siac_patch_plan_suits(const siac_patch_plan* plan, const siac_polynomials* data) {
  return memcmp(plan->degree, data->degree, sizeof plan->degree) == 0;
}

void siac_patch_keep(siac_patch_plan* plan, int64_t vertex, siac_fit_kind kind,
                     const siac_patch* patch) {
  const int64_t count = patch->count + patch->damping_count;
  const int64_t entries = (int64_t)patch->terms * (patch->terms + 1) / 2;
  const int64_t bytes = (int64_t)sizeof *patch + 8 * (entries + count + siac_divide_up(count, 2));
  const int64_t start = atomic_fetch_add(&plan->arena_used, bytes);
  if (start + bytes > plan->arena_size) {
    return;
  }
  siac_patch* copy = (siac_patch*)(plan->arena + start);
  *copy = *patch;
  copy->factor = memcpy(copy + 1, patch->factor, (size_t)entries * sizeof(double));
  copy->scales = memcpy(copy->factor + entries, patch->scales, (size_t)count * sizeof(double));
  copy->elements = memcpy(copy->scales + count, patch->elements, (size_t)count * sizeof(int32_t));
  plan->kept[vertex * SIAC_FIT_KINDS + kind] = copy;
}

#include "filter/patch/plan.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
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

static int is_simplex(const siac_reference* cell) {
  return cell->dimension > 1 && cell->simplex_axes == cell->dimension;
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
  if (is_simplex(of->geometry_modes.cell) && higher + 3 <= SIAC_MAX_MOMENT_DEGREE) {
    SIAC_TRY(siac_moment_rule(of, modes, &plan->monomials, rules + SIAC_MOMENT_RULE, error));
  }
  SIAC_TRY(siac_mean_square_rule(of, modes, higher + 2, rules + SIAC_NARROW_FIT, error));
  SIAC_TRY(siac_mean_square_rule(of, modes, higher + 3, rules + SIAC_DAMPING_RULE, error));
  plan->most_points = (int)siac_max(plan->most_points, rules[SIAC_DAMPING_RULE].points);
  return SIAC_OK;
}

static double* modes_at_corners(const siac_modes* modes, int count) {
  double* values = siac_allocate_aligned((int64_t)modes->cell->corners * count, sizeof *values);
  for (int64_t c = 0; values && c < modes->cell->corners; ++c) {
    const int* corner = modes->cell->corner[c];
    siac_modes_at(modes, count, (double[3]){corner[0], corner[1], corner[2]}, values + c * count,
                  NULL);
  }
  return values;
}

static int64_t describe_elements(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const siac_patch_plan* plan = context;
  const siac_elements* elements = &plan->mesh->elements;
  for (int64_t element = first; element < end; ++element) {
    const siac_element_map map = siac_element_map_of(elements, element);
    plan->moments[element] = moments_of(&map);
    plan->keys[element] = elements->type_of[element] +
                          (map.curved_terms == 0 && is_simplex(map.cell) ? SIAC_STRAIGHT_KEY : 0);
  }
  return -1;
}

static siac_status fill_plan(siac_patch_plan* plan, const siac_polynomials* data,
                             const siac_execution* execution, siac_error* error) {
  const siac_elements* elements = &plan->mesh->elements;
  siac_monomials_list(elements->dimension, &plan->monomials);
  for (int type = 0; type < elements->type_count; ++type) {
    plan->degree[type] = data->degree[type];
    plan->highest_degree = (int)siac_max(plan->highest_degree, data->degree[type]);
    plan->corner_modes[type] =
        modes_at_corners(&elements->types[type].nodes.modes, data->count[type]);
    if (!plan->corner_modes[type]) {
      return SIAC_FAIL_MEMORY(error, "the fits");
    }
    for (int other = 0; other < elements->type_count; ++other) {
      SIAC_TRY(make_rules(plan, data, type, data->degree[other], error));
    }
  }
  plan->groups = siac_group_vertices(plan->mesh, plan->degree, &plan->group_count);
  const int64_t terms = siac_fit_terms(plan, SIAC_WIDE_FIT, plan->highest_degree);
  plan->arena_size = siac_min(plan->group_count * SIAC_PATCH_LANES * (8 * terms * terms + 4096),
                              SIAC_PATCH_ARENA_BYTES);
  plan->keeping = elements->dimension == 3;
  plan->arena = siac_allocate_aligned(plan->arena_size, 1);
  plan->kept = siac_allocate_zeroed(plan->group_count * SIAC_FIT_KINDS, sizeof(siac_patches*));
  plan->moments = siac_allocate_aligned(elements->count, sizeof *plan->moments);
  plan->keys = siac_allocate_aligned(elements->count, 1);
  plan->means = siac_moment_recipe_make(&plan->monomials, 0, (int[1][4]){{0}});
  if (!plan->means || !plan->groups || !plan->arena || !plan->kept || !plan->moments ||
      !plan->keys) {
    return SIAC_FAIL_MEMORY(error, "the fits");
  }
  return siac_scan(execution, elements->count, 64, describe_elements, plan, NULL, error);
}

siac_status siac_patch_plan_create(const siac_unstructured* mesh, const siac_polynomials* data,
                                   const siac_execution* execution, siac_patch_plan** plan,
                                   siac_error* error) {
  *plan = NULL;
  for (int type = 0; type < mesh->elements.type_count; ++type) {
    if (data->degree[type] > SIAC_MAX_PATCH_DEGREE) {
      return SIAC_FAIL(
          error, SIAC_ERROR_UNSUPPORTED,
          "The data have degree %d, and the patch filter's limit is %d. Only the method "
          "'Adaptive' takes more, on lines, quadrilaterals and hexahedra that are not "
          "collapsed. Otherwise set `degree` to project the data on a lower one.",
          data->degree[type], SIAC_MAX_PATCH_DEGREE);
    }
  }
  siac_patch_plan* made = siac_allocate_zeroed(1, sizeof *made);
  if (!made) {
    return SIAC_FAIL_MEMORY(error, "the fits");
  }
  made->mesh = mesh;
  const siac_status status = fill_plan(made, data, execution, error);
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
    free(plan->corner_modes[type]);
    for (int degree = 0; degree <= SIAC_MAX_PATCH_DEGREE; ++degree) {
      for (int kind = 0; kind < SIAC_RULE_KINDS; ++kind) {
        siac_fit_rule_release(&plan->rules[type][degree][kind]);
      }
    }
  }
  free(plan->moments);
  free(plan->keys);
  free(plan->means);
  free(plan->groups);
  free((void*)plan->kept);
  free(plan->arena);
  free(plan);
}

int siac_patch_plan_suits(const siac_patch_plan* plan, const siac_polynomials* data) {
  return memcmp(plan->degree, data->degree, sizeof plan->degree) == 0;
}

void siac_patches_keep(siac_patch_plan* plan, int64_t group, siac_fit_kind kind,
                       const siac_patches* patches) {
  if (!plan->keeping) {
    return;
  }
  const size_t factor = (size_t)siac_packed_row(patches->terms) * sizeof *patches->factor;
  const size_t slots = (size_t)patches->elements.count * sizeof(siac_slot);
  const int64_t bytes = siac_round_up((int64_t)(factor + sizeof *patches + slots), SIAC_CACHE_LINE);
  const int64_t start = atomic_fetch_add(&plan->arena_used, bytes);
  if (start + bytes > plan->arena_size) {
    return;
  }
  siac_patches* copy = (siac_patches*)(plan->arena + start + factor);
  *copy = *patches;
  copy->factor = memcpy(plan->arena + start, patches->factor, factor);
  copy->elements.slots = slots > 0 ? memcpy(copy + 1, patches->elements.slots, slots) : NULL;
  plan->kept[group * SIAC_FIT_KINDS + kind] = copy;
}

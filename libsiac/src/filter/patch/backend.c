#include "filter/patch/backend.h"

#include "base/collectives.h"
#include "filter/evaluate.h"
#include "filter/patch/estimate.h"
#include "filter/patch/fitting.h"
#include "filter/patch/methods.h"
#include "filter/patch/owners.h"
#include "mesh/faces.h"

/* The arrays of one dataset seldom have more degrees than this. */
enum { KEPT_PLANS = 2 };
/* A linear fit harms data whose own modes it moves by this many times their estimated error. */
static const double HARMFUL_CHANGE = 2;

typedef struct patch_cache {
  uint64_t mesh_version;
  siac_patch_plan* plans[KEPT_PLANS]; /* the last used first */
} patch_cache;

static void forget_plans(patch_cache* cache) {
  for (int i = 0; cache && i < KEPT_PLANS; ++i) {
    siac_patch_plan_destroy(cache->plans[i]);
    cache->plans[i] = NULL;
  }
}

static void destroy_cache(void* cache) {
  forget_plans(cache);
  free(cache);
}

static siac_status plan_for(const siac_request* request, siac_patch_plan** plan) {
  siac_call* call = request->call;
  const siac_polynomials* data = &request->array->polynomials;
  patch_cache* cache = *request->cache =
      *request->cache ? *request->cache : calloc(1, sizeof *cache);
  if (!cache) {
    return SIAC_FAIL_MEMORY(call->error, "the fits");
  }
  if (cache->mesh_version != request->data->mesh_version) {
    forget_plans(cache);
    cache->mesh_version = request->data->mesh_version;
  }
  int at = 0;
  while (at < KEPT_PLANS - 1 && cache->plans[at] &&
         !siac_patch_plan_suits(cache->plans[at], data)) {
    ++at;
  }
  if (!cache->plans[at] || !siac_patch_plan_suits(cache->plans[at], data)) {
    siac_patch_plan_destroy(cache->plans[at]);
    SIAC_TRY(siac_patch_plan_create(request->data->mesh, data, &call->quiet, cache->plans + at,
                                    call->error));
    siac_say(call, SIAC_SEVERITY_TRACE, SIAC_MESSAGE_PLANNED, "Planned the patch filter for '%s'.",
             request->array->name);
  }
  *plan = cache->plans[at];
  memmove((void*)(cache->plans + 1), (void*)cache->plans, (size_t)at * sizeof(siac_patch_plan*));
  cache->plans[0] = *plan;
  return SIAC_OK;
}

siac_status siac_patch_check_options(const siac_request* request) {
  const siac_plan_options* options = &request->options;
  if ((unsigned)options->method > SIAC_METHOD_UNFILTERED) {
    return SIAC_FAIL(request->call->error, SIAC_ERROR_ARGUMENT,
                     "`method` has no value %d. Choose one from its list.", (int)options->method);
  }
  const struct {
    int set;
    const char* name;
  } unused[] = {
      {options->boundary != SIAC_BOUNDARY_AUTO && options->boundary != SIAC_BOUNDARY_STABLE,
       "boundary"},
      {options->spline_count != 0, "spline_count"},
      {options->spline_order != 0, "spline_order"},
      {options->kernel_scale != 1, "kernel_scale"},
      {options->interface_count[0] != 0, "interfaces[0]"},
      {options->interface_count[1] != 0, "interfaces[1]"},
      {options->interface_count[2] != 0, "interfaces[2]"}};
  for (size_t i = 0; i < sizeof unused / sizeof *unused; ++i) {
    if (unused[i].set) {
      SIAC_WARN(
          request->call, SIAC_MESSAGE_OPTION_IGNORED,
          "`%s` needs a Cartesian mesh, and is ignored: this one is not filtered by the kernel. "
          "Restore its default.",
          unused[i].name);
    }
  }
  return SIAC_OK;
}

static siac_status warn_if_harmful(const siac_request* request, siac_change sum) {
  SIAC_TRY(siac_reduce(request->call, &sum, sizeof sum, siac_add_squares));
  if (sum.moved > HARMFUL_CHANGE * sum.error) {
    SIAC_WARN(request->call, SIAC_MESSAGE_UNRESOLVED,
              "'%s' is unresolved for this `method`: smoothing changes it by %.2g times its "
              "estimated error, so the result may be worse than the input. Set `method` to "
              "'Adaptive'.",
              request->array->name, sum.moved / sum.error);
  }
  return SIAC_OK;
}

siac_status siac_patch_field_for(const siac_request* request, int errors,
                                 const siac_execution* execution, siac_patch_field** made) {
  siac_call* call = request->call;
  const siac_dg_array* array = request->array;
  const siac_plan_options* options = &request->options;
  SIAC_TRY(siac_patch_check_options(request));
  SIAC_TRY(siac_patch_field_create(request->data->mesh, &array->polynomials, &request->data->grid,
                                   1, made, call->error));
  siac_patch_field* field = *made;
  field->method = options->method;
  SIAC_TRY(errors ? siac_estimate_prepare(field, call->error) : SIAC_OK);
  if (options->method == SIAC_METHOD_UNFILTERED) {
    return SIAC_OK;
  }
  if (options->keep_in_range) {
    SIAC_TRY(siac_dg_whole_range(call, request->data, request->array));
    field->base.bounds = field->range =
        siac_allocate_zeroed(array->components, sizeof *field->range);
    SIAC_TRY(field->range
                 ? siac_range_bounds(array->range, array->components, field->range, call->error)
                 : SIAC_FAIL_MEMORY(call->error, "the filtered field"));
  }
  siac_patch_plan* plan = NULL;
  SIAC_TRY(plan_for(request, &plan));
  SIAC_TRY(siac_patch_filter(plan, array->rounding, execution, field, call->error));
  return options->method == SIAC_METHOD_ADAPTIVE ? SIAC_OK
                                                 : warn_if_harmful(request, field->change);
}

int siac_patch_locate_sample(siac_evaluator* base, const void* subdivision, int64_t point) {
  siac_patch_evaluator* evaluator = (siac_patch_evaluator*)base;
  if (point < evaluator->run_start || point >= evaluator->run_start + evaluator->run_length) {
    evaluator->run_start = point;
    evaluator->run_length = siac_subdivision_locate(subdivision, point, SIAC_PATCH_LANES,
                                                    &evaluator->hint, evaluator->run);
    evaluator->evaluated = 0;
  }
  evaluator->lane = (int)(point - evaluator->run_start);
  evaluator->at = evaluator->run[evaluator->lane];
  return 1;
}

static siac_status sample(const siac_request* request, const siac_box* samples,
                          const siac_outputs* outputs) {
  siac_call* call = request->call;
  if (samples) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "A box of samples needs a Cartesian mesh. Give null, for all of them.");
  }
  const siac_subdivision* subdivision = NULL;
  SIAC_TRY(
      siac_dg_subdivide(call, request->data, request->options.samples_per_element, &subdivision));
  siac_patch_field* field = NULL;
  siac_status status = siac_patch_field_for(request, outputs && outputs->error,
                                            siac_call_phase(call, 0, 0.8), &field);
  if (status == SIAC_OK && outputs) {
    status = siac_field_evaluate_at(&field->base, subdivision->point_count,
                                    siac_patch_locate_sample, subdivision, outputs, NULL,
                                    siac_call_phase(call, 0.8, 1), call->error);
  }
  siac_field_destroy((siac_field*)field);
  return status;
}

static void release_field(siac_local_field* field) {
  siac_field_destroy(field->regions[0]);
  *field = (siac_local_field){0};
}

static siac_status update_field(const siac_request* request, siac_local_field* local) {
  siac_call* call = request->call;
  const siac_plan_options* options = &request->options;
  siac_patch_field* field = (siac_patch_field*)local->regions[0];
  int stale = !field || field->method != options->method ||
              (options->keep_error_estimate && !field->base.has_errors) ||
              (field->fits && !field->range != !options->keep_in_range);
  SIAC_TRY(siac_reduce_any(call, &stale));
  if (!stale) {
    return siac_patch_check_options(request);
  }
  release_field(local);
  field = NULL;
  SIAC_TRY(siac_location_prepare(request->data->mesh, call->error));
  const siac_status status = siac_patch_field_for(request, options->keep_error_estimate,
                                                  siac_call_phase(call, 0, 1), &field);
  *local = (siac_local_field){.regions = {(siac_field*)field}, .count = 1};
  return status;
}

void siac_measure_jumps(const siac_request* request, siac_verdict* verdict) {
  const siac_face_survey faces = siac_survey_faces(
      request->data->mesh, &request->array->polynomials, request->array->rounding);
  verdict->jump = faces.jump / sqrt(fmax(faces.points, 1));
  verdict->size = faces.size / sqrt(fmax(faces.points, 1));
}

static siac_status assess(const siac_request* request, siac_verdict* verdict) {
  siac_call* call = request->call;
  siac_patch_field* field = NULL;
  siac_assessment assessment;
  SIAC_TRY(siac_location_prepare(request->data->mesh, call->error));
  siac_status status = siac_patch_field_for(request, 1, siac_call_phase(call, 0, 1), &field);
  status = status == SIAC_OK ? siac_estimate_overall(field, &field->base, &assessment, call->error)
                             : status;
  siac_field_destroy((siac_field*)field);
  SIAC_TRY(status);
  siac_measure_jumps(request, verdict);
  siac_verdict_conclude(SIAC_BY_PATCHES, request->array, &assessment, verdict);
  return SIAC_OK;
}

const siac_backend* siac_patch_backend(void) {
  static const siac_backend backend = {destroy_cache,       sample, update_field, release_field,
                                       siac_ask_for_owners, assess};
  return &backend;
}

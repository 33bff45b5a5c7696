#include "filter/adaptive/on_mesh.h"

#include "base/collectives.h"
#include "filter/adaptive/mesh_field.h"
#include "filter/evaluate.h"
#include "filter/patch/backend.h"
#include "filter/patch/estimate.h"

static siac_status survey_mesh(const siac_request* request, siac_adaptive_cache* cache) {
  siac_call* call = request->call;
  const siac_unstructured* mesh = request->data->mesh;
  cache->mesh_version = 0;
  siac_face_mesh_release(&cache->mesh);
  SIAC_TRY(siac_face_mesh_make(mesh, &cache->tables->kit, &call->quiet, &cache->mesh, call->error));
  int unsuitable = !cache->mesh.suitable;
  SIAC_TRY(siac_reduce_any(call, &unsuitable));
  cache->suitable = !unsuitable;
  cache->mesh_version = request->data->mesh_version;
  if (unsuitable) {
    siac_face_mesh_release(&cache->mesh);
  }
  return SIAC_OK;
}

/* Of constants, the patch filter's fits make as much, and with less memory. On lines they are
 * cheap, and raise the order further. */
static int data_suit_faces(const siac_request* request) {
  int highest = 0;
  for (int type = 0; type < request->data->mesh->elements.type_count; ++type) {
    highest = (int)siac_max(highest, request->array->polynomials.degree[type]);
  }
  const int lowest = request->data->mesh->elements.dimension == 1
                         ? siac_highest_patch_degree(request->data->mesh) + 1
                         : 1;
  return highest >= lowest && highest <= SIAC_FACE_MAX_DEGREE;
}

typedef struct mesh_route {
  siac_adaptive_cache* cache;
  siac_request for_patch;
  int by_faces;
} mesh_route;

static siac_status choose_route(const siac_request* request, mesh_route* route) {
  const siac_method method = request->options.method;
  route->by_faces = 0;
  SIAC_TRY(siac_adaptive_cache_of(request, siac_patch_backend(), &route->cache, &route->for_patch));
  if ((method != SIAC_METHOD_ADAPTIVE && method != SIAC_METHOD_UNFILTERED) ||
      !data_suit_faces(request)) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_adaptive_tables(request->call, route->cache));
  int stale = route->cache->mesh_version != request->data->mesh_version;
  SIAC_TRY(siac_reduce_any(request->call, &stale));
  SIAC_TRY(stale ? survey_mesh(request, route->cache) : SIAC_OK);
  route->by_faces = route->cache->suitable;
  return SIAC_OK;
}

static siac_status sample(const siac_request* request, const siac_box* samples,
                          const siac_outputs* outputs) {
  siac_call* call = request->call;
  mesh_route route;
  SIAC_TRY(choose_route(request, &route));
  if (!route.by_faces || samples) { /* which the patch filter refuses */
    return siac_patch_backend()->sample(&route.for_patch, samples, outputs);
  }
  const siac_subdivision* subdivision = NULL;
  SIAC_TRY(
      siac_dg_subdivide(call, request->data, request->options.samples_per_element, &subdivision));
  siac_mesh_field* field = NULL;
  siac_status status = siac_mesh_field_make(&route.for_patch, route.cache, subdivision->parts,
                                            outputs && outputs->error, &field);
  if (status == SIAC_OK && outputs) {
    status = siac_field_evaluate_at(&field->blend.base, subdivision->point_count,
                                    siac_mesh_field_locate_sample, subdivision, outputs, NULL,
                                    siac_call_phase(call, 0.8, 1), call->error);
  }
  siac_field_destroy((siac_field*)field);
  return status;
}

static void release_field(siac_local_field* field) {
  siac_patch_backend()->release_field(field);
}

/* A local field's `source` is the field again if it is blended, and null if it is the patch
 * filter's. */
static siac_status update_field(const siac_request* request, siac_local_field* local) {
  siac_call* call = request->call;
  const siac_plan_options* options = &request->options;
  mesh_route route;
  SIAC_TRY(choose_route(request, &route));
  siac_mesh_field* field = local->source;
  if (!route.by_faces) {
    if (field) {
      release_field(local);
    }
    return siac_patch_backend()->update_field(&route.for_patch, local);
  }
  const int bounded = options->keep_in_range && options->method != SIAC_METHOD_UNFILTERED;
  int stale = !field || (options->keep_error_estimate && !field->blend.base.has_errors) ||
              bounded != (field->blend.range != NULL);
  SIAC_TRY(siac_reduce_any(call, &stale));
  if (!stale) {
    return siac_patch_check_options(request);
  }
  release_field(local);
  SIAC_TRY(siac_location_prepare(request->data->mesh, call->error));
  /* Whether the patch filter takes part depends on all the elements. */
  if (request->array->element.degree[0] <= siac_highest_patch_degree(request->data->mesh) &&
      options->method != SIAC_METHOD_UNFILTERED) {
    route.for_patch.demand = NULL;
  }
  const siac_status status =
      siac_mesh_field_make(&route.for_patch, route.cache, 0, options->keep_error_estimate, &field);
  *local = (siac_local_field){.regions = {(siac_field*)field}, .count = 1, .source = field};
  if (field && route.for_patch.demand) {
    local->part = siac_part_of_work(request->data, field->blend.faces.slot_count);
  }
  return status;
}

static siac_status find_owners(siac_call* call, const siac_dg_data* data, int64_t count,
                               const double* points, int* owners) {
  return siac_patch_backend()->find_owners(call, data, count, points, owners);
}

static siac_status assess(const siac_request* request, siac_verdict* verdict) {
  mesh_route route;
  SIAC_TRY(choose_route(request, &route));
  if (!route.by_faces) {
    return siac_patch_backend()->assess(&route.for_patch, verdict);
  }
  siac_error* error = request->call->error;
  siac_mesh_field* field = NULL;
  siac_assessment assessment;
  SIAC_TRY(siac_location_prepare(request->data->mesh, error));
  siac_status status = siac_mesh_field_make(&route.for_patch, route.cache, 0, 1, &field);
  status = status == SIAC_OK
               ? siac_estimate_overall(field->patch, &field->blend.base, &assessment, error)
               : status;
  if (status == SIAC_OK) {
    siac_measure_jumps(request, verdict);
    siac_verdict_conclude(SIAC_BY_FACES | (field->blend.trust ? SIAC_BY_PATCHES : 0),
                          request->array, &assessment, verdict);
  }
  siac_field_destroy((siac_field*)field);
  return status;
}

const siac_backend* siac_mesh_backend(void) {
  static const siac_backend backend = {
      siac_adaptive_cache_destroy, sample, update_field, release_field, find_owners, assess};
  return &backend;
}

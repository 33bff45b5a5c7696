#include "filter/adaptive/mesh_field.h"

#include "base/collectives.h"
#include "filter/face/limiter.h"
#include "filter/patch/backend.h"

/* The patch filter runs on the whole mesh, which a few irregular elements do not repay. */
static const double LEAST_NEEDY_FRACTION = 0.05;

static void destroy(siac_field* base) {
  siac_mesh_field* field = (siac_mesh_field*)base;
  siac_blended_field_release(&field->blend);
  siac_field_destroy((siac_field*)field->patch);
  free(field);
}

static siac_evaluator* patch_of(siac_evaluator* base) {
  return ((siac_blended_evaluator*)base)->wide;
}

static void follow_patch(siac_evaluator* base) {
  siac_blended_evaluator_move((siac_blended_evaluator*)base,
                              &((siac_patch_evaluator*)patch_of(base))->at);
}

static int locate(siac_evaluator* base, const double point[3]) {
  const int found = patch_of(base)->field->methods->locate(patch_of(base), point);
  if (found) {
    follow_patch(base);
  }
  return found;
}

static siac_walk_end walk(siac_evaluator* base, const double point[3], siac_foothold* foothold) {
  const siac_walk_end end = patch_of(base)->field->methods->walk(patch_of(base), point, foothold);
  if (end != SIAC_WALK_LOST) {
    follow_patch(base);
  }
  return end;
}

int siac_mesh_field_locate_sample(siac_evaluator* base, const void* subdivision, int64_t point) {
  siac_patch_locate_sample(patch_of(base), subdivision, point);
  follow_patch(base);
  return 1;
}

/* A sample may be located in a neighbour of the rank's own elements, and a probe may lie in one. */
static siac_status filter_faces(const siac_request* request, const siac_adaptive_cache* cache,
                                const siac_execution* execution, siac_face_field* faces) {
  const siac_unstructured* mesh = request->data->mesh;
  unsigned char* wanted = NULL;
  SIAC_SCRATCH(request->call, wanted, mesh->elements.count);
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    wanted[element] =
        mesh->ring[element] <= 1 && (!request->demand || request->demand->wanted[element]);
  }
  const siac_face_input input = {cache->tables,
                                 &cache->mesh,
                                 &request->array->polynomials,
                                 request->array->rounding,
                                 request->options.method != SIAC_METHOD_UNFILTERED,
                                 wanted};
  return siac_face_field_make(&input, execution, faces, request->call->error);
}

/* How much the patch filter may improve on the face filter in an element, from 0 to 1. No
 * polynomial follows accurate data round the creases of a surface. */
static double need_for_patches(const siac_face_field* faces, int64_t element, int degree) {
  const siac_unstructured* mesh = faces->mesh->mesh;
  if (faces->slots[element] < 0 ||
      (mesh->bent && degree > 1 &&
       siac_element_map_of(&mesh->elements, element).curved_terms == 0)) {
    return 0;
  }
  double need = siac_is_constrained(&faces->mesh->constraints, element);
  for (int c = 0; c < faces->components; ++c) {
    need = fmax(need, siac_face_figures(faces, element)[c].hindrance);
  }
  return need;
}

/* The ranks count elements, so that they agree to the bit. */
static siac_status wants_patches(const siac_request* request, const siac_face_field* faces,
                                 int* wanted) {
  const int degree = request->array->element.degree[0];
  double needy = 0;
  *wanted = 0;
  if (!faces->filtered || degree > siac_highest_patch_degree(request->data->mesh)) {
    return SIAC_OK;
  }
  for (int64_t element = 0; element < request->data->mesh->owned; ++element) {
    needy += need_for_patches(faces, element, degree) > 0.5;
  }
  SIAC_TRY(siac_reduce_sum(request->call, &needy));
  *wanted = needy > LEAST_NEEDY_FRACTION * (double)request->data->mesh->total;
  return SIAC_OK;
}

static siac_status find_trust(const siac_request* request, siac_mesh_field* field) {
  const siac_unstructured* mesh = field->patch->mesh;
  double* trust = field->blend.trust = siac_allocate_aligned(mesh->vertices.count, sizeof *trust);
  for (int64_t vertex = 0; trust && vertex < mesh->vertices.count; ++vertex) {
    double need = 0;
    SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
      need = fmax(
          need, need_for_patches(&field->blend.faces, *element, request->array->element.degree[0]));
    }
    need *= 1 - siac_vertex_roughness(&field->blend.faces, vertex);
    trust[vertex] = field->patch->fits[vertex].close_weight * need;
  }
  return trust ? SIAC_OK : SIAC_FAIL_MEMORY(request->call->error, "the filtered field");
}

siac_status siac_mesh_field_make(const siac_request* request, const siac_adaptive_cache* cache,
                                 int parts, int errors, siac_mesh_field** made) {
  static const siac_field_methods methods = {destroy,
                                             siac_blended_evaluator_create,
                                             siac_blended_evaluator_destroy,
                                             locate,
                                             siac_blended_partials,
                                             siac_blended_point_weight,
                                             siac_blended_errors,
                                             walk};
  siac_call* call = request->call;
  const int filters = request->options.method != SIAC_METHOD_UNFILTERED;
  siac_mesh_field* field = *made = siac_allocate_zeroed(1, sizeof *field);
  if (!field) {
    return SIAC_FAIL_MEMORY(call->error, "the filtered field");
  }
  field->blend.parts = parts;
  field->blend.base = (siac_field){
      .methods = &methods, .components = request->array->components, .has_errors = errors};
  int blends = 0;
  SIAC_TRY(filter_faces(request, cache, siac_call_phase(call, 0, 0.6), &field->blend.faces));
  SIAC_TRY(wants_patches(request, &field->blend.faces, &blends));
  siac_request for_patch = *request;
  for_patch.options.method = blends ? SIAC_METHOD_ADAPTIVE : SIAC_METHOD_UNFILTERED;
  for_patch.options.keep_in_range = 0;
  SIAC_TRY(siac_patch_field_for(&for_patch, errors && blends, siac_call_phase(call, 0.6, 0.8),
                                &field->patch));
  field->blend.wide = &field->patch->base;
  field->blend.base.domain = field->patch->base.domain;
  if (filters && request->options.keep_in_range) {
    SIAC_TRY(siac_dg_whole_range(call, request->data, request->array));
    SIAC_TRY(siac_blended_field_bound(&field->blend, request->array->range, call->error));
  }
  return blends ? find_trust(request, field) : SIAC_OK;
}

#include "filter/adaptive/grid_regions.h"

#include "base/collectives.h"
#include "filter/adaptive/grid_field.h"
#include "filter/adaptive/grid_route.h"
#include "filter/separable/backend/backend.h"
#include "filter/separable/field/field.h"

/* What a local field of this back end was made from. Its regions are the kernel's own where that is
 * wholly trusted. */
typedef struct grid_source {
  siac_local_field kernel;
  siac_grid_field* blended[SIAC_MAX_REGIONS];
  int by_faces;
  siac_plan_options options; /* whose interfaces are not to be read */
  int64_t* interfaces[3];    /* as the grid's axes have them */
  siac_scope memory;
} grid_source;

static void release_blended(grid_source* source) {
  for (int i = 0; i < SIAC_MAX_REGIONS; ++i) {
    siac_field_destroy((siac_field*)source->blended[i]);
    source->blended[i] = NULL;
  }
  siac_scope_clear(&source->memory);
  source->by_faces = 0;
}

void siac_grid_regions_release(siac_local_field* field) {
  grid_source* source = field->source;
  if (source) {
    release_blended(source);
    siac_separable_backend()->release_field(&source->kernel);
    free(source);
  }
  *field = (siac_local_field){0};
}

static int is_up_to_date(const grid_source* source, const siac_request* request,
                         const siac_grid_axes* axes) {
  int same = source->by_faces && source->options.keep_in_range == request->options.keep_in_range &&
             source->options.keep_error_estimate == request->options.keep_error_estimate;
  for (int axis = 0; same && axis < 3; ++axis) {
    const int64_t* kept = source->interfaces[axis];
    const int64_t* asked = axes->interfaces[axis];
    same = kept && asked
               ? memcmp(kept, asked, (size_t)axes->grid->elements[axis] * sizeof *kept) == 0
               : kept == asked;
  }
  return same;
}

static siac_status blend_region(const siac_request* request, const siac_grid_route* route,
                                const siac_range region[3], int index, siac_local_field* field) {
  siac_call* call = request->call;
  grid_source* source = field->source;
  siac_field* kernel = field->regions[index] = source->kernel.regions[index];
  siac_grid_trust trust;
  SIAC_TRY(siac_grid_trust_find(
      call, &route->axes, kernel ? &((siac_spline_field*)kernel)->job : NULL, region, &trust));
  if (trust.whole) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_grid_field_make(request, route->cache->tables, &trust, region,
                                siac_call_phase(call, 1, 1), source->blended + index));
  siac_blended_field* blend = &source->blended[index]->blend;
  blend->wide = trust.values ? kernel : NULL;
  field->regions[index] = &blend->base;
  if (request->demand) {
    field->part = fmax(field->part, siac_part_of_work(request->data, blend->faces.slot_count));
  }
  return request->options.keep_in_range
             ? siac_blended_field_bound(blend, request->array->range, call->error)
             : SIAC_OK;
}

siac_status siac_grid_regions_update(const siac_request* request, siac_local_field* field) {
  siac_call* call = request->call;
  siac_grid_route route;
  SIAC_TRY(siac_choose_grid_route(request, &route));
  grid_source* source = field->source = field->source ? field->source : calloc(1, sizeof *source);
  if (!source) {
    return SIAC_FAIL_MEMORY(call->error, "the filtered field");
  }
  const void* last_plan = source->kernel.source;
  if (route.by_kernel) {
    SIAC_TRY(siac_separable_backend()->update_field(&route.for_kernel, &source->kernel));
  } else {
    siac_separable_backend()->release_field(&source->kernel);
  }
  int stale = !route.by_faces || last_plan != source->kernel.source ||
              !is_up_to_date(source, request, &route.axes);
  SIAC_TRY(route.by_faces ? siac_reduce_any(call, &stale) : SIAC_OK);
  if (!stale) {
    return SIAC_OK;
  }
  release_blended(source);
  *field = source->kernel;
  field->source = source;
  if (!route.by_faces) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_prepare_faces(request, SIAC_FIELD_OVERLAP));
  siac_range served[3] = {request->data->own[0], request->data->own[1], request->data->own[2]};
  siac_box_part parts[SIAC_MOST_BOX_PARTS];
  siac_widen_box(route.axes.grid, SIAC_FIELD_OVERLAP, 1, served);
  field->count = siac_unwrap_box(route.axes.grid->elements, served, parts);
  if (request->demand) {
    field->part = fmax(field->part, siac_part_of_work(request->data, 0));
    field->count = field->count > 0;
    siac_ranges_copy(parts->elements, request->demand->box);
  }
  for (int i = 0; i < field->count; ++i) {
    SIAC_TRY(blend_region(request, &route, parts[i].elements, i, field));
  }
  for (int axis = 0; axis < 3; ++axis) {
    source->interfaces[axis] = route.axes.interfaces[axis];
    if (!siac_scope_move(&call->scratch, &source->memory, source->interfaces[axis])) {
      return SIAC_FAIL_MEMORY(call->error, "the interfaces");
    }
  }
  source->options = request->options;
  source->by_faces = 1;
  return SIAC_OK;
}

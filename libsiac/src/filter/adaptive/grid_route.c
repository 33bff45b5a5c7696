#include "filter/adaptive/grid_route.h"

#include "filter/adaptive/grid_field.h"
#include "filter/separable/backend/backend.h"

/* The name of a setting that only the kernel has, if the caller has changed one. */
static const char* kernel_setting(const siac_plan_options* options) {
  return options->boundary != SIAC_BOUNDARY_AUTO ? "boundary"
         : options->spline_count != 0            ? "spline_count"
         : options->spline_order != 0            ? "spline_order"
         : options->kernel_scale != 1            ? "kernel_scale"
                                                 : NULL;
}

/* Without all the products of the modes, the face filter would take the missing ones for zeros. */
static int faces_may_gain(const siac_request* request, const siac_grid_axes* axes) {
  const siac_element* element = &request->array->element;
  int high = 0;
  int changes = 0;
  for (int axis = 0; axis < axes->grid->dimension; ++axis) {
    high |= element->degree[axis] >= SIAC_LEAST_FACE_DEGREE;
    changes |= axes->near_change[axis] != NULL;
  }
  return changes || (high && (element->space == SIAC_SPACE_TENSOR || axes->grid->dimension == 1));
}

siac_status siac_choose_grid_route(const siac_request* request, siac_grid_route* route) {
  const siac_plan_options* options = &request->options;
  const char* setting = kernel_setting(options);
  *route = (siac_grid_route){.by_kernel = 1};
  SIAC_TRY(
      siac_adaptive_cache_of(request, siac_separable_backend(), &route->cache, &route->for_kernel));
  if (options->method != SIAC_METHOD_ADAPTIVE && options->method != SIAC_METHOD_UNFILTERED) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_grid_axes_find(request, &route->axes));
  route->by_faces = !route->axes.has_plan || (options->method == SIAC_METHOD_ADAPTIVE && !setting &&
                                              faces_may_gain(request, &route->axes));
  if (!route->by_faces) {
    return SIAC_OK;
  }
  route->by_kernel = route->axes.has_plan && route->axes.has_room;
  if (setting && options->boundary != SIAC_BOUNDARY_STABLE) {
    SIAC_WARN(request->call, SIAC_MESSAGE_OPTION_IGNORED,
              "`%s` needs the kernel, and is ignored: that takes only meshes that are uniform in "
              "stretches. Restore its default.",
              setting);
  }
  SIAC_TRY(siac_check_samples_per_element(options->samples_per_element, request->call->error));
  return siac_adaptive_tables(request->call, route->cache);
}

siac_status siac_prepare_faces(const siac_request* request, int layers) {
  siac_dg_data* data = request->data;
  siac_dg_array* array = request->array;
  SIAC_TRY(request->options.keep_in_range ? siac_settle_range(request) : SIAC_OK);
  siac_range halo[3];
  siac_ranges_copy(halo, data->own);
  siac_widen_box(&data->grid, layers + SIAC_FACE_HALO, 1, halo);
  return siac_dg_hold(request->call, data, array, halo);
}

#include "filter/adaptive/grid_axes.h"

#include "filter/separable/axis/axis.h"
#include "filter/separable/backend/plans.h"

static siac_status count_interfaces(siac_call* call, const siac_plan_options* options, int axis,
                                    siac_grid_axes* axes) {
  const int64_t elements = axes->grid->elements[axis];
  if (options->interface_count[axis] == 0) {
    return SIAC_OK;
  }
  SIAC_SCRATCH(call, axes->interfaces[axis], elements);
  int64_t* counts = axes->interfaces[axis];
  for (int64_t i = 0; i < options->interface_count[axis]; ++i) {
    int64_t edge = 0;
    SIAC_TRY(
        siac_interface_edge(axes->grid, axis, options->interfaces[axis][i], &edge, call->error));
    counts[edge] = 1;
  }
  for (int64_t element = 1; element < elements; ++element) {
    counts[element] += counts[element - 1];
  }
  return SIAC_OK;
}

/* The kernel takes a change of size for a wall. That is right only if it is an interface too. */
static siac_status mark_changes(siac_call* call, int axis, int degree, siac_grid_axes* axes) {
  const siac_grid* grid = axes->grid;
  const int64_t elements = grid->elements[axis];
  const int64_t reach = (3 * degree + 2) / 2;
  int64_t* edges = NULL;
  int64_t count = 0;
  SIAC_SCRATCH(call, edges, grid->edges[axis] ? elements + 1 : 0);
  if (siac_size_changes(grid, axis, edges, &count, NULL) != SIAC_OK) {
    axes->has_plan = 0;
    return SIAC_OK;
  }
  for (const int64_t* edge = edges; edge < edges + count; ++edge) {
    if (siac_grid_vertex(axes, axis, *edge) > siac_grid_vertex(axes, axis, *edge - 1) + 1) {
      continue;
    }
    if (!axes->near_change[axis]) {
      SIAC_SCRATCH(call, axes->near_change[axis], elements);
    }
    for (int64_t element = *edge - reach; element < *edge + reach; ++element) {
      if (grid->periodic[axis] || (element >= 0 && element < elements)) {
        axes->near_change[axis][siac_wrap(element, elements)] = 1;
      }
    }
  }
  axes->has_room &=
      !axes->near_change[axis] || memchr(axes->near_change[axis], 0, (size_t)elements);
  return SIAC_OK;
}

siac_status siac_grid_axes_find(const siac_request* request, siac_grid_axes* axes) {
  siac_plan_options options = request->options;
  *axes = (siac_grid_axes){.grid = &request->data->grid, .has_plan = 1, .has_room = 1};
  SIAC_TRY(siac_place_interfaces(request->data, &options, request->call->error));
  for (int axis = 0; axis < axes->grid->dimension; ++axis) {
    const int degree = request->array->element.degree[axis];
    SIAC_TRY(count_interfaces(request->call, &options, axis, axes));
    SIAC_TRY(mark_changes(request->call, axis, degree, axes));
  }
  return SIAC_OK;
}

void siac_grid_vertices(const siac_grid_axes* axes, const siac_range elements[3],
                        siac_range vertices[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    vertices[axis] = axis < axes->grid->dimension
                         ? (siac_range){siac_grid_vertex(axes, axis, elements[axis].first),
                                        siac_grid_vertex(axes, axis, elements[axis].end - 1) + 2}
                         : siac_range_of(0);
  }
}

#include "filter/separable/backend/plans.h"

/* An array may need three: its method's, the unfiltered one, and Adaptive's for the warnings. */
enum { PLANS_KEPT = 12 };

siac_status siac_place_interfaces(const siac_dg_data* data, siac_plan_options* options,
                                  siac_error* error) {
  const siac_plan_options given = *options;
  for (int axis = 0; axis < 3; ++axis) {
    const int direction = data->frame.axes[axis];
    options->interfaces[axis] = given.interfaces[direction];
    options->interface_count[axis] = given.interface_count[direction];
    if (given.interface_count[direction] < 0 ||
        (given.interface_count[direction] > 0 && !given.interfaces[direction])) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "`interfaces[%d]` is null, or its count is negative. Give both.", direction);
    }
    if (axis >= data->grid.dimension && given.interface_count[direction] > 0) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "`interfaces[%d]` is set, but the mesh has no elements along %c. Clear it.",
                       direction, "xyz"[direction]);
    }
  }
  return SIAC_OK;
}

/* Appends numbers to a key, or only counts them if it is null. */
static int64_t append(double* key, int64_t length, const double* numbers, int64_t count) {
  if (key && count > 0) {
    memcpy(key + length, numbers, (size_t)count * sizeof *key);
  }
  return length + count;
}

_Static_assert(sizeof(siac_plan_options) ==
                   offsetof(siac_plan_options, keep_error_estimate) + sizeof(int),
               "An option that is added belongs in the key too.");

static int64_t write_key(const siac_grid* grid, const siac_element* element,
                         const siac_plan_options* options, double* key) {
  const double settings[] = {grid->dimension,
                             element->basis,
                             element->space,
                             options->method,
                             options->boundary,
                             options->samples_per_element,
                             options->spline_count,
                             options->spline_order,
                             options->kernel_scale,
                             options->keep_in_range,
                             options->keep_error_estimate};
  int64_t length = append(key, 0, settings, sizeof settings / sizeof *settings);
  for (int a = 0; a < grid->dimension; ++a) {
    const int64_t edges = grid->edges[a] ? grid->elements[a] + 1 : 0;
    const double axis[] = {(double)grid->elements[a],
                           grid->lower[a],
                           grid->upper[a],
                           grid->periodic[a],
                           element->degree[a],
                           (double)edges,
                           (double)options->interface_count[a]};
    length = append(key, length, axis, sizeof axis / sizeof *axis);
    length = append(key, length, grid->edges[a], edges);
    length = append(key, length, options->interfaces[a], options->interface_count[a]);
  }
  return length;
}

static void destroy_first(siac_kept_plan** link) {
  siac_kept_plan* first = *link;
  *link = first->older;
  siac_plan_destroy(first->plan);
  free(first);
}

/* Unlinks the plan with the same key, if there is one, and drops old plans on the way. */
static siac_kept_plan* take_match(siac_kept_plan** link, const siac_kept_plan* wanted) {
  for (int age = 1; *link; ++age) {
    siac_kept_plan* kept = *link;
    if (kept->key_length == wanted->key_length &&
        memcmp(kept->key, wanted->key, (size_t)kept->key_length * sizeof *kept->key) == 0) {
      *link = kept->older;
      return kept;
    }
    if (age >= PLANS_KEPT && kept->users == 0) {
      destroy_first(link);
    } else {
      link = &kept->older;
    }
  }
  return NULL;
}

siac_status siac_plan_for(const siac_request* request, siac_plan_options options,
                          siac_kept_plan** kept) {
  siac_call* call = request->call;
  const siac_grid* grid = &request->data->grid;
  const siac_element* element = &request->array->element;
  SIAC_TRY(siac_place_interfaces(request->data, &options, call->error));
  const int64_t length = write_key(grid, element, &options, NULL);
  siac_kept_plan* wanted =
      siac_allocate_zeroed(length + siac_divide_up(sizeof *wanted, sizeof(double)), sizeof(double));
  if (!wanted) {
    return SIAC_FAIL_MEMORY(call->error, "a plan");
  }
  wanted->key_length = write_key(grid, element, &options, wanted->key);
  siac_kept_plan* newest = *request->cache;
  siac_status status = SIAC_OK;
  *kept = take_match(&newest, wanted);
  if (!*kept) {
    status = siac_plan_create(grid, element, &options, &wanted->plan, call->error);
  }
  if (wanted->plan) {
    siac_say(call, SIAC_SEVERITY_TRACE, SIAC_MESSAGE_PLANNED, "SIAC made a plan");
    *kept = wanted;
  } else {
    free(wanted);
  }
  if (*kept) {
    (*kept)->older = newest;
    newest = *kept;
  }
  *request->cache = newest;
  return status;
}

void siac_plans_destroy(void* cache) {
  for (siac_kept_plan* newest = cache; newest;) {
    destroy_first(&newest);
  }
}

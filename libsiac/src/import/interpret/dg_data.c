#include "import/interpret/dg_data.h"

#include "base/collectives.h"
#include "import/input/redistribute.h"
#include "siac/assess.h"

#include <math.h>

void siac_dg_data_clear(siac_dg_data* data) {
  siac_scope_clear(&data->memory);
  *data = (siac_dg_data){0};
}

siac_status siac_dg_data_add(siac_call* call, siac_dg_data* data, const siac_dg_array* array) {
  siac_dg_array* added = &data->arrays[data->array_count];
  *added = *array;
  added->name = siac_scope_copy(&data->memory, array->name, (int64_t)strlen(array->name) + 1, 1);
  if (!added->name || !siac_scope_move(&call->scratch, &data->memory, array->values.data) ||
      !siac_scope_move(&call->scratch, &data->memory, array->polynomials.numbers) ||
      !siac_scope_move(&call->scratch, &data->memory, array->range)) {
    return SIAC_FAIL_MEMORY(call->error, "another array");
  }
  ++data->array_count;
  return SIAC_OK;
}

siac_status siac_dg_subdivide(siac_call* call, const siac_dg_data* data, int parts,
                              const siac_subdivision** subdivision) {
  siac_status status = SIAC_OK;
  if (!data->subdivision->mesh || data->subdivision->parts != parts ||
      data->subdivision->lagrange != data->lagrange) {
    siac_subdivision_release(data->subdivision);
    status = siac_subdivide(data->mesh, parts, data->lagrange, &call->quiet, data->subdivision,
                            call->error);
  }
  if (status != SIAC_OK) {
    siac_subdivision_release(data->subdivision);
  }
  *subdivision = data->subdivision;
  return status;
}

siac_coefficients siac_dg_coefficients(const siac_dg_array* array) {
  siac_coefficients coefficients = siac_tuples_as_coefficients(&array->values, array->components);
  coefficients.box = siac_ranges_box(array->held);
  coefficients.rounding = array->rounding;
  coefficients.range = array->range_is_whole ? array->range : NULL;
  return coefficients;
}

siac_status siac_dg_fetch(siac_call* call, const siac_dg_data* data, const siac_dg_array* array,
                          const siac_range wanted[3], siac_dg_array* fetched) {
  siac_spans spans = {.elements = data->grid.elements, .format = array->values};
  SIAC_TRY(siac_spans_add_box(call, &spans, &array->values, array->held, data->own, NULL));
  *fetched = *array;
  siac_ranges_copy(fetched->held, wanted);
  return siac_redistribute(call, &spans, wanted, &fetched->values);
}

siac_status siac_dg_hold(siac_call* call, siac_dg_data* data, siac_dg_array* array,
                         const siac_range wanted[3]) {
  siac_range box[3];
  siac_ranges_copy(box, array->held);
  siac_unite_boxes(data->grid.elements, wanted, box);
  int lacking = siac_ranges_volume(box) != siac_ranges_volume(array->held);
  SIAC_TRY(siac_reduce_any(call, &lacking));
  if (!lacking) {
    return SIAC_OK;
  }
  if (call->peers.count != data->ranks) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "This needs elements that other processes hold. Set the dataset's peers "
                     "again, and make the call on all of them.");
  }
  siac_dg_array fetched;
  SIAC_TRY(siac_dg_fetch(call, data, array, box, &fetched));
  if (!siac_scope_move(&call->scratch, &data->memory, fetched.values.data)) {
    return SIAC_FAIL_MEMORY(call->error, "a halo");
  }
  siac_scope_free(&data->memory, array->values.data);
  *array = fetched;
  return SIAC_OK;
}

siac_status siac_dg_largest(siac_call* call, const siac_dg_array* array, double* largest) {
  const siac_tuples* values = &array->values;
  *largest = siac_values_largest(values->data, values->type, values->count * values->width);
  for (int64_t i = 0; array->polynomials.numbers && i < 2 * (int64_t)array->components; ++i) {
    *largest = isfinite(array->range[i]) ? fmax(*largest, fabs(array->range[i])) : *largest;
  }
  return siac_reduce_max(call, largest);
}

siac_status siac_dg_find_range(siac_call* call, const siac_tuples* values, siac_dg_array* array) {
  const int nodes = values->width / array->components;
  SIAC_SCRATCH(call, array->range, 2 * (int64_t)array->components);
  for (int64_t c = 0; c < array->components; ++c) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int64_t first = c * nodes; first < values->count * values->width; first += values->width) {
      for (int64_t i = first; i < first + nodes; ++i) {
        const double value = siac_value_at(values->data, values->type, i);
        if (!(value >= lowest && value <= highest) && isfinite(value)) {
          lowest = fmin(lowest, value);
          highest = fmax(highest, value);
        }
      }
    }
    array->range[2 * c] = lowest;
    array->range[2 * c + 1] = highest;
  }
  return SIAC_OK;
}

static void join_ranges(void* lower, const void* higher, size_t size) {
  double* ends = lower;
  for (size_t i = 0; i < size / sizeof *ends; ++i) {
    ends[i] = (i % 2 ? fmax : fmin)(ends[i], ((const double*)higher)[i]);
  }
}

siac_status siac_dg_whole_range(siac_call* call, const siac_dg_data* data, siac_dg_array* array) {
  if (array->range_is_whole) {
    return SIAC_OK;
  }
  if (call->peers.count != data->ranks) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "`keep_in_range` needs the range on other processes. Set the dataset's peers "
                     "again, and make the call on all of them.");
  }
  const int64_t count = 2 * (int64_t)array->components;
  SIAC_TRY(siac_reduce(call, array->range, (size_t)count * sizeof(double), join_ranges));
  /* Without one finite value there is nothing to keep to. */
  for (double* ends = array->range; ends < array->range + count; ends += 2) {
    if (ends[0] > ends[1]) {
      ends[0] = -INFINITY;
      ends[1] = INFINITY;
    }
  }
  array->range_is_whole = 1;
  return SIAC_OK;
}

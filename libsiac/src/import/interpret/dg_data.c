#include "import/interpret/dg_data.h"

#include "base/collectives.h"
#include "import/input/redistribute.h"
#include "siac/assess.h"

void siac_dg_data_clear(siac_dg_data* data) {
  siac_scope_clear(&data->memory);
  *data = (siac_dg_data){0};
}

siac_coefficients siac_dg_coefficients(const siac_dg_array* array) {
  siac_coefficients coefficients = siac_tuples_as_coefficients(&array->values, array->components);
  coefficients.box = siac_ranges_box(array->held);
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
  return siac_reduce_max(call, largest);
}

#include "filter/quantities.h"

#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"

#include <math.h>

static int add_partial(siac_quantities* q, int axis, int other_axis) {
  int* orders = q->partials[q->partial_count];
  for (int a = 0; a < 3; ++a) {
    orders[a] = (a == axis) + (a == other_axis);
  }
  q->highest_order = orders[0] + orders[1] + orders[2];
  return q->partial_count++;
}

static int is_orthonormal(const siac_outputs* outputs) {
  for (int a = 0; a < 3; ++a) {
    for (int b = 0; b <= a; ++b) {
      const double* u = outputs->axes[a];
      const double* v = outputs->axes[b];
      if (!(fabs(u[0] * v[0] + u[1] * v[1] + u[2] * v[2] - (a == b)) < 1e-4)) {
        return 0;
      }
    }
  }
  return 1;
}

static int padded(const siac_outputs* outputs, int components) {
  return outputs->pad_vectors && components == 2 ? 3 : components;
}

void siac_quantity_arrays(siac_outputs* outputs, int components,
                          siac_quantity_array arrays[SIAC_QUANTITY_ARRAYS]) {
  const int64_t width = padded(outputs, components);
  const siac_quantity_array all[SIAC_QUANTITY_ARRAYS] = {
      {&outputs->value, width},  {&outputs->gradient, 3 * width}, {&outputs->hessian, 9 * width},
      {&outputs->divergence, 1}, {&outputs->vorticity, 3},        {&outputs->q_criterion, 1},
      {&outputs->weight, 1},     {&outputs->error, width},        {&outputs->lambda2, 1}};
  memcpy(arrays, all, sizeof all);
}

siac_status siac_quantities_adopt(siac_quantities* q, const siac_outputs* outputs, int dimension,
                                  int components, int64_t points, siac_error* error) {
  *q = (siac_quantities){
      .outputs = siac_outputs_defaults(), .components = components, .dimension = dimension};
  SIAC_TRY(siac_adopt(&q->outputs, sizeof q->outputs, outputs, "siac_outputs", error));
  if (!outputs || !siac_type_is_known(q->outputs.type) || !is_orthonormal(&q->outputs)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The outputs are null, or their type is unknown, or their axes are not "
                     "orthonormal. Start from siac_outputs_defaults().");
  }
  if (siac_wants_vector_calculus(&q->outputs) && components != 2 && components != 3) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "Divergence, vorticity, lambda2 and the Q-criterion need a vector of 2 or 3 "
                     "components, and the data have %d. Ask for the gradient instead.",
                     components);
  }
  q->padded_components = padded(&q->outputs, components);
  if (siac_product(points, (int64_t)q->padded_components * 9 * (int64_t)sizeof(double)) < 0) {
    return SIAC_FAIL_MEMORY(error, "outputs of that size");
  }
  if (q->outputs.value) {
    q->value = add_partial(q, -1, -1);
  }
  for (int a = 0; a < dimension && (q->outputs.gradient || siac_wants_vector_calculus(&q->outputs));
       ++a) {
    q->first[a] = add_partial(q, a, -1);
  }
  for (int a = 0; a < dimension && q->outputs.hessian; ++a) {
    for (int b = 0; b <= a; ++b) {
      q->second[a][b] = q->second[b][a] = add_partial(q, a, b);
    }
  }
  return SIAC_OK;
}

void siac_quantities_need_value(siac_quantities* q) {
  if (!q->outputs.value && q->partial_count > 0) {
    const int highest_order = q->highest_order;
    q->value = add_partial(q, -1, -1);
    q->highest_order = highest_order;
  }
}

void siac_quantities_put_error(const siac_quantities* q, int64_t point, const double* errors) {
  for (int c = 0; c < q->padded_components; ++c) {
    siac_value_put(q->outputs.error, q->outputs.type, point * q->padded_components + c,
                   errors && c < q->components ? errors[c] : 0.0);
  }
}

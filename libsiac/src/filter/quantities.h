/* From partial derivatives along the grid's axes to what the caller asked for. */
#ifndef SIAC_FILTER_QUANTITIES_H
#define SIAC_FILTER_QUANTITIES_H

#include "filter/terms.h"
#include "siac/outputs.h"

/* A field, its gradient and its Hessian. */
enum { SIAC_MAX_PARTIALS = 10 };

typedef struct siac_quantities {
  siac_outputs outputs;
  int components;
  int padded_components;
  /* The partial derivatives that the outputs need, as orders along each axis. */
  int partial_count;
  int partials[SIAC_MAX_PARTIALS][3];
  int highest_order;
  /* Their places in that list: the value, and the first and second derivatives by axis. */
  int value;
  int first[3];
  int second[3][3];
  int dimension;
} siac_quantities;

/* Checks the caller's outputs for `points` points. */
siac_status siac_quantities_adopt(siac_quantities* quantities, const siac_outputs* outputs,
                                  int dimension, int components, int64_t points, siac_error* error);

static inline int siac_wants_vector_calculus(const siac_outputs* outputs) {
  return outputs->divergence || outputs->vorticity || outputs->q_criterion || outputs->lambda2;
}

/* One of the outputs' arrays: where its pointer is, and the numbers in a tuple. */
typedef struct siac_quantity_array {
  void** data;
  int64_t width;
} siac_quantity_array;

enum { SIAC_QUANTITY_ARRAYS = 9 };

void siac_quantity_arrays(siac_outputs* outputs, int components,
                          siac_quantity_array arrays[SIAC_QUANTITY_ARRAYS]);

/* Lists the value among the partials, if there are any, whether or not it is an output. */
void siac_quantities_need_value(siac_quantities* quantities);

/* Writes one point's `error`, from a number for each component, or zeros for null. */
void siac_quantities_put_error(const siac_quantities* quantities, int64_t point,
                               const double* errors);

/* writing.c */

/* Writes all but the weight and the error for `count` points from `first_point` on. Partial p of
 * component c at the i-th of them is partials[p][c * component_stride + i]. With a `stream`
 * function, which may be null, it bypasses the cache and reads whole vectors. */
void siac_quantities_write(const siac_quantities* quantities, const double* const* partials,
                           int64_t component_stride, int64_t first_point, int64_t count,
                           siac_stream_function stream);

#endif

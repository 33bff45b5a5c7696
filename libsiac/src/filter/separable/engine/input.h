/* An array of nodes that the engine reads in place. */
#ifndef SIAC_SEPARABLE_ENGINE_INPUT_H
#define SIAC_SEPARABLE_ENGINE_INPUT_H

#include "filter/separable/simd/loops.h"
#include "siac/coefficients.h"

/* Nodes run with x fastest; each holds, for each component, its modes. */
typedef struct siac_input_array {
  const void* data;
  siac_type type;
  int components;
  int dofs[3];
  int modes;               /* stored for each component */
  const int* tensor_index; /* of each stored mode; null if they are the whole tensor in order */
  siac_range nodes[3];
  int64_t period[3]; /* 0 where indices do not wrap */
  /* For each axis, null or the nodal basis that the engine changes to Legendre's as it reads. */
  const siac_nodal_basis* nodal[3];
} siac_input_array;

/* One double for each node of a box and component. */
siac_input_array siac_input_of_scalars(const double* data, int components,
                                       const siac_range nodes[3]);

/* The values in a node once its modes are spread over the whole tensor. */
static inline int64_t siac_input_node_size(const siac_input_array* input) {
  return (int64_t)input->components * input->dofs[0] * input->dofs[1] * input->dofs[2];
}

/* A node's place along an axis of the array, or -1 if the array lacks it. */
int64_t siac_input_index(const siac_input_array* input, int axis, int64_t node);

/* Whether the array holds every node of the range. */
int siac_input_holds(const siac_input_array* input, int axis, siac_range nodes);

/* Where the longest stretch of a row lies in memory; returns its bytes, which may be 0. */
int64_t siac_input_span(const siac_input_array* input, siac_range x, int64_t y, int64_t z,
                        const void** start);

/* Copies a row of nodes as whole tensors of doubles, with zeros for nodes the array lacks. */
void siac_input_copy_row(const siac_input_array* input, siac_range x, int64_t y, int64_t z,
                         double* row);

/* One component of a node that the array holds, as a whole tensor: in place, or else in `scratch`.
 */
const double* siac_input_tensor(const siac_input_array* input, const int64_t node[3], int component,
                                double* scratch);

/* Whether the array already holds such tensors, so that reading needs no scratch to make them. */
static inline int siac_input_is_plain(const siac_input_array* input) {
  return input->type == SIAC_TYPE_DOUBLE && !input->tensor_index;
}

/* Reads a row into a line for each value of those tensors, in the engine's basis. Returns non-zero
 * if it met a NaN or an infinity. */
int siac_input_read_row(const siac_input_array* input, const siac_loops* loops, siac_range x,
                        int64_t y, int64_t z, double* scratch, double* lines, int64_t line_stride);

#endif

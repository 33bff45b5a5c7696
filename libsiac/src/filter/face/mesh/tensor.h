/* Tensor-product polynomials at lattices of points, one axis at a time. */
#ifndef SIAC_FACE_MESH_TENSOR_H
#define SIAC_FACE_MESH_TENSOR_H

#include "filter/face/simd/loops.h"

/* A linear map along one axis, such as from modes to values at some points. For the derivative of
 * some order, input i adds entry[order * order_stride + i * stride + j] to output j. */
typedef struct siac_axis_map {
  int outputs;
  int64_t stride;
  int64_t order_stride;
  const double* entry;
} siac_axis_map;

/* [order][input][output], up to the first derivative. */
typedef double siac_axis_table[2][SIAC_FACE_MAX_COUNT][SIAC_FACE_MAX_COUNT];

static inline siac_axis_map siac_axis_map_of(const double* table, int outputs) {
  return (siac_axis_map){outputs, SIAC_FACE_MAX_COUNT, SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT,
                         table};
}

/* Some nodes in [0, 1], and the way between a polynomial's modes and its values there. */
typedef struct siac_axis_nodes {
  int count;
  double position[SIAC_FACE_MAX_COUNT];
  double weight[SIAC_FACE_MAX_COUNT]; /* of their quadrature rule */
  siac_axis_table from_modes;
  double to_modes[SIAC_FACE_MAX_COUNT][SIAC_FACE_MAX_COUNT]; /* [node][mode] */
} siac_axis_nodes;

/* What all the work on tensors needs. */
typedef struct siac_tensor_kit {
  const siac_face_loops* loops;
  siac_unit_recurrence recurrence;
  double ends[SIAC_FACE_MOST_MODES][2][2];         /* [mode][order of derivative][side] */
  siac_axis_nodes gauss[SIAC_FACE_MAX_DEGREE + 2]; /* by their count */
} siac_tensor_kit;

/* Sets all but the loops, in a kit of zeros. */
void siac_tensor_kit_fill(siac_tensor_kit* kit);
void siac_axis_nodes_lobatto(const siac_tensor_kit* kit, int count, siac_axis_nodes* nodes);

/* Writes derivative d, up to `order`, of mode n at t to table[d * order_stride + n * stride]. */
void siac_tabulate_modes(const siac_tensor_kit* kit, int count, int order, double t, double* table,
                         int64_t stride, int64_t order_stride);

/* The map to the value and the slope at one end. */
static inline siac_axis_map siac_end_map(const siac_tensor_kit* kit, int side) {
  return (siac_axis_map){1, 4, 2, (const double*)kit->ends + side};
}

/* The same to the slope alone. */
static inline siac_axis_map siac_end_slope_map(const siac_tensor_kit* kit, int side) {
  return (siac_axis_map){1, 4, 0, (const double*)kit->ends + 2 + side};
}

/* Row n of the matrix, [count][count], gets the modes that mode n has on another interval. */
void siac_modes_on_interval(const siac_tensor_kit* kit, int count, double start, double length,
                            double* matrix);

/* Turns the values at a cube's corners into the modes of the function that is linear along each
 * axis. */
void siac_corners_to_modes(int dimension, double* values);

static inline int siac_tensor_size(const int counts[3]) {
  return counts[0] * counts[1] * counts[2];
}

/* Derivatives are listed as the value, the gradient, and then xx, xy, yy, xz, yz and zz. */
enum { SIAC_JET_ENTRIES = 10 };

static inline int siac_jet_entries(int order) {
  return order == 0 ? 1 : (order == 1 ? 4 : SIAC_JET_ENTRIES);
}

static inline int siac_second_entry(int a, int b) {
  return a < b ? 4 + b * (b + 1) / 2 + a : 4 + a * (a + 1) / 2 + b;
}

/* The entry with these orders along the axes. */
int siac_jet_entry(const int orders[3]);

/* Where a tensor is mapped to, and how. */
typedef struct siac_tensor_target {
  int dimension;
  siac_axis_map maps[3];
  int order;       /* of the derivatives; those along missing axes are not written */
  int is_map;      /* if each mode has three coordinates side by side */
  double* results; /* [entry][coordinate][output along the last axis]...[along the first] */
  int64_t entry_stride;
  double* scratch; /* for two tensors as large as any on the way */
  int64_t room;    /* that size */
} siac_tensor_target;

void siac_tensor_apply(const siac_tensor_kit* kit, const siac_tensor* tensor,
                       const siac_tensor_target* target);

/* C = A B, for matrices that are stored by rows with the given strides. */
static inline void siac_multiply(const siac_tensor_kit* kit, int rows, int inner, int columns,
                                 const double* a, int64_t a_row, const double* b, int64_t b_row,
                                 double* c, int64_t c_row) {
  kit->loops->multiply(
      &(siac_matrix_product){rows, inner, columns, a, a_row, 1, b, b_row, c, c_row, 0});
}

#endif

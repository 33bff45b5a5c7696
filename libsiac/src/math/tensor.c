#include "math/tensor.h"

#include "base/unroll.h"

SIAC_UNROLLED void map_and_rotate(const double* matrix, int64_t stride, int rows, int lines,
                                  const double* restrict from, double* restrict to, int columns) {
  for (int row = 0; row < rows; ++row) {
    const double* entries = matrix + row * stride;
    for (int line = 0; line < lines; ++line) {
      double sum = 0;
      for (int column = 0; column < columns; ++column) {
        sum += entries[column] * from[line * columns + column];
      }
      to[row * lines + line] = sum;
    }
  }
}

/* One axis of a map: takes [lines][columns] to [rows][lines], so that every axis has its turn in
 * front. The matrix's rows are `stride` apart. */
static void map_axis(const double* matrix, int64_t stride, int rows, int columns, int lines,
                     const double* from, double* to) {
  if (columns == 2) {
    map_and_rotate(matrix, stride, rows, lines, from, to, 2);
  } else {
    SIAC_CALL_UNROLLED(columns, map_and_rotate, matrix, stride, rows, lines, from, to);
  }
}

void siac_tensor_map_apply(const siac_tensor_map* map, double* values, double* scratch,
                           double* result) {
  for (int axis = 0; axis < map->dimension; ++axis) {
    int lines = 1;
    for (int other = 0; other < map->dimension; ++other) {
      lines *= other < axis ? map->rows[other] : (other > axis ? map->columns[other] : 1);
    }
    double* to = axis + 1 == map->dimension ? result : scratch;
    map_axis((const double*)map->entry[axis], SIAC_MAX_NODES, map->rows[axis], map->columns[axis],
             lines, values, to);
    scratch = values;
    values = to;
  }
}

#define TWO_DOUBLES __attribute__((vector_size(2 * sizeof(double))))
typedef TWO_DOUBLES double pair;

/* Takes [count][lines] to [lines][count]. A line's sums stay in registers, two rows to each. */
SIAC_UNROLLED void map_last_axis(const double* restrict matrix, int lines,
                                 const double* restrict from, double* restrict to, int count) {
  for (int line = 0; line < lines; ++line, to += count) {
    pair sums[SIAC_MAX_NODES / 2];
    double odd_row = 0;
    for (int i = 0; i < count / 2; ++i) {
      sums[i] = (pair){0, 0};
    }
    for (int column = 0; column < count; ++column) {
      const double value = from[column * lines + line];
      const double* entries = matrix + column * count;
      for (int i = 0; i < count / 2; ++i) {
        sums[i] += value * (pair){entries[2 * i], entries[2 * i + 1]};
      }
      odd_row += value * entries[count - 1];
    }
    memcpy(to, sums, (size_t)(count / 2) * sizeof *sums);
    if (count % 2 == 1) {
      to[count - 1] = odd_row;
    }
  }
}

void siac_axis_matrices_apply(const siac_axis_matrices* matrices, const double* values,
                              double* scratch, double* result) {
  const int* counts = matrices->counts;
  const int size = counts[0] * counts[1] * counts[2];
  for (int axis = matrices->dimension - 1; axis >= 0; --axis) {
    double* to = axis == 1 ? scratch : result;
    SIAC_CALL_UNROLLED(counts[axis], map_last_axis, matrices->entries[axis], size / counts[axis],
                       values, to);
    values = to;
  }
}

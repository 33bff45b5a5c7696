#include "math/tensor.h"

#include "base/unroll.h"

/* Maps the fastest index and makes it the slowest, so that every axis takes its turn in front. */
SIAC_UNROLLED void map_and_rotate(const siac_tensor_map* map, int axis, int lines,
                                  const double* restrict from, double* restrict to, int columns) {
  for (int row = 0; row < map->rows[axis]; ++row) {
    const double* entries = map->entry[axis][row];
    for (int line = 0; line < lines; ++line) {
      double sum = 0;
      for (int column = 0; column < columns; ++column) {
        sum += entries[column] * from[line * columns + column];
      }
      to[row * lines + line] = sum;
    }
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
    SIAC_CALL_UNROLLED(map->columns[axis], map_and_rotate, map, axis, lines, values, to);
    scratch = values;
    values = to;
  }
}

#include "nodal/tensor.h"

/* Maps the fastest index and makes it the slowest, so that every axis takes its turn in front. */
static inline void map_and_rotate(const siac_tensor_map* map, int axis, int columns, int lines,
                                  const double* restrict from, double* restrict to) {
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
    /* A constant count lets the compiler unroll the common cases. */
    if (map->columns[axis] == 3) {
      map_and_rotate(map, axis, 3, lines, values, to);
    } else if (map->columns[axis] == 4) {
      map_and_rotate(map, axis, 4, lines, values, to);
    } else {
      map_and_rotate(map, axis, map->columns[axis], lines, values, to);
    }
    scratch = values;
    values = to;
  }
}

/* The DG space of a grid: where each coefficient lies, and how modes line up along the axes. */
#ifndef SIAC_MODELS_DG_SPACE_H
#define SIAC_MODELS_DG_SPACE_H

#include "math/basis.h"
#include "siac/grid.h"

/* The modes that differ in their degree along one axis alone. Legendre polynomials are orthogonal,
 * so a derivative or a trace along that axis treats each line as a problem in one dimension. */
typedef struct siac_mode_line {
  int length;
  int mode[SIAC_MAX_MODES]; /* by degree along the axis */
} siac_mode_line;

typedef struct siac_dg_space {
  siac_grid grid;    /* adopted, with edges of its own along every axis */
  int64_t stride[3]; /* in elements */
  int64_t element_count;
  double* widths[3];

  int degree[3];
  int components;
  int modes;
  int* mode_degrees; /* three a mode */
  int line_count[3]; /* also the number of modes on a face across that axis */
  siac_mode_line* lines[3];
  int element_size; /* components x modes */
  int64_t size;     /* of a whole solution */
} siac_dg_space;

/* Checks its arguments. Release the space even if this fails. */
siac_status siac_dg_space_init(siac_dg_space* space, const siac_grid* grid,
                               const siac_element* element, int components, siac_error* error);
void siac_dg_space_release(siac_dg_space* space);

/* An element by its number and by its position along each axis. */
typedef struct siac_dg_place {
  int64_t element;
  int64_t index[3];
} siac_dg_place;

siac_dg_place siac_dg_place_of(const siac_dg_space* space, int64_t element);

static inline void siac_dg_place_next(const siac_dg_space* space, siac_dg_place* place) {
  ++place->element;
  for (int axis = 0; axis < 3 && ++place->index[axis] == space->grid.elements[axis]; ++axis) {
    place->index[axis] = 0;
  }
}

/* The element below (side 0) or above (side 1), or -1 beyond a wall. */
static inline int64_t siac_dg_neighbour(const siac_dg_space* space, const siac_dg_place* place,
                                        int axis, int side) {
  const int64_t last = space->grid.elements[axis] - 1;
  const int64_t step = side ? space->stride[axis] : -space->stride[axis];
  if (place->index[axis] != (side ? last : 0)) {
    return place->element + step;
  }
  return space->grid.periodic[axis] ? place->element - last * step : -1;
}

/* The value on the lower (side 0) or upper (side 1) face of one line of one component. */
static inline double siac_mode_line_trace(const siac_mode_line* line, const double* modes,
                                          int side) {
  double sum = 0.0;
  for (int n = line->length - 1; n >= 0; --n) {
    sum = modes[line->mode[n]] + (side ? sum : -sum);
  }
  return sum;
}

#endif

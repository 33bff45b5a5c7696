#include "mesh/modes.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { RANKS_A_DEGREE = 3 * SIAC_MAX_CELL_ORDER + 1 };
enum { RANKS = (SIAC_MAX_CELL_ORDER + 1) * RANKS_A_DEGREE };

static int degree_of(const siac_reference* cell, const int index[3]) {
  int degree = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const int part = axis < cell->simplex_axes ? degree + index[axis] : index[axis];
    degree = part > degree ? part : degree;
  }
  return degree;
}

static int rank_of(const siac_reference* cell, const int index[3]) {
  return degree_of(cell, index) * RANKS_A_DEGREE + index[0] + index[1] + index[2];
}

static int quadratic_factors(const siac_reference* cell, const int index[3], int axes) {
  int within_simplex = 0;
  int factors = 0;
  for (int axis = 0; axis < axes; ++axis) {
    within_simplex += axis < cell->simplex_axes ? index[axis] : 0;
    factors += axis >= cell->simplex_axes && index[axis] == 2;
  }
  return factors + (within_simplex == 2);
}

static double norm_of(const siac_reference* cell, const int index[3]) {
  double square = cell->volume;
  for (int axis = 0, before = 0; axis < 3; before += index[axis++]) {
    square *= 2 * index[axis] + 1 + (axis < cell->simplex_axes ? 2 * before + axis : 0);
  }
  return sqrt(square);
}

int siac_modes_list(const siac_reference* cell, const int order[3], int serendipity_axes,
                    siac_modes* modes) {
  const int64_t all = siac_reference_lattice(cell, order, NULL);
  int(*lattice)[3] = siac_allocate_zeroed(all, sizeof *lattice);
  *modes = (siac_modes){.cell = cell,
                        .index = siac_allocate_zeroed(all, 4 * sizeof(int) + sizeof(double))};
  if (!lattice || !modes->index) {
    free(lattice);
    return 0;
  }
  siac_reference_lattice(cell, order, lattice);
  int next_of_rank[RANKS + 1] = {0};
  for (int i = 0; i < all; ++i) {
    next_of_rank[rank_of(cell, lattice[i]) + 1] +=
        quadratic_factors(cell, lattice[i], serendipity_axes) < 2;
  }
  for (int rank = 0; rank < RANKS; ++rank) {
    next_of_rank[rank + 1] += next_of_rank[rank];
  }
  modes->count = next_of_rank[RANKS];
  int* mode_of = (int*)modes->index + 3 * all;
  modes->norms = (double*)(mode_of + all);
  for (int i = 0; i < all; ++i) {
    if (quadratic_factors(cell, lattice[i], serendipity_axes) < 2) {
      mode_of[i] = next_of_rank[rank_of(cell, lattice[i])]++;
      memcpy(modes->index[mode_of[i]], lattice[i], sizeof *lattice);
      modes->norms[mode_of[i]] = norm_of(cell, lattice[i]);
    }
  }
  free(lattice);
  for (int axis = 0; axis < 3; ++axis) {
    modes->counts[axis] = axis < cell->dimension ? order[axis] + 1 : 1;
  }
  modes->mode_of_product = cell->simplex_axes == 1 && modes->count == all ? mode_of : NULL;
  return 1;
}

int siac_mode_degree(const siac_modes* modes, int mode) {
  return degree_of(modes->cell, modes->index[mode]);
}

int siac_modes_up_to(const siac_modes* modes, int degree) {
  int low = 0;
  for (int high = modes->count; low < high;) {
    const int middle = (low + high) / 2;
    if (siac_mode_degree(modes, middle) <= degree) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

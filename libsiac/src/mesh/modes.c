#include "mesh/modes.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

static int degree_of(const siac_reference* cell, const int index[3]) {
  int degree = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const int part = axis < cell->simplex_axes ? degree + index[axis] : index[axis];
    degree = part > degree ? part : degree;
  }
  return degree;
}

static int rank_of(const siac_reference* cell, const int index[3]) {
  return degree_of(cell, index) * 4 * SIAC_MAX_CELL_ORDER + index[0] + index[1] + index[2];
}

static int quadratic_factors(const siac_reference* cell, const int index[3]) {
  int within_simplex = 0;
  int factors = 0;
  for (int axis = 0; axis < 3; ++axis) {
    within_simplex += axis < cell->simplex_axes ? index[axis] : 0;
    factors += axis >= cell->simplex_axes && index[axis] == 2;
  }
  return factors + (within_simplex == 2);
}

int siac_modes_list(const siac_reference* cell, const int order[3], int serendipity,
                    siac_modes* modes) {
  const int64_t all = siac_reference_lattice(cell, order, NULL);
  *modes = (siac_modes){cell, 0, siac_allocate_zeroed(all, sizeof *modes->index)};
  if (!modes->index) {
    return 0;
  }
  siac_reference_lattice(cell, order, modes->index);
  for (int next = 0; next < all; ++next) {
    int index[3];
    memcpy(index, modes->index[next], sizeof index);
    if (serendipity && quadratic_factors(cell, index) > 1) {
      continue;
    }
    int place = modes->count++;
    for (; place > 0 && rank_of(cell, modes->index[place - 1]) > rank_of(cell, index); --place) {
      memcpy(modes->index[place], modes->index[place - 1], sizeof index);
    }
    memcpy(modes->index[place], index, sizeof index);
  }
  return 1;
}

int siac_mode_degree(const siac_modes* modes, int mode) {
  return degree_of(modes->cell, modes->index[mode]);
}

int siac_modes_up_to(const siac_modes* modes, int degree) {
  int count = 0;
  while (count < modes->count && siac_mode_degree(modes, count) <= degree) {
    ++count;
  }
  return count;
}

/* t^n P_n^(alpha, 0)((2x - t) / t), a polynomial, and its derivatives by x and by t. */
typedef struct jacobi_factor {
  double value;
  double by_x;
  double by_t;
} jacobi_factor;

static void tabulate_jacobi(int alpha, int degree, double x, double t, jacobi_factor* table) {
  const double z = 2 * x - t;
  table[0] = (jacobi_factor){1, 0, 0};
  table[1] = (jacobi_factor){(alpha + 2) * x - t, alpha + 2, -1};
  for (int n = 2; n <= degree; ++n) {
    const double s = 2 * n + alpha;
    const double scale = 1 / (2 * n * (n + alpha) * (s - 2));
    const double a = (s - 1) * s * (s - 2) * scale;
    const double b = (s - 1) * alpha * alpha * scale;
    const double c = 2 * (n + alpha - 1) * (n - 1) * s * scale;
    const double line = a * z + b * t;
    const jacobi_factor p = table[n - 1];
    const jacobi_factor q = table[n - 2];
    table[n] = (jacobi_factor){
        line * p.value - c * t * t * q.value, 2 * a * p.value + line * p.by_x - c * t * t * q.by_x,
        (b - a) * p.value + line * p.by_t - c * t * (2 * q.value + t * q.by_t)};
  }
}

/* Along a simplex's axis, the factors depend on the degree of those before it. */
typedef jacobi_factor factor_tables[3][SIAC_MAX_CELL_ORDER + 1][SIAC_MAX_CELL_ORDER + 2];

static void tabulate_factors(const siac_reference* cell, int degree, const double xi[3],
                             factor_tables tables) {
  double t = 1;
  for (int axis = cell->dimension - 1; axis >= 0; --axis) {
    const int collapsed = axis < cell->simplex_axes && axis > 0;
    for (int before = 0; before <= (collapsed ? degree : 0); ++before) {
      tabulate_jacobi(collapsed ? 2 * before + axis : 0, degree - before, xi[axis], t,
                      tables[axis][before]);
    }
    t -= collapsed ? xi[axis] : 0;
  }
}

void siac_modes_at(const siac_modes* modes, int count, const double xi[3], double* values,
                   double (*slopes)[3]) {
  const siac_reference* cell = modes->cell;
  factor_tables tables;
  tabulate_factors(cell, count > 0 ? siac_mode_degree(modes, count - 1) : 0, xi, tables);
  for (int mode = 0; mode < count; ++mode) {
    const int* index = modes->index[mode];
    double value = 1;
    double slope[3] = {0, 0, 0};
    double norm = cell->volume;
    for (int axis = 0, before = 0; axis < 3 && axis < cell->dimension; before += index[axis++]) {
      const int in_simplex = axis < cell->simplex_axes;
      const jacobi_factor factor = tables[axis][in_simplex ? before : 0][index[axis]];
      norm *= in_simplex ? 2 * (before + index[axis]) + axis + 1 : 2 * index[axis] + 1;
      for (int other = 0; slopes && other < 3; ++other) {
        const double own = other > axis && other < cell->simplex_axes ? -factor.by_t : 0;
        slope[other] = slope[other] * factor.value + value * (other == axis ? factor.by_x : own);
      }
      value *= factor.value;
    }
    norm = sqrt(norm);
    values[mode] = norm * value;
    for (int axis = 0; slopes && axis < 3; ++axis) {
      slopes[mode][axis] = norm * slope[axis];
    }
  }
}

/* The modes at a point. */
#include "mesh/modes.h"

#include "mesh/vectors.h"

#include <math.h>
#include <string.h>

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

static void collapsed_modes_at(const siac_modes* modes, int count, const double xi[3],
                               double* values, double (*slopes)[3]) {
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

/* Legendre's polynomials of unit mean square on [0, 1], along each axis. */
typedef struct axis_factors {
  int counts[3];
  double value[3][SIAC_MAX_CELL_ORDER + 1];
  double slope[3][SIAC_MAX_CELL_ORDER + 1];
} axis_factors;

/* Those that the first `count` modes have. The axes share a loop, so that none waits for itself. */
static void tabulate_axes(const siac_modes* modes, int count, const double xi[3],
                          axis_factors* factors) {
  const int degree = count > 0 ? siac_mode_degree(modes, count - 1) : 0;
  double z[3];
  double previous[3] = {0, 0, 0};
  double current[3] = {1, 1, 1};
  double slope[3] = {0, 0, 0};
  for (int axis = 0; axis < 3; ++axis) {
    factors->counts[axis] = degree < modes->counts[axis] ? degree + 1 : modes->counts[axis];
    z[axis] = axis < modes->cell->dimension ? 2 * xi[axis] - 1 : 0;
  }
  for (int n = 0; n <= degree; ++n) {
    const double norm = sqrt(2 * n + 1);
    const double ratio = (double)n / (n + 1);
    for (int axis = 0; axis < 3; ++axis) {
      factors->value[axis][n] = norm * current[axis];
      factors->slope[axis][n] = 2 * norm * slope[axis];
      const double raised = z[axis] * current[axis];
      const double next = raised + ratio * (raised - previous[axis]);
      slope[axis] = z[axis] * slope[axis] + (n + 1) * current[axis];
      previous[axis] = current[axis];
      current[axis] = next;
    }
  }
}

void siac_modes_at(const siac_modes* modes, int count, const double xi[3], double* values,
                   double (*slopes)[3]) {
  if (modes->cell->simplex_axes > 1) {
    collapsed_modes_at(modes, count, xi, values, slopes);
    return;
  }
  axis_factors f;
  tabulate_axes(modes, count, xi, &f);
  for (int mode = 0; mode < count; ++mode) {
    const int* n = modes->index[mode];
    const double across = f.value[1][n[1]] * f.value[2][n[2]];
    values[mode] = f.value[0][n[0]] * across;
    if (slopes) {
      slopes[mode][0] = f.slope[0][n[0]] * across;
      slopes[mode][1] = f.value[0][n[0]] * f.slope[1][n[1]] * f.value[2][n[2]];
      slopes[mode][2] = f.value[0][n[0]] * f.value[1][n[1]] * f.slope[2][n[2]];
    }
  }
}

/* Sums along x, then along y and z. */
static inline void sum_by_axes(const siac_modes* modes, int count, double (*vectors)[3],
                               const double xi[3], double (*sums)[3], int with_slopes) {
  axis_factors f;
  tabulate_axes(modes, count, xi, &f);
  for (int k = 0; k < f.counts[2]; ++k) {
    for (int j = 0; j < f.counts[1]; ++j) {
      const int* row = modes->mode_of_product + (k * modes->counts[1] + j) * modes->counts[0];
      double value[3] = {0, 0, 0};
      double slope[3] = {0, 0, 0};
      for (int i = 0; i < f.counts[0] && row[i] < count; ++i) {
        siac_add_scaled(value, f.value[0][i], vectors[row[i]]);
        if (with_slopes) {
          siac_add_scaled(slope, f.slope[0][i], vectors[row[i]]);
        }
      }
      siac_add_scaled(sums[3], f.value[1][j] * f.value[2][k], value);
      if (with_slopes) {
        siac_add_scaled(sums[0], f.value[1][j] * f.value[2][k], slope);
        siac_add_scaled(sums[1], f.slope[1][j] * f.value[2][k], value);
        siac_add_scaled(sums[2], f.value[1][j] * f.slope[2][k], value);
      }
    }
  }
}

static void sum_by_modes(const siac_modes* modes, int count, double (*vectors)[3],
                         const double xi[3], double (*sums)[3], int with_slopes) {
  double values[SIAC_MAX_DENSE_NODES];
  double slopes[SIAC_MAX_DENSE_NODES][3];
  siac_modes_at(modes, count, xi, values, with_slopes ? slopes : NULL);
  for (int mode = 0; mode < count; ++mode) {
    siac_add_scaled(sums[3], values[mode], vectors[mode]);
    for (int axis = 0; with_slopes && axis < 3; ++axis) {
      siac_add_scaled(sums[axis], slopes[mode][axis], vectors[mode]);
    }
  }
}

void siac_modes_sum_vectors(const siac_modes* modes, int count, double (*vectors)[3],
                            const double xi[3], double sum[3], double (*slopes)[3]) {
  double sums[4][3] = {{0}}; /* the slopes, and then the value */
  if (!modes->mode_of_product) {
    sum_by_modes(modes, count, vectors, xi, sums, slopes != NULL);
  } else if (slopes) {
    sum_by_axes(modes, count, vectors, xi, sums, 1);
  } else {
    sum_by_axes(modes, count, vectors, xi, sums, 0);
  }
  memcpy(sum, sums[3], sizeof *sums);
  if (slopes) {
    memcpy(slopes, sums, 3 * sizeof *sums);
  }
}

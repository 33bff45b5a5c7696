/* The modes at a point. */
#include "mesh/modes.h"

#include "base/unroll.h"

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

static void tabulate_factors(const siac_modes* modes, int count, const double xi[3],
                             factor_tables tables) {
  const siac_reference* cell = modes->cell;
  const int degree = count > 0 ? siac_mode_degree(modes, count - 1) : 0;
  tables[2][0][0] = (jacobi_factor){1, 0, 0};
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

/* Writes a mode's derivative along each axis, and then its value. */
static inline void collapsed_mode(const siac_modes* modes, int mode, factor_tables tables,
                                  double results[4]) {
  const int* n = modes->index[mode];
  const int solid = modes->cell->simplex_axes == 3;
  const jacobi_factor a = tables[0][0][n[0]];
  const jacobi_factor b = tables[1][n[0]][n[1]];
  const jacobi_factor c = tables[2][solid ? n[0] + n[1] : 0][n[2]];
  const double last = modes->norms[mode] * c.value;
  const double shrinking = a.by_t * b.value;
  results[0] = a.by_x * b.value * last;
  results[1] = (a.value * b.by_x - shrinking) * last;
  results[2] = a.value * b.value * modes->norms[mode] * c.by_x -
               (solid ? (shrinking + a.value * b.by_t) * last : 0);
  results[3] = a.value * b.value * last;
}

static void collapsed_modes_at(const siac_modes* modes, int count, const double xi[3],
                               double* values, double (*slopes)[3]) {
  factor_tables tables;
  tabulate_factors(modes, count, xi, tables);
  for (int mode = 0; mode < count; ++mode) {
    double results[4];
    collapsed_mode(modes, mode, tables, results);
    values[mode] = results[3];
    if (slopes) {
      memcpy(slopes[mode], results, sizeof *slopes);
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

/* Compilers do not find by themselves that x and y can share a register. */
typedef double two_doubles __attribute__((vector_size(2 * sizeof(double))));
typedef struct packed_vector {
  two_doubles xy;
  double z;
} packed_vector;

static inline packed_vector packed(const double vector[3]) {
  return (packed_vector){{vector[0], vector[1]}, vector[2]};
}

static inline void add_packed(packed_vector* sum, double factor, packed_vector term) {
  sum->xy += factor * term.xy;
  sum->z += factor * term.z;
}

/* The slopes are along each axis. */
typedef struct vector_sums {
  packed_vector value;
  packed_vector slopes[3];
} vector_sums;

/* Adds a sum over the earlier axes, times one polynomial along this one. */
SIAC_UNROLLED void add_along(vector_sums* sums, const vector_sums* part, const axis_factors* f,
                             int axis, int n, int with_slopes) {
  add_packed(&sums->value, f->value[axis][n], part->value);
  for (int before = 0; with_slopes && before < axis; ++before) {
    add_packed(sums->slopes + before, f->value[axis][n], part->slopes[before]);
  }
  if (with_slopes) {
    add_packed(sums->slopes + axis, f->slope[axis][n], part->value);
  }
}

/* Sums along x, then along y and z. */
SIAC_UNROLLED vector_sums sum_by_axes(const siac_modes* modes, int count, double (*vectors)[3],
                                      const axis_factors* f, int with_slopes, int along_x) {
  vector_sums all = {0};
  for (int k = 0; k < f->counts[2]; ++k) {
    vector_sums layer = {0};
    for (int j = 0; j < f->counts[1]; ++j) {
      const int* row = modes->mode_of_product + (k * modes->counts[1] + j) * modes->counts[0];
      vector_sums line = {0};
      for (int i = 0; i < along_x && row[i] < count; ++i) {
        add_along(&line, &(vector_sums){.value = packed(vectors[row[i]])}, f, 0, i, with_slopes);
      }
      add_along(&layer, &line, f, 1, j, with_slopes);
    }
    add_along(&all, &layer, f, 2, k, with_slopes);
  }
  return all;
}

SIAC_UNROLLED vector_sums sum_by_modes(const siac_modes* modes, int count, double (*vectors)[3],
                                       const double xi[3], int with_slopes) {
  double values[SIAC_MAX_DENSE_NODES];
  double slopes[SIAC_MAX_DENSE_NODES][3];
  siac_modes_at(modes, count, xi, values, with_slopes ? slopes : NULL);
  vector_sums all = {0};
  for (int mode = 0; mode < count; ++mode) {
    add_packed(&all.value, values[mode], packed(vectors[mode]));
    for (int axis = 0; with_slopes && axis < 3; ++axis) {
      add_packed(all.slopes + axis, slopes[mode][axis], packed(vectors[mode]));
    }
  }
  return all;
}

SIAC_UNROLLED vector_sums sum_vectors(const siac_modes* modes, int count, double (*vectors)[3],
                                      const double xi[3], int with_slopes) {
  if (!modes->mode_of_product) {
    return sum_by_modes(modes, count, vectors, xi, with_slopes);
  }
  axis_factors f;
  tabulate_axes(modes, count, xi, &f);
  return SIAC_CALL_UNROLLED(f.counts[0], sum_by_axes, modes, count, vectors, &f, with_slopes);
}

static void unpack(packed_vector from, double vector[3]) {
  vector[0] = from.xy[0];
  vector[1] = from.xy[1];
  vector[2] = from.z;
}

void siac_modes_sum_vectors(const siac_modes* modes, int count, double (*vectors)[3],
                            const double xi[3], double sum[3], double (*slopes)[3]) {
  if (!slopes) {
    unpack(sum_vectors(modes, count, vectors, xi, 0).value, sum);
    return;
  }
  const vector_sums sums = sum_vectors(modes, count, vectors, xi, 1);
  unpack(sums.value, sum);
  for (int axis = 0; axis < 3; ++axis) {
    unpack(sums.slopes[axis], slopes[axis]);
  }
}

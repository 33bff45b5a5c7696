#include "models/dg/quadrature.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

static void init_axis(siac_dg_quadrature* rule, int axis, int degree, int count) {
  siac_wide points[SIAC_MAX_GAUSS_POINTS];
  siac_wide weights[SIAC_MAX_GAUSS_POINTS];
  siac_gauss_rule(count, points, weights);
  rule->axis_modes[axis] = degree + 1;
  rule->axis_points[axis] = count;
  for (int i = 0; i < count; ++i) {
    siac_wide legendre[SIAC_MAX_MODES];
    siac_legendre(degree, 0, points[i], legendre);
    rule->points[axis][i] = (double)points[i];
    for (int n = 0; n <= degree; ++n) {
      rule->evaluate[axis][i * (degree + 1) + n] = (double)legendre[n];
      rule->project[axis][n * count + i] = (double)((n + 0.5L) * weights[i] * legendre[n]);
    }
  }
}

siac_status siac_dg_quadrature_init(siac_dg_quadrature* rule, const siac_dg_space* space,
                                    int face_axis, siac_integrand integrand, siac_error* error) {
  rule->face_axis = face_axis;
  rule->point_count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int degree = space->degree[axis];
    if (axis >= space->grid.dimension || axis == face_axis) {
      init_axis(rule, axis, 0, 1);
    } else {
      init_axis(rule, axis, degree,
                integrand == SIAC_INTEGRAND_SQUARE ? 3 * degree / 2 + 1 : degree + 4);
    }
    rule->point_count *= rule->axis_points[axis];
  }
  const int whole = face_axis == SIAC_WHOLE_ELEMENT;
  rule->mode_count = whole ? space->modes : space->line_count[face_axis];
  rule->tensor_index = siac_allocate_zeroed(rule->mode_count, sizeof *rule->tensor_index);
  if (!rule->tensor_index) {
    return SIAC_FAIL_MEMORY(error, "a quadrature rule");
  }
  for (int i = 0; i < rule->mode_count; ++i) {
    const int* degrees = space->mode_degrees + 3 * (whole ? i : space->lines[face_axis][i].mode[0]);
    rule->tensor_index[i] =
        degrees[0] + rule->axis_modes[0] * (degrees[1] + rule->axis_modes[1] * degrees[2]);
  }
  return SIAC_OK;
}

void siac_dg_quadrature_release(siac_dg_quadrature* rule) {
  free(rule->tensor_index);
}

/* Applies a matrix along each axis of `tensor`, whose shape goes from `columns` to `rows`. Each
 * pass reads the fastest axis and writes it as the slowest, so three restore the order. Inlining
 * makes `lanes` a constant. */
__attribute__((always_inline)) static inline void
transform(const double (*matrices)[SIAC_MAX_GAUSS_POINTS * SIAC_MAX_MODES], const int rows[3],
          const int columns[3], int lanes, double* tensor, double* scratch) {
  int size = columns[0] * columns[1] * columns[2];
  for (int axis = 0; axis < 3; ++axis) {
    if (rows[axis] == 1 && columns[axis] == 1) {
      continue;
    }
    const int others = size / columns[axis];
    for (int row = 0; row < rows[axis]; ++row) {
      const double* weights = matrices[axis] + row * columns[axis];
      for (int other = 0; other < others; ++other) {
        const double* line = tensor + other * columns[axis] * lanes;
        double sums[SIAC_DG_LANES] = {0.0};
        for (int column = 0; column < columns[axis]; ++column) {
          for (int lane = 0; lane < lanes; ++lane) {
            sums[lane] += weights[column] * line[column * lanes + lane];
          }
        }
        memcpy(scratch + (row * others + other) * lanes, sums, (size_t)lanes * sizeof *sums);
      }
    }
    size = others * rows[axis];
    memcpy(tensor, scratch, (size_t)(size * lanes) * sizeof *tensor);
  }
}

void siac_dg_quadrature_project(const siac_dg_quadrature* rule, double* values, double* modes,
                                double* scratch) {
  transform(rule->project, rule->axis_modes, rule->axis_points, 1, values, scratch);
  for (int i = 0; i < rule->mode_count; ++i) {
    modes[i] = values[rule->tensor_index[i]];
  }
}

void siac_dg_quadrature_project_batch(const siac_dg_quadrature* rule, double* values, double* modes,
                                      double* scratch) {
  transform(rule->project, rule->axis_modes, rule->axis_points, SIAC_DG_LANES, values, scratch);
  for (int i = 0; i < rule->mode_count; ++i) {
    memcpy(modes + i * SIAC_DG_LANES, values + rule->tensor_index[i] * SIAC_DG_LANES,
           SIAC_DG_LANES * sizeof *modes);
  }
}

void siac_dg_quadrature_evaluate_batch(const siac_dg_quadrature* rule, const double* modes,
                                       double* values, double* scratch) {
  memset(values, 0, (size_t)rule->point_count * SIAC_DG_LANES * sizeof *values);
  for (int i = 0; i < rule->mode_count; ++i) {
    memcpy(values + rule->tensor_index[i] * SIAC_DG_LANES, modes + i * SIAC_DG_LANES,
           SIAC_DG_LANES * sizeof *modes);
  }
  transform(rule->evaluate, rule->axis_points, rule->axis_modes, SIAC_DG_LANES, values, scratch);
}

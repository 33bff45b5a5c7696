#include "models/relaxation/samples.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* The square of an error of one degree more than the elements' must be integrated well. */
enum { SURPLUS_DEGREES = 3 };

siac_status siac_relaxation_evaluate(siac_relaxation_function function, const char* name,
                                     double time, int64_t count, const double* points,
                                     double* values, siac_error* error) {
  memset(values, 0, (size_t)count * sizeof *values);
  if (function.evaluate && count > 0) {
    function.evaluate(function.context, time, count, points, values);
  }
  for (int64_t i = 0; i < count; ++i) {
    if (!isfinite(values[i])) {
      return SIAC_FAIL(
          error, SIAC_ERROR_DATA,
          "The function %s is %g at (%g, %g, %g) and time %g. Give one that is finite.", name,
          values[i], points[3 * i], points[3 * i + 1], points[3 * i + 2], time);
    }
  }
  return SIAC_OK;
}

void siac_fe_quadrature_release(siac_fe_quadrature* quadrature) {
  free(quadrature->rules);
  free(quadrature->rule_of);
  free(quadrature->unknowns);
  free(quadrature->points);
  free(quadrature->weights);
  free(quadrature->values);
}

static void place_points(siac_fe_quadrature* quadrature, const siac_fe_space* space) {
  for (int64_t cell = 0, at = 0; cell < quadrature->cell_count; ++cell) {
    const siac_fe_rule* rule = &quadrature->rules->of[quadrature->rule_of[cell]];
    for (int point = 0; point < rule->points; ++point, ++at) {
      quadrature->weights[at] =
          rule->weights[point] * siac_fe_map_at(space, cell, rule, point).measure;
      for (int i = 0; i < rule->shape.nodes; ++i) {
        const double* node = siac_fe_coordinates(space, siac_fe_cell_nodes(space, cell)[i]);
        for (int axis = 0; axis < 3; ++axis) {
          quadrature->points[3 * at + axis] += rule->values[point][i] * node[axis];
        }
      }
    }
  }
}

siac_status siac_fe_quadrature_build(siac_fe_quadrature* quadrature, const siac_fe_space* space,
                                     siac_error* error) {
  *quadrature = (siac_fe_quadrature){.cell_count = space->cells.cell_count,
                                     .unknown_count = space->unknown_count};
  quadrature->rules = siac_fe_rules_create(SURPLUS_DEGREES);
  quadrature->rule_of = siac_allocate_zeroed(space->cells.cell_count, 1);
  quadrature->unknowns = siac_allocate_zeroed(space->cells.connectivity_count, sizeof(int));
  if (!quadrature->rules || !quadrature->rule_of || !quadrature->unknowns) {
    return SIAC_FAIL_MEMORY(error, "quadrature points");
  }
  for (int64_t at = 0; at < space->cells.connectivity_count; ++at) {
    quadrature->unknowns[at] = space->unknown_of[siac_cells_point(&space->cells, at)];
  }
  for (int64_t cell = 0; cell < space->cells.cell_count; ++cell) {
    const siac_fe_rule* rule = siac_fe_rule_for(quadrature->rules, siac_fe_cell_shape(space, cell));
    quadrature->rule_of[cell] = (uint8_t)(rule - quadrature->rules->of);
    quadrature->point_count += rule->points;
  }
  quadrature->points = siac_allocate_zeroed(3 * quadrature->point_count, sizeof(double));
  quadrature->weights = siac_allocate_zeroed(quadrature->point_count, sizeof(double));
  quadrature->values = siac_allocate_zeroed(quadrature->point_count, sizeof(double));
  if (!quadrature->points || !quadrature->weights || !quadrature->values) {
    return SIAC_FAIL_MEMORY(error, "quadrature points");
  }
  place_points(quadrature, space);
  return SIAC_OK;
}

siac_status siac_fe_load(siac_fe_quadrature* quadrature, siac_relaxation_function source,
                         double time, double* load, siac_error* error) {
  memset(load, 0, (size_t)quadrature->unknown_count * sizeof *load);
  if (!source.evaluate) {
    return SIAC_OK;
  }
  SIAC_TRY(siac_relaxation_evaluate(source, "`source`", time, quadrature->point_count,
                                    quadrature->points, quadrature->values, error));
  const int* unknowns = quadrature->unknowns;
  for (int64_t cell = 0, at = 0; cell < quadrature->cell_count; ++cell) {
    const siac_fe_rule* rule = &quadrature->rules->of[quadrature->rule_of[cell]];
    for (int point = 0; point < rule->points; ++point, ++at) {
      const double weighted = quadrature->weights[at] * quadrature->values[at];
      for (int i = 0; i < rule->shape.nodes; ++i) {
        load[unknowns[i]] += weighted * rule->values[point][i];
      }
    }
    unknowns += rule->shape.nodes;
  }
  return SIAC_OK;
}

siac_status siac_fe_distance(siac_fe_quadrature* quadrature, const double* field,
                             siac_relaxation_function function, double time, double* distance,
                             siac_error* error) {
  SIAC_TRY(siac_relaxation_evaluate(function, "for the exact solution", time,
                                    quadrature->point_count, quadrature->points, quadrature->values,
                                    error));
  const int* unknowns = quadrature->unknowns;
  double sum = 0.0;
  for (int64_t cell = 0, at = 0; cell < quadrature->cell_count; ++cell) {
    const siac_fe_rule* rule = &quadrature->rules->of[quadrature->rule_of[cell]];
    for (int point = 0; point < rule->points; ++point, ++at) {
      double difference = -quadrature->values[at];
      for (int i = 0; i < rule->shape.nodes; ++i) {
        difference += rule->values[point][i] * field[unknowns[i]];
      }
      sum += quadrature->weights[at] * difference * difference;
    }
    unknowns += rule->shape.nodes;
  }
  *distance = sqrt(sum);
  return SIAC_OK;
}

/* L2 projection of the caller's formulas. */
#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "models/dg/quadrature.h"

#include <math.h>
#include <stdlib.h>

enum { POINTS_BETWEEN_REPORTS = 1 << 16 };

siac_status siac_dg_projector_init(siac_dg_projector* projector, const siac_dg_space* space,
                                   int face_axis, siac_formula formula, const char* name,
                                   siac_error* error) {
  projector->formula = formula;
  projector->name = name;
  projector->values = NULL;
  SIAC_TRY(
      siac_dg_quadrature_init(&projector->rule, space, face_axis, SIAC_INTEGRAND_FORMULA, error));
  projector->values =
      siac_allocate_zeroed((space->components + 1) * projector->rule.point_count, sizeof(double));
  return projector->values ? SIAC_OK : SIAC_FAIL_MEMORY(error, "a projection");
}

void siac_dg_projector_release(siac_dg_projector* projector) {
  siac_dg_quadrature_release(&projector->rule);
  free(projector->values);
}

/* The coordinates of the rule's points along each axis. */
static void locate(const siac_dg_quadrature* rule, const siac_dg_space* space,
                   const siac_dg_place* place, int side,
                   double coordinates[3][SIAC_MAX_GAUSS_POINTS]) {
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    const double* edges = space->grid.edges[axis] + place->index[axis];
    const double width = space->widths[axis][place->index[axis]];
    for (int i = 0; i < rule->axis_points[axis]; ++i) {
      const double fraction = 0.5 + 0.5 * rule->points[axis][i];
      coordinates[axis][i] = axis == rule->face_axis ? edges[side] : edges[0] + fraction * width;
    }
  }
}

siac_status siac_dg_project(const siac_dg_projector* projector, const siac_dg_space* space,
                            const siac_dg_place* place, int side, double time, double* modes,
                            siac_error* error) {
  const siac_dg_quadrature* rule = &projector->rule;
  double coordinates[3][SIAC_MAX_GAUSS_POINTS] = {{0.0}};
  locate(rule, space, place, side, coordinates);
  int index[3] = {0, 0, 0};
  for (int i = 0; i < rule->point_count; ++i) {
    const double point[3] = {coordinates[0][index[0]], coordinates[1][index[1]],
                             coordinates[2][index[2]]};
    for (int axis = 0; axis < 3 && ++index[axis] == rule->axis_points[axis]; ++axis) {
      index[axis] = 0;
    }
    double values[SIAC_MAX_COMPONENTS] = {0.0};
    projector->formula.evaluate(point, time, values, projector->formula.context);
    for (int c = 0; c < space->components; ++c) {
      if (!isfinite(values[c])) {
        return SIAC_FAIL(
            error, SIAC_ERROR_DATA,
            "The function %s is %g at (%g, %g, %g) and time %g. Give one that is finite "
            "throughout the domain.",
            projector->name, values[c], point[0], point[1], point[2], time);
      }
      projector->values[c * rule->point_count + i] = values[c];
    }
  }
  double* scratch = projector->values + space->components * rule->point_count;
  for (int c = 0; c < space->components; ++c) {
    siac_dg_quadrature_project(rule, projector->values + c * rule->point_count,
                               modes + c * rule->mode_count, scratch);
  }
  return SIAC_OK;
}

siac_status siac_dg_project_all(const siac_dg_space* space, siac_formula formula, const char* name,
                                double time, double* coefficients, const siac_execution* execution,
                                siac_error* error) {
  siac_dg_projector projector;
  siac_status status =
      siac_dg_projector_init(&projector, space, SIAC_WHOLE_ELEMENT, formula, name, error);
  const int64_t interval = POINTS_BETWEEN_REPORTS / projector.rule.point_count;
  for (siac_dg_place place = {0}; status == SIAC_OK && place.element < space->element_count;
       siac_dg_place_next(space, &place)) {
    status = siac_dg_project(&projector, space, &place, 0, time,
                             coefficients + place.element * space->element_size, error);
    if (status == SIAC_OK && place.element % interval == 0) {
      status = siac_report_progress(execution, (double)place.element / (double)space->element_count,
                                    error);
    }
  }
  siac_dg_projector_release(&projector);
  return status;
}

siac_status siac_formula_project(const siac_formula* formula, double time, int components,
                                 const siac_grid* grid, const siac_element* element,
                                 double* coefficients, const siac_execution* execution,
                                 siac_error* error) {
  if (!formula || !formula->evaluate || !coefficients) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The formula or the array for its coefficients is null. Give both.");
  }
  siac_execution adopted;
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));
  siac_dg_space space;
  siac_status status = siac_dg_space_init(&space, grid, element, components, error);
  if (status == SIAC_OK) {
    status =
        siac_dg_project_all(&space, *formula, "`formula`", time, coefficients, &adopted, error);
  }
  siac_dg_space_release(&space);
  return status;
}

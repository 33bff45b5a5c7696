#include "models/dg/flux.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static siac_status init_speeds(siac_dg_flux* flux, const siac_dg_space* space, siac_formula speed,
                               siac_error* error) {
  flux->speeds = siac_allocate_aligned(space->element_count, sizeof(double));
  if (!flux->speeds) {
    return SIAC_FAIL_MEMORY(error, "the elements' speeds");
  }
  flux->top_speed = 0.0;
  for (siac_dg_place place = {0}; place.element < space->element_count;
       siac_dg_place_next(space, &place)) {
    double centre[3] = {0.0, 0.0, 0.0};
    for (int axis = 0; axis < space->grid.dimension; ++axis) {
      const int64_t index = place.index[axis];
      centre[axis] = space->grid.edges[axis][index] + 0.5 * space->widths[axis][index];
    }
    double value = 0.0;
    speed.evaluate(centre, 0.0, &value, speed.context);
    if (!(value >= 0.0) || !isfinite(value)) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "The `speed` is %g at (%g, %g, %g). Give a finite speed of 0 or more; the "
                       "velocity sets the direction.",
                       value, centre[0], centre[1], centre[2]);
    }
    flux->speeds[place.element] = value;
    flux->top_speed = fmax(flux->top_speed, value);
  }
  return SIAC_OK;
}

siac_status siac_dg_flux_init(siac_dg_flux* flux, const siac_dg_space* space,
                              const siac_problem* problem, const siac_solver_options* options,
                              siac_error* error) {
  flux->is_burgers = problem->equation == SIAC_EQUATION_BURGERS;
  flux->face_flux = options->flux;
  flux->lax_friedrichs_factor = options->lax_friedrichs_factor;
  flux->top_speed = 1.0;
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    const double* matrix = problem->equation == SIAC_EQUATION_LINEAR_SYSTEM
                               ? problem->matrices[axis]
                               : &problem->velocity[axis];
    SIAC_TRY(siac_upwind_split_init(&flux->split[axis], space->components, matrix, axis, error));
  }
  if (!flux->is_burgers) {
    return problem->speed.evaluate ? init_speeds(flux, space, problem->speed, error) : SIAC_OK;
  }
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    SIAC_TRY(siac_dg_quadrature_init(&flux->face_rules[axis], space, axis, SIAC_INTEGRAND_SQUARE,
                                     error));
  }
  SIAC_TRY(siac_dg_quadrature_init(&flux->volume_rule, space, SIAC_WHOLE_ELEMENT,
                                   SIAC_INTEGRAND_SQUARE, error));
  flux->scratch_size = 3 * flux->volume_rule.point_count;
  return SIAC_OK;
}

void siac_dg_flux_release(siac_dg_flux* flux) {
  free(flux->speeds);
  siac_dg_quadrature_release(&flux->volume_rule);
  for (int axis = 0; axis < 3; ++axis) {
    siac_dg_quadrature_release(&flux->face_rules[axis]);
  }
}

/* result += each element's speed x matrix x u, for `length` numbers a component. */
static void add_product(const siac_dg_flux* flux, const int64_t* elements, const double* matrix,
                        int components, int length, const double* u, double* restrict result) {
  double speeds[SIAC_DG_LANES];
  for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
    speeds[lane] = flux->speeds ? flux->speeds[elements[lane]] : 1.0;
  }
  const int size = length * SIAC_DG_LANES;
  for (int row = 0; row < components; ++row) {
    for (int column = 0; column < components; ++column) {
      const double entry = matrix[row * components + column];
      for (int i = 0; entry != 0.0 && i < size; i += SIAC_DG_LANES) {
        for (int lane = 0; lane < SIAC_DG_LANES; ++lane) {
          result[row * size + i + lane] += speeds[lane] * entry * u[column * size + i + lane];
        }
      }
    }
  }
}

void siac_dg_flux_volume(const siac_dg_flux* flux, const siac_dg_space* space, int axis,
                         const int64_t* elements, const double* u, double* result,
                         double* scratch) {
  const double* matrix = flux->split[axis].whole;
  if (!flux->is_burgers) {
    memset(result, 0, (size_t)space->element_size * SIAC_DG_LANES * sizeof *result);
    add_product(flux, elements, matrix, space->components, space->modes, u, result);
    return;
  }
  const siac_dg_quadrature* rule = &flux->volume_rule;
  const int count = rule->point_count * SIAC_DG_LANES;
  double* values = scratch + count;
  siac_dg_quadrature_evaluate_batch(rule, u, values, scratch);
  for (int i = 0; i < count; ++i) {
    values[i] *= 0.5 * matrix[0] * values[i];
  }
  siac_dg_quadrature_project_batch(rule, values, result, scratch);
}

static double larger(double a, double b) {
  return a > b ? a : b;
}

void siac_dg_flux_prepare(siac_dg_flux* flux, const siac_dg_space* space, const double* u,
                          double largest_wall) {
  if (flux->is_burgers && flux->face_flux == SIAC_FLUX_LAX_FRIEDRICHS) {
    double largest = largest_wall;
    for (int64_t mean = 0; mean < space->size; mean += space->modes) {
      largest = larger(largest, fabs(u[mean]));
    }
    flux->lax_friedrichs_state = flux->lax_friedrichs_factor * largest;
  }
}

static double burgers_face(const siac_dg_flux* flux, double velocity, double below, double above) {
  if (flux->face_flux == SIAC_FLUX_LAX_FRIEDRICHS) {
    const double fastest = fabs(velocity) * flux->lax_friedrichs_state;
    return 0.25 * velocity * (below * below + above * above) - 0.5 * fastest * (above - below);
  }
  /* The state that runs into the face faster wins; if none does, a fan leaves 0 on it. */
  const double sign = velocity < 0.0 ? -1.0 : 1.0;
  const double state = larger(larger(sign * below, -sign * above), 0.0);
  return 0.5 * velocity * state * state;
}

void siac_dg_flux_face(const siac_dg_flux* flux, const siac_dg_space* space, int axis,
                       const int64_t* const elements[2], const double* below, const double* above,
                       double* result, double* scratch) {
  const siac_upwind_split* split = &flux->split[axis];
  if (!flux->is_burgers) {
    const int lines = space->line_count[axis];
    memset(result, 0, (size_t)(space->components * lines) * SIAC_DG_LANES * sizeof *result);
    add_product(flux, elements[0], split->rising, space->components, lines, below, result);
    add_product(flux, elements[1], split->falling, space->components, lines, above, result);
    return;
  }
  const siac_dg_quadrature* rule = &flux->face_rules[axis];
  const int count = rule->point_count * SIAC_DG_LANES;
  double* values = scratch + count;
  double* values_above = values + count;
  siac_dg_quadrature_evaluate_batch(rule, below, values, scratch);
  siac_dg_quadrature_evaluate_batch(rule, above, values_above, scratch);
  for (int i = 0; i < count; ++i) {
    values[i] = burgers_face(flux, split->whole[0], values[i], values_above[i]);
  }
  siac_dg_quadrature_project_batch(rule, values, result, scratch);
}

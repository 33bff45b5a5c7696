#include "filter/separable/plan/indicator.h"

#include "filter/separable/axis/convolution.h"

#include <math.h>

/* These were tuned on the schemes that tools/survey marks so. */

/* The weights of the moments above the mean. Mode k - 1 is no more accurate than the values in
 * elliptic and interpolated data, but a wave two elements long can hide from the means. */
static const double MIDDLE_MOMENTS = 0.25;
static const double LAST_MOMENT = 0.15;
/* At degree 1, the slope is all that a wall's fit to the means leaves to check. */
static const double WALL_SLOPE = 0.2;
static const double DOUBT = 2.0;
/* A break is judged by a window of this many elements. */
static const double NEIGHBOURHOOD = 4.0;

static double missing_mode_allowance(int degree) {
  static const double ALLOWANCES[] = {0.15, 0.37, 0.5, 0.5, 0.35};
  return ALLOWANCES[siac_min(degree, 4)];
}

/* At degree 0 the jumps are the missing mode over again. */
static double jump_allowance(int degree) {
  return degree == 0 ? 0.0 : 0.25;
}

static double moment_weight(int degree, int moment) {
  if (moment == 0) {
    return 1.0;
  }
  return moment < degree - 1 ? MIDDLE_MOMENTS : moment < degree ? LAST_MOMENT : 0.0;
}

int siac_indicator_dofs(siac_role role, int degree) {
  switch (role) {
  case SIAC_MEANS:
  case SIAC_WALL_VALUES:
    return 1;
  case SIAC_ENDS:
  case SIAC_ALLOWANCES:
    return 2;
  case SIAC_WALL_DOUBTS:
    return degree + 1;
  case SIAC_WALL_CHANGES:
    return degree == 1 ? 2 : (int)siac_max(degree, 1);
  default:
    return (int)siac_max(degree, 1);
  }
}

int siac_indicator_inputs(siac_role role, const siac_axis* axis) {
  const int degree = axis->kernel.degree;
  if (role != SIAC_MEANS && role != SIAC_DATA_MOMENTS) {
    return degree + 1;
  }
  int inputs = 1;
  for (int moment = 0; moment < siac_indicator_dofs(role, degree); ++moment) {
    for (int j = inputs; j <= degree; ++j) {
      inputs = axis->basis.entry[moment][j] != 0 ? j + 1 : inputs;
    }
  }
  return inputs;
}

/* Adds a moment of a spline over the row's element, through the rows of its jets. */
static void add_spline_moment(const siac_axis* axis, const siac_operator* jets, int moment,
                              siac_wide factor, siac_row* row) {
  const siac_axis_kernel* kernel = &axis->kernel;
  const int orders = kernel->degree + 1;
  const int pieces = kernel->degree % 2 ? 1 : 2;
  for (int piece = 0; piece < pieces; ++piece) {
    const siac_position middle = siac_element_position(axis, row->anchor, (piece + 0.5) / pieces);
    siac_interval breaks;
    const int64_t below = siac_position_breaks(axis, &middle, &breaks);
    const double length = breaks.upper - breaks.lower;
    siac_wide integrals[2 * SIAC_MAX_MODES] = {0};
    for (int q = 0; q < kernel->gauss_count; ++q) {
      const siac_wide x = (piece + kernel->gauss_nodes[q]) / pieces;
      siac_wide legendre[SIAC_MAX_MODES];
      double hermite[2 * SIAC_MAX_MODES] = {0};
      siac_legendre(moment, 0, 2 * x - 1, legendre);
      siac_hermite_weights(kernel->degree, 0, (double)((x - breaks.lower) / length), length,
                           hermite, 0);
      for (int i = 0; i < 2 * orders; ++i) {
        integrals[i] += kernel->gauss_weights[q] / pieces * legendre[moment] * hermite[i];
      }
    }
    for (int i = 0; i < 2 * orders; ++i) {
      siac_operator_add_row(jets, below + i / orders, i % orders,
                            factor * sqrtl(2 * moment + 1) * integrals[i], row);
    }
  }
}

static void add_data_moment(const siac_axis* axis, int moment, siac_wide factor, siac_row* row) {
  siac_wide* weights = siac_row_node(row, 0);
  for (int j = 0; j < row->dofs; ++j) {
    weights[j] += factor / sqrtl(2 * moment + 1) * axis->basis.entry[moment][j];
  }
}

/* No scheme's error is below that of projection, which is mostly the missing mode k + 1, and the
 * difference of the neighbours' modes k gives that. Some schemes add a larger error in mode k,
 * which shows in the jumps. Each is a mean over the element's faces that are not walls. */
static void allowance_row(const siac_axis* axis, int from_jumps, siac_row* row) {
  const int k = axis->kernel.degree;
  const siac_place place = siac_element_position(axis, row->anchor, 0.5).place;
  const int first_face = place.lower_wall == 0;
  const int end_face = place.upper_wall == 1 ? 1 : 2;
  for (int face = first_face; face < end_face; ++face) {
    siac_wide* below = siac_row_node(row, face - 1);
    siac_wide* above = siac_row_node(row, face);
    const siac_wide part = 0.5L / (end_face - first_face);
    const siac_wide jump =
        part * jump_allowance(k) / sqrtl(2 * k + 1) * (face && k % 2 == 0 ? -1 : 1);
    const siac_wide mode = part * missing_mode_allowance(k) / (2 * k + 1) / sqrtl(2 * k + 3);
    for (int n = from_jumps ? 0 : k; n <= k; ++n) {
      below[n] -= from_jumps ? jump : mode;
      above[n] += from_jumps ? (n % 2 ? -jump : jump) : mode;
    }
  }
  siac_row_change_basis(row, &axis->basis);
}

int64_t siac_wall_zone_depth(const siac_axis_kernel* kernel) {
  return (int64_t)ceil(kernel->radius + (kernel->degree % 2 ? 0.0 : 0.5));
}

static const siac_operator* jets_on_trial(const siac_plan* plan, int index) {
  return &plan->operators[index][plan->blends_walls ? SIAC_LOW_MOMENTS_JETS : SIAC_KERNEL_JETS];
}

/* The value at the element's outermost break in a wall zone, and elsewhere the mean of both. */
static void wall_value_row(const siac_plan* plan, int index, siac_row* row) {
  const siac_axis* axis = &plan->axes[index];
  const double depth = (double)siac_wall_zone_depth(&axis->kernel);
  for (int end = 0; end < 2; ++end) {
    const siac_position position = siac_element_position(axis, row->anchor, end ? 0.75 : 0.25);
    const double below = fmin(-position.place.lower_wall, depth);
    const double above = fmin(position.place.upper_wall - 1, depth);
    siac_interval breaks;
    if (below == above || end == (above < below)) {
      siac_operator_add_row(jets_on_trial(plan, index),
                            siac_position_breaks(axis, &position, &breaks) + end, 0,
                            below == above ? 0.5 : 1.0, row);
    }
  }
}

static void wall_row(const siac_plan* plan, int index, siac_role role, int moment, siac_row* row) {
  const siac_axis* axis = &plan->axes[index];
  const siac_operator* operators = plan->operators[index];
  const siac_place place = siac_element_position(axis, row->anchor, 0.5).place;
  if (fmin(-place.lower_wall, place.upper_wall - 1) >=
      (double)siac_wall_zone_depth(&axis->kernel)) {
    return;
  }
  const siac_operator* jets =
      role == SIAC_REPLACED_CHANGES ? &operators[SIAC_KERNEL_JETS] : jets_on_trial(plan, index);
  if (role == SIAC_WALL_DOUBTS) {
    add_spline_moment(axis, jets, moment, DOUBT, row);
    add_spline_moment(axis, &operators[SIAC_SECOND_OPINION_JETS], moment, -DOUBT, row);
    return;
  }
  const int degree = axis->kernel.degree;
  const double weight = degree == 1 && moment == 1 ? WALL_SLOPE : moment_weight(degree, moment);
  add_spline_moment(axis, jets, moment, weight, row);
  add_data_moment(axis, moment, -weight, row);
}

void siac_indicator_row(const siac_plan* plan, int index, siac_role role, int64_t element, int dof,
                        siac_row* row) {
  const siac_axis* axis = &plan->axes[index];
  const double weight = moment_weight(axis->kernel.degree, dof);
  siac_row_clear(row, element);
  siac_row_node(row, 0); /* a row of zeros still needs a window */
  if (role == SIAC_MEANS || role == SIAC_DATA_MOMENTS) {
    add_data_moment(axis, dof, weight, row);
  } else if (role == SIAC_ENDS) {
    siac_add_unfiltered(row, (siac_place){dof, 0, 1, SIAC_ABOVE}, 0, 1);
    siac_row_change_basis(row, &axis->basis);
  } else if (role == SIAC_KERNEL_MOMENTS) {
    add_spline_moment(axis, &plan->operators[index][SIAC_KERNEL_JETS], dof, weight, row);
  } else if (role == SIAC_ALLOWANCES) {
    /* The even row comes first, so that the loops may see the symmetry. */
    allowance_row(axis, dof == axis->kernel.degree % 2, row);
  } else if (role == SIAC_WALL_VALUES) {
    wall_value_row(plan, index, row);
  } else {
    wall_row(plan, index, role, dof, row);
  }
}

/* Each element counts by how much of it lies in a window, which moves inside at a wall. */
void siac_neighbourhood_row(const siac_position* position, siac_row* row) {
  const siac_place place = position->place;
  const double start =
      fmax(place.lower_wall, fmin(place.x - NEIGHBOURHOOD / 2, place.upper_wall - NEIGHBOURHOOD));
  const double lower = fmax(start, (double)(position->segment->first - position->element));
  const double upper =
      fmin(start + NEIGHBOURHOOD, (double)(position->segment->end - position->element));
  siac_row_clear(row, position->element);
  for (int element = (int)floor(lower); element < upper; ++element) {
    siac_row_node(row, element)[0] = fmin(upper, element + 1) - fmax(lower, element);
  }
}

#include "filter/separable/plan/operators.h"

#include "base/error.h"
#include "filter/separable/axis/convolution.h"
#include "filter/separable/axis/filtering.h"
#include "filter/separable/operator/packing.h"
#include "filter/separable/plan/indicator.h"

typedef enum node_kind { BREAKS, ELEMENTS, SAMPLES, GAUSS_POINTS } node_kind;

typedef struct row_context {
  const siac_plan* plan;
  int index;
  const siac_axis* axis;
  siac_role role;
  node_kind outputs;
  int per_element; /* of the output nodes */
  siac_wide gauss_nodes[SIAC_MOST_QUADRATURE_POINTS];
} row_context;

static siac_position output_position(const row_context* c, int64_t node) {
  if (c->outputs == BREAKS) {
    return siac_break_position(c->axis, node);
  }
  if (c->outputs == ELEMENTS) {
    return siac_element_position(c->axis, node, 0.5);
  }
  const int64_t m = c->per_element;
  if (c->outputs == GAUSS_POINTS) {
    return siac_element_position(c->axis, node / m, (double)((c->gauss_nodes[node % m] + 1) / 2));
  }
  const int64_t element = siac_min(node / m, c->axis->elements - 1);
  return siac_element_position(c->axis, element, (double)(node - element * m) / (double)m);
}

/* Not in a periodic axis's margins, whose ends cut some rows short. */
static int repeats(const void* context, int64_t first, int64_t last) {
  const row_context* c = context;
  const siac_position low = output_position(c, first);
  const siac_position high = output_position(c, last);
  const int reach = siac_axis_kernel_reach(&c->axis->kernel);
  return low.segment == high.segment && low.place.lower_wall <= -reach &&
         high.place.upper_wall > reach && low.element >= 0 && high.element + 1 < c->axis->elements;
}

/* Adds Hermite weights for jets of the given order, which is 0 for linear interpolation. The
 * row's anchor is the break below the position, seen from above. */
static void add_interpolation(const siac_axis* axis, const siac_position* position, int order,
                              int derivative, siac_wide factor, siac_row* row) {
  siac_interval breaks;
  const int below = (int)(siac_position_breaks(axis, position, &breaks) - row->anchor);
  const double length = breaks.upper - breaks.lower;
  const double t = (position->place.x - breaks.lower) / length;
  double hermite[SIAC_DERIVATIVES * 2 * SIAC_MAX_MODES];
  siac_hermite_weights(order, derivative, t, length, hermite, 2 * (order + 1));
  const double* weights = hermite + derivative * 2 * (order + 1);
  for (int end = 0; end < 2; ++end) {
    if (derivative <= order && t == 1 - end) {
      continue; /* on the other break, whose jet holds this derivative */
    }
    for (int j = 0; j <= order; ++j) {
      siac_row_node(row, below + end)[j] += factor * weights[end * (order + 1) + j];
    }
  }
}

static void interpolation_row(const siac_axis* axis, siac_position position, int order,
                              int derivative, siac_wide factor, siac_row* row) {
  siac_interval breaks;
  siac_row_clear(row, siac_position_breaks(axis, &position, &breaks));
  if (derivative > order) {
    factor /= 2; /* it may jump here */
    position.place.side = SIAC_BELOW;
    add_interpolation(axis, &position, order, derivative, factor, row);
    position.place.side = SIAC_ABOVE;
  }
  add_interpolation(axis, &position, order, derivative, factor, row);
}

void siac_plan_field_row(const siac_plan* plan, int index, const siac_position* position,
                         int derivative, siac_row* row) {
  const siac_axis* axis = &plan->axes[index];
  siac_wide factor = 1;
  for (int d = 0; d < derivative; ++d) {
    factor /= position->segment->element_size;
  }
  if (plan->has_jets) {
    interpolation_row(axis, *position, axis->kernel.degree, derivative, factor, row);
    return;
  }
  siac_row_clear(row, position->element);
  siac_row_node(row, 0); /* a derivative that vanishes still needs a window */
  if (plan->method == SIAC_METHOD_UNFILTERED) {
    const siac_place within_element = {position->place.x, 0, 1, SIAC_ABOVE};
    siac_add_unfiltered(row, within_element, derivative, factor);
  } else {
    siac_add_filtered(row, &axis->kernel, position->place, derivative, factor);
  }
  siac_row_change_basis(row, &axis->basis);
}

static void make_row(const void* context, int64_t node, int dof, siac_row* row) {
  const row_context* c = context;
  const siac_position position = output_position(c, node);
  if (c->outputs == ELEMENTS) {
    siac_indicator_row(c->plan, c->index, c->role, node, dof, row);
  } else if (c->role == SIAC_NEIGHBOURHOODS) {
    siac_neighbourhood_row(&position, row);
  } else if (c->role == SIAC_WEIGHT_SAMPLES) {
    interpolation_row(c->axis, position, 0, 0, 1, row);
  } else if (c->outputs == BREAKS || c->role == SIAC_DATA_QUADRATURE) {
    siac_row_clear(row, position.element);
    if (c->outputs == BREAKS) {
      siac_add_jet(row, &c->axis->kernel, (siac_jet_kind)c->role, position.place, dof, 1);
    } else {
      siac_add_unfiltered(row, position.place, 0, 1);
    }
    siac_row_change_basis(row, &c->axis->basis);
  } else {
    const int derivative = c->role == SIAC_LAST_DERIVATIVE ? 2 : c->role == SIAC_SAMPLES + 1;
    siac_plan_field_row(c->plan, c->index, &position, derivative, row);
  }
}

static node_kind output_kind(siac_role role) {
  if (role < SIAC_SAMPLES || role == SIAC_NEIGHBOURHOODS) {
    return BREAKS;
  }
  if (role >= SIAC_MEANS && role <= SIAC_WALL_DOUBTS) {
    return ELEMENTS;
  }
  return role > SIAC_ROLE_COUNT ? GAUSS_POINTS : SAMPLES;
}

static void offer_taps(const siac_axis_kernel* kernel, siac_operator* op) {
  const int count = kernel->symmetric.count;
  const int dofs = op->input_dofs;
  op->tap_count = count == 2 * dofs - 1 && dofs >= SIAC_FEWEST_FACTORED_SLOTS &&
                          dofs <= SIAC_MOST_FACTORED_SLOTS
                      ? count
                      : 0;
  for (int i = 0; i < op->tap_count; ++i) {
    op->taps[i] = (double)kernel->symmetric.weight[siac_min(i, count - 1 - i)];
  }
}

int siac_plan_quadrature_points(const siac_plan* plan) {
  int64_t points = 4;
  for (int axis = 0; axis < plan->dimension; ++axis) {
    points = siac_max(points, 2 * plan->axes[axis].kernel.degree + 2);
  }
  return (int)points;
}

static siac_status build_operator(const siac_plan* plan, int index, siac_role role,
                                  siac_operator* op, siac_error* error) {
  const siac_axis* axis = &plan->axes[index];
  row_context context = {plan, index, axis, role, output_kind(role), .per_element = 1};
  if (context.outputs == GAUSS_POINTS) {
    context.per_element = siac_plan_quadrature_points(plan);
    siac_gauss_rule(context.per_element, context.gauss_nodes, NULL);
  } else if (context.outputs == SAMPLES) {
    context.per_element = plan->samples_per_element;
  }
  const int degree = axis->kernel.degree;
  const int m = context.per_element;
  op->input_dofs = op->output_dofs =
      role == SIAC_NEIGHBOURHOODS || role == SIAC_WEIGHT_SAMPLES ? 1 : degree + 1;
  if (context.outputs == ELEMENTS) {
    op->input_dofs = siac_indicator_inputs(role, axis);
    op->output_dofs = siac_indicator_dofs(role, degree);
  }
  op->group_rows = op->output_dofs;
  op->along_x = index == 0;
  if (context.outputs == BREAKS) {
    op->outputs = (siac_range){0, axis->break_count};
  } else if (context.outputs == ELEMENTS) {
    op->outputs =
        (siac_range){axis->segments[0].first, axis->segments[axis->segment_count - 1].end};
  } else {
    op->outputs = (siac_range){0, axis->elements * m + (context.outputs == SAMPLES)};
    op->output_dofs = 1;
    op->group_rows = index == 0 && m != SIAC_USUAL_SAMPLES ? SIAC_WIDEST_VECTOR
                                                           : (int)siac_min(m, SIAC_USUAL_SAMPLES);
    /* The last axis may go straight to the output, a row at a time, and must round the same. */
    op->unshaped = index > 0 && index == plan->dimension - 1;
    /* Groups that start on a break read the fewest jets. */
    const int first_past_break = plan->has_jets && degree % 2 == 0 ? (m + 1) / 2 : 0;
    op->lead = (int)siac_wrap(-first_past_break, op->group_rows);
  }
  if (role == SIAC_KERNEL_JETS || role == SIAC_LOW_MOMENTS_JETS || role == SIAC_KERNEL_MOMENTS) {
    offer_taps(&axis->kernel, op);
  }
  const siac_row_generator generator = {make_row, repeats, &context, m,
                                        siac_axis_kernel_reach(&axis->kernel)};
  return siac_operator_build(op, &generator, error);
}

static void make_unit_row(const void* context, int64_t node, int dof, siac_row* row) {
  (void)context;
  siac_row_clear(row, node);
  siac_row_node(row, 0)[dof] = 1;
}

static siac_status build_missing(siac_operator* op, siac_error* error) {
  *op = (siac_operator){
      .input_dofs = 1, .output_dofs = 1, .outputs = {0, 1}, .group_rows = 1, .missing = 1};
  const siac_row_generator generator = {.make = make_unit_row, .nodes_per_element = 1};
  return siac_operator_build(op, &generator, error);
}

siac_status siac_plan_build_operator(const siac_plan* plan, int index, siac_role role,
                                     siac_operator* op, siac_error* error) {
  return index < plan->dimension ? build_operator(plan, index, role, op, error)
                                 : build_missing(op, error);
}

static int uses_role(const siac_plan* plan, siac_role role) {
  if (role >= SIAC_SAMPLES && role <= SIAC_LAST_DERIVATIVE) {
    return 1;
  }
  if (role == SIAC_LOW_MOMENTS_JETS) {
    return plan->blends_walls;
  }
  if (role == SIAC_SECOND_OPINION_JETS ||
      (role >= SIAC_REPLACED_CHANGES && role <= SIAC_WALL_DOUBTS)) {
    return plan->checks_walls;
  }
  return plan->method == SIAC_METHOD_ADAPTIVE ||
         (plan->has_jets && role == siac_plan_jets_role(plan));
}

siac_status siac_plan_build_operators(siac_plan* plan, siac_error* error) {
  for (int index = 0; index < 3; ++index) {
    for (siac_role role = 0; role < SIAC_ROLE_COUNT; ++role) {
      if (uses_role(plan, role)) {
        SIAC_TRY(siac_plan_build_operator(plan, index, role, &plan->operators[index][role], error));
      }
    }
  }
  return SIAC_OK;
}

void siac_plan_add_map(const siac_plan* plan, siac_role role, siac_maps* maps) {
  for (int axis = 0; axis < 3; ++axis) {
    maps->along[maps->count][axis] = &plan->operators[axis][role];
  }
  ++maps->count;
}

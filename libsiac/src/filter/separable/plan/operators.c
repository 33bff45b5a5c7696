#include "filter/separable/plan/operators.h"

#include "filter/separable/axis/convolution.h"
#include "filter/separable/axis/filtering.h"
#include "filter/separable/operator/packing.h"

#include <math.h>

/* Adaptive judges a break by a window of this many elements. */
static const double NEIGHBOURHOOD = 4.0;

typedef enum node_kind { BREAKS, ELEMENTS, SAMPLES } node_kind;

typedef struct row_context {
  const siac_plan* plan;
  int index;
  const siac_axis* axis;
  siac_role role;
  node_kind outputs;
} row_context;

static siac_position output_position(const row_context* c, int64_t node) {
  if (c->outputs == BREAKS) {
    return siac_break_position(c->axis, node);
  }
  if (c->outputs == ELEMENTS) {
    return siac_element_position(c->axis, node, 0.5);
  }
  const int64_t m = c->plan->samples_per_element;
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

/* A moment of the spline over an element, through the rows of its jets. */
static void spline_moment_row(const row_context* c, siac_role jets, int64_t element, int moment,
                              siac_row* row) {
  const siac_axis_kernel* kernel = &c->axis->kernel;
  const int orders = kernel->degree + 1;
  const int pieces = kernel->degree % 2 ? 1 : 2;
  siac_row_clear(row, element);
  for (int piece = 0; piece < pieces; ++piece) {
    const siac_position middle = siac_element_position(c->axis, element, (piece + 0.5) / pieces);
    siac_interval breaks;
    const int64_t below = siac_position_breaks(c->axis, &middle, &breaks);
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
      siac_operator_add_row(&c->plan->operators[c->index][jets], below + i / orders, i % orders,
                            sqrtl(2 * moment + 1) * integrals[i], row);
    }
  }
}

/* Each element counts by how much of it lies in a window, which moves inside at a wall. */
static void neighbourhood_row(const siac_position* position, siac_row* row) {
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

static void make_row(const void* context, int64_t node, int dof, siac_row* row) {
  const row_context* c = context;
  const siac_position position = output_position(c, node);
  switch (c->role) {
  case SIAC_KERNEL_JETS:
  case SIAC_COMPACT_JETS:
    siac_row_clear(row, position.element);
    siac_add_jet(row, &c->axis->kernel,
                 c->role == SIAC_KERNEL_JETS ? SIAC_METHOD_SIAC : SIAC_METHOD_COMPACT,
                 position.place, dof, 1);
    siac_row_change_basis(row, &c->axis->basis);
    break;
  case SIAC_DATA_MOMENTS:
    siac_row_clear(row, node);
    siac_row_node(row, 0)[dof] = 1 / sqrtl(2 * dof + 1);
    siac_row_change_basis(row, &c->axis->basis);
    break;
  case SIAC_COMPACT_MOMENTS:
    spline_moment_row(c, SIAC_COMPACT_JETS, node, dof, row);
    break;
  case SIAC_KERNEL_MOMENTS:
    spline_moment_row(c, SIAC_KERNEL_JETS, node, dof, row);
    break;
  case SIAC_NEIGHBOURHOODS:
    neighbourhood_row(&position, row);
    break;
  case SIAC_WEIGHT_SAMPLES:
    interpolation_row(c->axis, position, 0, 0, 1, row);
    break;
  default:
    siac_plan_field_row(c->plan, c->index, &position, (int)(c->role - SIAC_SAMPLES), row);
  }
}

static node_kind output_kind(siac_role role) {
  if (role >= SIAC_DATA_MOMENTS && role <= SIAC_KERNEL_MOMENTS) {
    return ELEMENTS;
  }
  const int sampled = role >= SIAC_SAMPLES && role <= SIAC_LAST_DERIVATIVE;
  return sampled || role == SIAC_WEIGHT_SAMPLES ? SAMPLES : BREAKS;
}

static void offer_taps(const siac_axis_kernel* kernel, siac_operator* op) {
  const int count = kernel->symmetric.count;
  const int dofs = op->input_dofs;
  op->tap_count =
      count == 2 * dofs - 1 && dofs >= SIAC_FEWEST_FACTORED_SLOTS && dofs <= SIAC_MOST_SHAPED_SLOTS
          ? count
          : 0;
  for (int i = 0; i < op->tap_count; ++i) {
    op->taps[i] = (double)kernel->symmetric.weight[siac_min(i, count - 1 - i)];
  }
}

static siac_status build_operator(siac_plan* plan, int index, siac_role role, siac_error* error) {
  const siac_axis* axis = &plan->axes[index];
  const row_context context = {plan, index, axis, role, output_kind(role)};
  const int degree = axis->kernel.degree;
  const int m = plan->samples_per_element;
  siac_operator* op = &plan->operators[index][role];
  op->input_dofs = role == SIAC_NEIGHBOURHOODS || role == SIAC_WEIGHT_SAMPLES ? 1 : degree + 1;
  op->output_dofs = role == SIAC_KERNEL_MOMENTS && degree > 0 ? degree : op->input_dofs;
  op->group_rows = op->output_dofs;
  if (context.outputs == BREAKS) {
    op->outputs = (siac_range){0, axis->break_count};
  } else if (context.outputs == ELEMENTS) {
    op->outputs =
        (siac_range){axis->segments[0].first, axis->segments[axis->segment_count - 1].end};
  } else {
    op->outputs = (siac_range){0, axis->elements * m + 1};
    op->output_dofs = 1;
    op->group_rows = index == 0 && m != SIAC_USUAL_SAMPLES ? SIAC_WIDEST_VECTOR
                                                           : (int)siac_min(m, SIAC_USUAL_SAMPLES);
    /* The last axis may go straight to the output, a row at a time, and must round the same. */
    op->unshaped = index > 0 && index == plan->dimension - 1;
    /* Groups that start on a break read the fewest jets. */
    const int first_past_break = plan->has_jets && degree % 2 == 0 ? (m + 1) / 2 : 0;
    op->lead = (int)siac_wrap(-first_past_break, op->group_rows);
  }
  if (role == SIAC_KERNEL_JETS || role == SIAC_KERNEL_MOMENTS) {
    offer_taps(&axis->kernel, op);
  }
  const siac_row_generator generator = {make_row, repeats, &context,
                                        context.outputs == SAMPLES ? m : 1,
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

static int uses_role(const siac_plan* plan, siac_role role) {
  if (role >= SIAC_SAMPLES && role <= SIAC_LAST_DERIVATIVE) {
    return 1;
  }
  return plan->method == SIAC_METHOD_ADAPTIVE ||
         (plan->has_jets && role == siac_plan_jets_role(plan));
}

siac_status siac_plan_build_operators(siac_plan* plan, siac_error* error) {
  siac_status status = SIAC_OK;
  for (int index = 0; index < 3; ++index) {
    for (siac_role role = 0; role < SIAC_ROLE_COUNT && status == SIAC_OK; ++role) {
      if (uses_role(plan, role)) {
        status = index < plan->dimension ? build_operator(plan, index, role, error)
                                         : build_missing(&plan->operators[index][role], error);
      }
    }
  }
  return status;
}

void siac_plan_add_map(const siac_plan* plan, siac_role role, siac_maps* maps) {
  for (int axis = 0; axis < 3; ++axis) {
    maps->along[maps->count][axis] = &plan->operators[axis][role];
  }
  ++maps->count;
}

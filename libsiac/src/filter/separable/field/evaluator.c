/* Reading a field at one point: a stencil along each axis, then their contraction. */
#include "filter/separable/field/evaluator.h"

#include "filter/separable/plan/decide.h"
#include "filter/separable/plan/operators.h"

/* Inlined with constant sizes for the common degrees, so that the small loops unroll. */
#define SIZED static inline __attribute__((always_inline))

/* One axis's weights for the value and the derivatives at a point. */
typedef struct axis_stencil {
  int nodes;
  int stride;       /* between the derivatives' weights */
  int64_t* offsets; /* of each node in the field's values */
  double* weights;  /* [derivative][node][dof] */
  siac_row row;
} axis_stencil;

typedef struct spline_evaluator {
  _Alignas(SIAC_CACHE_LINE) siac_evaluator base;
  const siac_spline_field* field;
  siac_position positions[3];
  axis_stencil stencils[3];
} spline_evaluator;

static int allocate_stencil(axis_stencil* stencil, const siac_plan* plan, int axis) {
  const siac_axis_kernel* kernel = &plan->axes[axis].kernel;
  const int reach = plan->has_jets ? 2 : siac_axis_kernel_reach(kernel);
  stencil->stride = (2 * reach + 1) * (kernel->degree + 1);
  stencil->offsets = siac_allocate_aligned(2 * reach + 1, sizeof(int64_t));
  stencil->weights = siac_allocate_aligned(SIAC_DERIVATIVES * stencil->stride, sizeof(double));
  if (!stencil->offsets || !stencil->weights) {
    return 0;
  }
  /* As a missing axis keeps it. */
  stencil->nodes = 1;
  stencil->offsets[0] = 0;
  stencil->weights[0] = 1.0;
  return siac_row_allocate(&stencil->row, reach, kernel->degree + 1);
}

static void destroy_field(siac_field* base) {
  siac_spline_field* field = (siac_spline_field*)base;
  free(field->values);
  siac_job_release(&field->job);
  siac_estimates_release(&field->estimates);
  free(field);
}

static void destroy_evaluator(siac_evaluator* base) {
  spline_evaluator* evaluator = (spline_evaluator*)base;
  for (int axis = 0; axis < 3; ++axis) {
    free(evaluator->stencils[axis].offsets);
    free(evaluator->stencils[axis].weights);
    siac_row_free(&evaluator->stencils[axis].row);
  }
  free(evaluator);
}

static siac_evaluator* create_evaluator(const siac_field* field) {
  spline_evaluator* evaluator = siac_allocate_aligned(1, sizeof *evaluator);
  if (!evaluator) {
    return NULL;
  }
  *evaluator = (spline_evaluator){.base = {field, {1.0, 1.0, 1.0}},
                                  .field = (const siac_spline_field*)field};
  for (int axis = 0; axis < 3; ++axis) {
    if (!allocate_stencil(&evaluator->stencils[axis], evaluator->field->plan, axis)) {
      destroy_evaluator(&evaluator->base);
      return NULL;
    }
  }
  return &evaluator->base;
}

static int locate(siac_evaluator* base, const double point[3]) {
  spline_evaluator* evaluator = (spline_evaluator*)base;
  const siac_spline_field* field = evaluator->field;
  for (int axis = 0; axis < field->plan->dimension; ++axis) {
    siac_position* position = &evaluator->positions[axis];
    if (!siac_locate(&field->plan->axes[axis], point[axis], position) ||
        !siac_range_holds(field->region[axis], position->element)) {
      return 0;
    }
    base->element_size[axis] = position->segment->element_size;
  }
  return 1;
}

/* The general way, from the plan's rows. */
static void stencil_from_rows(spline_evaluator* evaluator, int axis, int highest,
                              int64_t node_stride) {
  const siac_spline_field* field = evaluator->field;
  axis_stencil* stencil = &evaluator->stencils[axis];
  siac_row* row = &stencil->row;
  siac_range used = {0, 0};
  for (int d = 0; d <= highest; ++d) {
    siac_plan_field_row(field->plan, axis, &evaluator->positions[axis], d, row);
    used = siac_range_union(used, (siac_range){row->first, row->end});
    for (int i = 0; i < stencil->stride; ++i) {
      stencil->weights[d * stencil->stride + i] = (double)row->weights[i];
    }
  }
  stencil->nodes = (int)siac_range_length(used);
  for (int d = 0; d <= highest; ++d) {
    double* weights = stencil->weights + d * stencil->stride;
    memmove(weights, weights + (used.first + row->reach) * row->dofs,
            (size_t)(stencil->nodes * row->dofs) * sizeof *weights);
  }
  for (int node = 0; node < stencil->nodes; ++node) {
    stencil->offsets[node] =
        siac_input_index(&field->nodes, axis, row->anchor + used.first + node) * node_stride;
  }
}

/* The short way between two breaks; returns 0 on a break, where rows treat the jumps. */
SIZED int stencil_between_breaks(spline_evaluator* evaluator, int axis, int dofs, int highest,
                                 int64_t node_stride) {
  const siac_position* position = &evaluator->positions[axis];
  axis_stencil* stencil = &evaluator->stencils[axis];
  siac_interval breaks;
  const int64_t below =
      siac_position_breaks(&evaluator->field->plan->axes[axis], position, &breaks);
  const double length = breaks.upper - breaks.lower;
  const double t = (position->place.x - breaks.lower) / length;
  if (t == 0.0 || t == 1.0) {
    return 0;
  }
  siac_hermite_weights(dofs - 1, highest, t, length, stencil->weights, stencil->stride);
  double scale = 1.0;
  for (int d = 1; d <= highest; ++d) {
    scale /= position->segment->element_size;
    for (int i = 0; i < 2 * dofs; ++i) {
      stencil->weights[d * stencil->stride + i] *= scale;
    }
  }
  stencil->nodes = 2;
  stencil->offsets[0] = (below - evaluator->field->nodes.nodes[axis].first) * node_stride;
  stencil->offsets[1] = stencil->offsets[0] + node_stride;
  return 1;
}

/* One partial derivative of the component that starts at `values`. */
SIZED double contract(const axis_stencil stencils[3], const double* values, const int orders[3],
                      int x_dofs, int y_dofs, int z_dofs) {
  const double* x_weights = stencils[0].weights + orders[0] * stencils[0].stride;
  const double* y_weights = stencils[1].weights + orders[1] * stencils[1].stride;
  const double* z_weights = stencils[2].weights + orders[2] * stencils[2].stride;
  const int plane = x_dofs * y_dofs;
  double total = 0.0;
  for (int j = 0; j < stencils[1].nodes; ++j) {
    for (int i = 0; i < stencils[0].nodes; ++i) {
      double sums[SIAC_MAX_MODES * SIAC_MAX_MODES];
      for (int p = 0; p < plane; ++p) {
        sums[p] = 0.0;
      }
      for (int k = 0; k < stencils[2].nodes; ++k) {
        const double* node =
            values + stencils[0].offsets[i] + stencils[1].offsets[j] + stencils[2].offsets[k];
        for (int z = 0; z < z_dofs; ++z) {
          for (int p = 0; p < plane; ++p) {
            sums[p] += z_weights[k * z_dofs + z] * node[z * plane + p];
          }
        }
      }
      double node_total = 0.0;
      for (int y = 0; y < y_dofs; ++y) {
        double line = 0.0;
        for (int x = 0; x < x_dofs; ++x) {
          line += x_weights[i * x_dofs + x] * sums[y * x_dofs + x];
        }
        node_total += y_weights[j * y_dofs + y] * line;
      }
      total += node_total;
    }
  }
  return total;
}

SIZED void sized_partials(spline_evaluator* evaluator, int count, const int (*partials)[3],
                          int highest, double* results, int64_t stride, int x_dofs, int y_dofs,
                          int z_dofs) {
  const siac_spline_field* field = evaluator->field;
  const int dofs[3] = {x_dofs, y_dofs, z_dofs};
  int64_t node_stride = siac_input_node_size(&field->nodes);
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    if (axis < field->plan->dimension &&
        !(field->plan->has_jets &&
          (highest == 0 ? stencil_between_breaks(evaluator, axis, dofs[axis], 0, node_stride)
                        : stencil_between_breaks(evaluator, axis, dofs[axis], 2, node_stride)))) {
      stencil_from_rows(evaluator, axis, highest, node_stride);
    }
    node_stride *= siac_range_length(field->nodes.nodes[axis]);
  }
  for (int p = 0; p < count; ++p) {
    for (int c = 0; c < field->nodes.components; ++c, results += stride) {
      *results = contract(evaluator->stencils, field->values + (int64_t)c * field->nodes.modes,
                          partials[p], x_dofs, y_dofs, z_dofs);
    }
  }
}

static void evaluate_partials(siac_evaluator* base, int count, const int (*partials)[3],
                              int highest, double* results, int64_t stride) {
  spline_evaluator* evaluator = (spline_evaluator*)base;
  const int* dofs = evaluator->field->nodes.dofs;
  const int cube = dofs[0] == dofs[1] && dofs[1] == dofs[2] ? dofs[0] : 0;
  if (cube == 2) {
    sized_partials(evaluator, count, partials, highest, results, stride, 2, 2, 2);
  } else if (cube == 3) {
    sized_partials(evaluator, count, partials, highest, results, stride, 3, 3, 3);
  } else if (cube == 4) {
    sized_partials(evaluator, count, partials, highest, results, stride, 4, 4, 4);
  } else {
    sized_partials(evaluator, count, partials, highest, results, stride, dofs[0], dofs[1], dofs[2]);
  }
}

static double kernel_weight(const siac_evaluator* base) {
  const spline_evaluator* evaluator = (const spline_evaluator*)base;
  return siac_job_weight(&evaluator->field->job, evaluator->positions);
}

static const double* errors(const siac_evaluator* base) {
  const spline_evaluator* evaluator = (const spline_evaluator*)base;
  const siac_estimates* estimates = &evaluator->field->estimates;
  const siac_position* at = evaluator->positions;
  return estimates->errors +
         base->field->components *
             siac_ranges_offset(estimates->elements, at[0].element, at[1].element, at[2].element);
}

const siac_field_methods* siac_spline_field_methods(void) {
  static const siac_field_methods methods = {destroy_field,
                                             create_evaluator,
                                             destroy_evaluator,
                                             locate,
                                             evaluate_partials,
                                             kernel_weight,
                                             errors,
                                             NULL};
  return &methods;
}

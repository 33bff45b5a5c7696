#include "filter/separable/operator/operator.h"

static siac_sweep sweep_from(const siac_operator* op, const siac_section* section, int64_t group,
                             int64_t end) {
  if (group >= end) {
    return (siac_sweep){.op = op};
  }
  const int64_t index = group - section->groups.first;
  const int64_t left = siac_min(end, section->groups.end) - group;
  /* Most periods are 1, and this is called too often to divide for them. */
  const int64_t rounds = op->period == 1 ? index : index / op->period;
  const siac_stencil* stencil = &op->stencils[section->first_stencil + index - rounds * op->period];
  const double* weights = op->weights + stencil->weights;
  return (siac_sweep){
      .op = op,
      .section = section,
      .first_group = group,
      .count = op->period == 1 ? left : siac_divide_up(left, op->period),
      .first_node = stencil->first_node + rounds * op->shift,
      .nodes = stencil->nodes,
      .shape = stencil->shape,
      .weights = weights,
      .narrow_weights =
          stencil->factored ? weights + stencil->nodes * op->input_dofs * op->group_rows : NULL};
}

siac_sweep siac_sweep_first(const siac_operator* op, siac_range groups) {
  int64_t below = 0;
  int64_t above = op->section_count;
  while (above - below > 1) {
    const int64_t middle = (below + above) / 2;
    *(op->sections[middle].groups.first <= groups.first ? &below : &above) = middle;
  }
  return sweep_from(op, &op->sections[below], groups.first, groups.end);
}

siac_sweep siac_sweep_next(const siac_sweep* sweep, siac_range groups) {
  const siac_section* section = sweep->section;
  const int64_t next = sweep->first_group + 1;
  const int64_t round_end = siac_max(section->groups.first, groups.first) + sweep->op->period;
  return next < siac_min(round_end, section->groups.end)
             ? sweep_from(sweep->op, section, next, groups.end)
             : sweep_from(sweep->op, section + 1, section->groups.end, groups.end);
}

siac_range siac_operator_groups(const siac_operator* op, siac_range nodes) {
  return (siac_range){siac_operator_row(op, nodes.first) / op->group_rows,
                      siac_divide_up(siac_operator_row(op, nodes.end), op->group_rows)};
}

siac_range siac_operator_window(const siac_operator* op, siac_range groups) {
  siac_range window = {0, 0};
  for (siac_sweep s = siac_sweep_first(op, groups); s.count > 0; s = siac_sweep_next(&s, groups)) {
    const int64_t last_start = s.first_node + (s.count - 1) * op->shift;
    window = siac_range_union(window, (siac_range){s.first_node, last_start + s.nodes});
  }
  return window;
}

/* The row's group, with `weights` moved on to that row's first. */
static siac_sweep sweep_of_row(const siac_operator* op, int64_t row) {
  siac_sweep sweep = siac_sweep_first(op, siac_range_of(row / op->group_rows));
  sweep.weights += row % op->group_rows;
  return sweep;
}

static siac_range row_inputs(const siac_operator* op, int64_t row) {
  const siac_sweep group = sweep_of_row(op, row);
  siac_range inputs = {0, 0};
  for (int column = 0; column < group.nodes * op->input_dofs; ++column) {
    if (group.weights[column * op->group_rows] != 0.0) {
      inputs = siac_range_union(inputs, siac_range_of(group.first_node + column / op->input_dofs));
    }
  }
  return inputs;
}

siac_range siac_operator_inputs(const siac_operator* op, siac_range nodes) {
  const int64_t end = siac_operator_row(op, nodes.end);
  siac_range inputs = {0, 0};
  for (int64_t row = siac_operator_row(op, nodes.first); row < end;) {
    const siac_range whole = {row / op->group_rows, end / op->group_rows};
    if (row % op->group_rows == 0 && whole.first < whole.end) {
      inputs = siac_range_union(inputs, siac_operator_window(op, whole));
      row = whole.end * op->group_rows;
    } else {
      inputs = siac_range_union(inputs, row_inputs(op, row++));
    }
  }
  return inputs;
}

void siac_operator_add_row(const siac_operator* op, int64_t node, int dof, siac_wide factor,
                           siac_row* row) {
  const siac_sweep group = sweep_of_row(op, siac_operator_row(op, node) + dof);
  for (int column = 0; column < group.nodes * op->input_dofs; ++column) {
    const double weight = group.weights[column * op->group_rows];
    if (weight != 0.0) {
      const int64_t input = group.first_node + column / op->input_dofs - row->anchor;
      siac_row_node(row, (int)input)[column % op->input_dofs] += factor * weight;
    }
  }
}

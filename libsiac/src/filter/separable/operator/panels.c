#include "filter/separable/operator/panels.h"

static int is_lone(const siac_operator* op, int64_t section) {
  return section < op->section_count && siac_range_length(op->sections[section].groups) == 1;
}

/* Copies one input's weights for each of the panel's nodes, and says whether any is not zero. */
static int copy_column(const siac_operator* op, const siac_panel* panel, siac_column column,
                       double* weights) {
  const siac_range groups = panel->groups;
  int used = 0;
  for (siac_sweep s = siac_sweep_first(op, groups); s.count > 0; s = siac_sweep_next(&s, groups)) {
    const int64_t node = panel->window.first + column.node - s.first_node;
    for (int row = 0; node >= 0 && node < s.nodes && row < op->group_rows; ++row) {
      const double weight = s.weights[(node * op->input_dofs + column.dof) * op->group_rows + row];
      if (weight != 0.0) {
        weights[row * SIAC_WIDEST_VECTOR + s.first_group - groups.first] = weight;
        used = 1;
      }
    }
  }
  return used;
}

static siac_panel* make_panel(const siac_operator* op, siac_range groups) {
  const siac_range window = siac_operator_window(op, groups);
  const int64_t most = siac_range_length(window) * op->input_dofs;
  const int64_t in_column = (int64_t)op->group_rows * SIAC_WIDEST_VECTOR;
  const int64_t weights = most * in_column + SIAC_WIDEST_VECTOR;
  siac_panel* panel = siac_allocate_zeroed(1, sizeof *panel + (size_t)weights * sizeof(double) +
                                                  (size_t)most * sizeof(siac_column));
  if (!panel) {
    return NULL;
  }
  panel->groups = groups;
  panel->window = window;
  panel->columns = (siac_column*)(panel->weights + weights);
  for (int i = 0; i < most; ++i) {
    const siac_column column = {i / op->input_dofs, i % op->input_dofs};
    if (copy_column(op, panel, column, panel->weights + panel->column_count * in_column)) {
      panel->columns[panel->column_count++] = column;
    }
  }
  return panel;
}

int siac_operator_add_panels(siac_operator* op) {
  for (int64_t first = 0; siac_operator_nodes_in_group(op) == 1 && first < op->section_count;) {
    int64_t end = first;
    while (is_lone(op, end) && end - first < SIAC_WIDEST_VECTOR) {
      ++end;
    }
    if (end == first) {
      ++first;
      continue;
    }
    siac_panel* panel = make_panel(
        op, (siac_range){op->sections[first].groups.first, op->sections[end - 1].groups.end});
    if (!panel) {
      return 0;
    }
    op->most_columns = (int)siac_max(op->most_columns, panel->column_count);
    for (; first < end; ++first) {
      op->sections[first].panel = panel;
    }
  }
  return 1;
}

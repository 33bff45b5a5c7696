/* Reading an operator. */
#include "filter/separable/operator/operator.h"

static siac_series series_from(const siac_operator* op, const siac_run* run, int64_t group,
                               int64_t end) {
  if (group >= end) {
    return (siac_series){.op = op};
  }
  const int64_t index = group - run->groups.first;
  const int64_t left = siac_min(end, run->groups.end) - group;
  /* Most periods are 1, and this is called too often to divide for them. */
  const int64_t rounds = op->period == 1 ? index : index / op->period;
  const siac_pattern* pattern = &op->patterns[run->first_pattern + index - rounds * op->period];
  const double* weights = op->weights + pattern->weights;
  return (siac_series){
      .op = op,
      .run = run,
      .first_group = group,
      .count = op->period == 1 ? left : siac_divide_up(left, op->period),
      .first_site = pattern->first_site + rounds * op->shift,
      .sites = pattern->sites,
      .shape = pattern->shape,
      .weights = weights,
      .narrow_weights =
          pattern->factored ? weights + pattern->sites * op->input_slots * op->group_rows : NULL};
}

siac_series siac_series_first(const siac_operator* op, siac_range groups) {
  int64_t below = 0;
  int64_t above = op->run_count;
  while (above - below > 1) {
    const int64_t middle = (below + above) / 2;
    *(op->runs[middle].groups.first <= groups.first ? &below : &above) = middle;
  }
  return series_from(op, &op->runs[below], groups.first, groups.end);
}

siac_series siac_series_next(const siac_series* series, siac_range groups) {
  const siac_run* run = series->run;
  const int64_t next = series->first_group + 1;
  const int64_t round_end = siac_max(run->groups.first, groups.first) + series->op->period;
  return next < siac_min(round_end, run->groups.end)
             ? series_from(series->op, run, next, groups.end)
             : series_from(series->op, run + 1, run->groups.end, groups.end);
}

siac_range siac_operator_groups(const siac_operator* op, siac_range sites) {
  return (siac_range){siac_operator_row(op, sites.first) / op->group_rows,
                      siac_divide_up(siac_operator_row(op, sites.end), op->group_rows)};
}

siac_range siac_operator_window(const siac_operator* op, siac_range groups) {
  siac_range window = {0, 0};
  for (siac_series s = siac_series_first(op, groups); s.count > 0;
       s = siac_series_next(&s, groups)) {
    const int64_t last_start = s.first_site + (s.count - 1) * op->shift;
    window = siac_range_union(window, (siac_range){s.first_site, last_start + s.sites});
  }
  return window;
}

/* The row's group, with `weights` moved on to that row's first. */
static siac_series series_of_row(const siac_operator* op, int64_t row) {
  siac_series series = siac_series_first(op, siac_range_of(row / op->group_rows));
  series.weights += row % op->group_rows;
  return series;
}

static siac_range row_inputs(const siac_operator* op, int64_t row) {
  const siac_series group = series_of_row(op, row);
  siac_range inputs = {0, 0};
  for (int column = 0; column < group.sites * op->input_slots; ++column) {
    if (group.weights[column * op->group_rows] != 0.0) {
      inputs = siac_range_union(inputs, siac_range_of(group.first_site + column / op->input_slots));
    }
  }
  return inputs;
}

siac_range siac_operator_inputs(const siac_operator* op, siac_range sites) {
  const int64_t end = siac_operator_row(op, sites.end);
  siac_range inputs = {0, 0};
  for (int64_t row = siac_operator_row(op, sites.first); row < end;) {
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

void siac_operator_add_row(const siac_operator* op, int64_t site, int slot, siac_wide factor,
                           siac_row* row) {
  const siac_series group = series_of_row(op, siac_operator_row(op, site) + slot);
  for (int column = 0; column < group.sites * op->input_slots; ++column) {
    const double weight = group.weights[column * op->group_rows];
    if (weight != 0.0) {
      const int64_t input = group.first_site + column / op->input_slots - row->anchor;
      siac_row_site(row, (int)input)[column % op->input_slots] += factor * weight;
    }
  }
}

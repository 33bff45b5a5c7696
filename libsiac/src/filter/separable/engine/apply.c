#include "filter/separable/engine/apply.h"

void siac_applier_request(siac_applier* applier, const siac_maps* maps, int64_t lines) {
  applier->table_size = siac_max(applier->table_size, siac_max(lines, SIAC_LINES_AT_ONCE));
  for (int map = 0; map < maps->count; ++map) {
    const siac_operator* op = maps->along[map][0];
    applier->table_size = siac_max(applier->table_size, op->widest * op->input_dofs);
  }
}

void siac_applier_lay_out(siac_applier* applier, siac_scratch* scratch) {
  applier->offsets = siac_arena_take(&scratch->tables, applier->table_size, sizeof(int64_t));
  applier->inputs = siac_arena_take(&scratch->tables, applier->table_size, sizeof(double*));
  applier->outputs = siac_arena_take(&scratch->tables, applier->table_size, sizeof(double*));
  applier->scratch = siac_arena_take_doubles(&scratch->numbers, 1, applier->scratch_size);
}

/* One call's worth of mapping along x. */
typedef struct x_job {
  siac_applier* applier;
  const siac_operator* op;
  const siac_lines* inputs;
  const siac_lines* outputs;
  const siac_line_counts* lines;
  int64_t listed; /* the lines in the applier's tables; 0 until they are needed */
} x_job;

static int64_t output_lane(const x_job* x, const siac_sweep* sweep) {
  return siac_operator_nodes(sweep->op, siac_range_of(sweep->first_group)).first -
         x->outputs->first_node;
}

static void fill_tables(x_job* x) {
  siac_applier* applier = x->applier;
  int64_t* offset = applier->offsets;
  for (int node = 0; node < x->op->widest; ++node) {
    for (int dof = 0; dof < x->op->input_dofs; ++dof) {
      *offset++ = node + dof * x->inputs->dof_strides[0];
    }
  }
  int64_t count = 0;
  for (int z = 0; z < x->lines->dofs[2]; ++z) {
    for (int c = 0; c < x->lines->components; ++c) {
      for (int y = 0; y < x->lines->dofs[1]; ++y, ++count) {
        applier->inputs[count] = siac_line_at(x->inputs, c, 0, y, z);
        applier->outputs[count] = siac_line_at(x->outputs, c, 0, y, z);
      }
    }
  }
  x->listed = count;
}

/* With too few lines to keep the processor busy, lists each again for further parts of the sweep,
 * which may overlap. */
static void split_sweep(const x_job* x, siac_along* job) {
  const siac_operator* op = x->op;
  const int64_t groups = job->group_count;
  const int64_t parts = siac_min(SIAC_LINES_AT_ONCE / x->listed, groups);
  job->group_count = siac_divide_up(groups, parts);
  for (int64_t part = 1; part < parts; ++part) {
    const int64_t first = siac_min(part * job->group_count, groups - job->group_count);
    for (int64_t line = 0; line < x->listed; ++line, ++job->line_count) {
      x->applier->inputs[job->line_count] = job->inputs[line] + first * op->shift;
      x->applier->outputs[job->line_count] =
          job->outputs[line] + first * op->period * op->group_rows;
    }
  }
}

static void apply_to_groups(x_job* x, const siac_sweep* sweep) {
  if (x->listed == 0) {
    fill_tables(x);
  }
  siac_applier* applier = x->applier;
  siac_along job = {.sweep = sweep,
                    .group_count = sweep->count,
                    .line_count = x->listed,
                    .inputs = applier->inputs,
                    .input_offset = sweep->first_node - x->inputs->first_node,
                    .column_offsets = applier->offsets,
                    .outputs = applier->outputs,
                    .output_offset = output_lane(x, sweep),
                    .row_stride =
                        siac_operator_nodes_in_group(x->op) == 1 ? x->outputs->dof_strides[0] : 1};
  if (sweep->count > 1 && x->listed > 0 && x->listed < SIAC_LINES_AT_ONCE) {
    split_sweep(x, &job);
  }
  applier->loops->along(&job, applier->nan_safe);
}

static void apply_to_lanes(const x_job* x, const siac_sweep* sweep, int64_t width) {
  siac_applier* applier = x->applier;
  const int nodes_in_group = siac_operator_nodes_in_group(sweep->op);
  const int64_t lane = output_lane(x, sweep);
  siac_nodewise job = {.sweep = sweep,
                       .lanes = siac_min(siac_round_up(sweep->count, applier->loops->lanes),
                                         (width - lane) / nodes_in_group),
                       .dof_stride = x->inputs->dof_strides[0],
                       .row_stride = nodes_in_group == 1 ? x->outputs->dof_strides[0] : 1,
                       .repeats = x->lines->dofs[1],
                       .input_step = x->inputs->dof_strides[1],
                       .output_step = x->outputs->dof_strides[1],
                       .scratch = applier->scratch,
                       .upcoming = &applier->upcoming};
  for (int z = 0; z < x->lines->dofs[2]; ++z) {
    for (int c = 0; c < x->lines->components; ++c) {
      job.input = siac_line_at(x->inputs, c, 0, 0, z) + (sweep->first_node - x->inputs->first_node);
      job.output = siac_line_at(x->outputs, c, 0, 0, z) + lane;
      applier->loops->nodewise(&job, applier->nan_safe);
    }
  }
}

/* The two loops round differently, so the choice rests on the operator and never on the tile. */
static int fills_lanes(const siac_sweep* sweep) {
  const int nodes = siac_operator_nodes_in_group(sweep->op);
  return (nodes == 1 || nodes == SIAC_USUAL_SAMPLES) &&
         siac_range_length(sweep->section->groups) > 1;
}

void siac_apply_along_x(siac_applier* applier, const siac_operator* op, siac_range groups,
                        const siac_lines* inputs, const siac_lines* outputs,
                        const siac_line_counts* lines) {
  x_job x = {applier, op, inputs, outputs, lines, 0};
  /* In order, since each may overwrite the start of the next. */
  for (siac_sweep s = siac_sweep_first(op, groups); s.count > 0; s = siac_sweep_next(&s, groups)) {
    if (fills_lanes(&s)) {
      apply_to_lanes(&x, &s, siac_line_width(applier, op, groups));
    } else {
      apply_to_groups(&x, &s);
    }
  }
}

void siac_apply_across(const siac_applier* applier, const siac_operator* op, siac_range groups,
                       int64_t first_node, siac_across job) {
  double* output = job.output;
  for (siac_sweep s = siac_sweep_first(op, groups); s.count > 0; s = siac_sweep_next(&s, groups)) {
    const int64_t most =
        s.count <= SIAC_MOST_GROUPS_ACROSS
            ? s.count
            : siac_divide_up(s.count, siac_divide_up(s.count, SIAC_MOST_GROUPS_ACROSS));
    job.sweep = &s;
    for (int64_t done = 0; done < s.count; done += most) {
      job.group_count = siac_min(most, s.count - done);
      job.nodes = applier->inputs + (s.first_node + done * op->shift - first_node);
      job.output = output + (s.first_group + done * op->period - groups.first) * op->group_rows *
                                job.row_stride;
      applier->loops->across(&job, applier->nan_safe);
    }
  }
}

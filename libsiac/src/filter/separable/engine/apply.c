#include "filter/separable/engine/apply.h"

void siac_applier_request(siac_applier* applier, const siac_maps* maps, int64_t lines) {
  applier->table_size = siac_max(applier->table_size, siac_max(lines, SIAC_LINES_AT_ONCE));
  for (int map = 0; map < maps->count; ++map) {
    const siac_operator* op = maps->along[map][0];
    applier->table_size = siac_max(applier->table_size, op->most_columns);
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

static void list_lines(x_job* x) {
  siac_applier* applier = x->applier;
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

static siac_along along_job(x_job* x, const siac_sweep* sweep) {
  if (x->listed == 0) {
    list_lines(x);
  }
  return (siac_along){.column_offsets = x->applier->offsets,
                      .line_count = x->listed,
                      .inputs = x->applier->inputs,
                      .outputs = x->applier->outputs,
                      .output_offset = output_lane(x, sweep)};
}

/* With too few lines to keep the processor busy, lists each again for further parts of the sweep,
 * which may overlap. */
static void split_sweep(const x_job* x, siac_along* job) {
  const int64_t groups = job->repeats;
  const int64_t parts = siac_min(SIAC_LINES_AT_ONCE / x->listed, groups);
  job->repeats = siac_divide_up(groups, parts);
  for (int64_t part = 1; part < parts; ++part) {
    const int64_t first = siac_min(part * job->repeats, groups - job->repeats);
    for (int64_t line = 0; line < x->listed; ++line, ++job->line_count) {
      x->applier->inputs[job->line_count] = job->inputs[line] + first * job->input_step;
      x->applier->outputs[job->line_count] = job->outputs[line] + first * job->output_step;
    }
  }
}

/* For groups of several nodes. */
static void apply_to_groups(x_job* x, const siac_sweep* sweep) {
  const siac_operator* op = x->op;
  siac_along job = along_job(x, sweep);
  for (int node = 0; node < sweep->nodes; ++node) {
    for (int dof = 0; dof < op->input_dofs; ++dof) {
      x->applier->offsets[job.column_count++] = node + dof * x->inputs->dof_strides[0];
    }
  }
  job.weights = sweep->weights;
  job.column_stride = job.output_count = op->group_rows;
  job.input_offset = sweep->first_node - x->inputs->first_node;
  job.repeats = sweep->count;
  job.input_step = op->shift;
  job.output_step = op->period * op->group_rows;
  if (sweep->count > 1 && x->listed > 0 && x->listed < SIAC_LINES_AT_ONCE) {
    split_sweep(x, &job);
  }
  x->applier->loops->along(&job, x->applier->nan_safe);
}

/* Maps a sweep's group and the rest of its panel, up to `end_group`. Columns outside their window
 * have no weight for them, and read its end instead. */
static void apply_panel(x_job* x, const siac_sweep* sweep, int64_t end_group) {
  const siac_panel* panel = sweep->section->panel;
  siac_along job = along_job(x, sweep);
  const siac_range groups = {sweep->first_group, end_group};
  const siac_range window = siac_range_length(groups) < siac_range_length(panel->groups)
                                ? siac_operator_window(x->op, groups)
                                : panel->window;
  job.input_offset = -x->inputs->first_node;
  for (job.column_count = 0; job.column_count < panel->column_count; ++job.column_count) {
    const siac_column column = panel->columns[job.column_count];
    x->applier->offsets[job.column_count] =
        siac_clamp(panel->window.first + column.node, window.first, window.end - 1) +
        column.dof * x->inputs->dof_strides[0];
  }
  job.weights = panel->weights + (sweep->first_group - panel->groups.first);
  job.column_stride = (int64_t)x->op->group_rows * SIAC_WIDEST_VECTOR;
  job.output_count = (int)(end_group - sweep->first_group);
  job.repeats = x->op->group_rows;
  job.weight_step = SIAC_WIDEST_VECTOR;
  job.output_step = x->outputs->dof_strides[0];
  x->applier->loops->along(&job, x->applier->nan_safe);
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
    if (s.section->panel) {
      const int64_t end = siac_min(s.section->panel->groups.end, groups.end);
      apply_panel(&x, &s, end);
      s.section += end - 1 - s.first_group;
      s.first_group = end - 1;
    } else if (fills_lanes(&s)) {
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

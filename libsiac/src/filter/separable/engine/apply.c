#include "filter/separable/engine/apply.h"

void siac_applier_request(siac_applier* applier, const siac_maps* maps, int64_t lines) {
  const int64_t columns = siac_maps_widest(maps, 0) * maps->along[0][0]->input_slots;
  applier->table_size =
      siac_max(applier->table_size, siac_max(columns, siac_max(lines, SIAC_LINES_AT_ONCE)));
}

void siac_applier_lay_out(siac_applier* applier, siac_scratch* scratch) {
  applier->offsets = siac_arena_take(&scratch->tables, applier->table_size, sizeof(int64_t));
  applier->inputs = siac_arena_take(&scratch->tables, applier->table_size, sizeof(double*));
  applier->outputs = siac_arena_take(&scratch->tables, applier->table_size, sizeof(double*));
  applier->room = siac_arena_take_doubles(&scratch->numbers, 1, applier->room_size);
}

/* One call's worth of mapping along x. */
typedef struct x_job {
  siac_applier* applier;
  const siac_operator* op;
  const siac_rows* inputs;
  const siac_rows* outputs;
  const siac_line_counts* lines;
  int64_t listed; /* the lines in the applier's tables; 0 until they are needed */
} x_job;

static int64_t output_lane(const x_job* x, const siac_series* series) {
  return siac_operator_sites(series->op, siac_range_of(series->first_group)).first -
         x->outputs->first_site;
}

static void fill_tables(x_job* x) {
  siac_applier* applier = x->applier;
  int64_t* offset = applier->offsets;
  for (int site = 0; site < x->op->widest; ++site) {
    for (int slot = 0; slot < x->op->input_slots; ++slot) {
      *offset++ = site + slot * x->inputs->slot_strides[0];
    }
  }
  int64_t count = 0;
  for (int z = 0; z < x->lines->slots[2]; ++z) {
    for (int c = 0; c < x->lines->components; ++c) {
      for (int y = 0; y < x->lines->slots[1]; ++y, ++count) {
        applier->inputs[count] = siac_rows_line(x->inputs, c, 0, y, z);
        applier->outputs[count] = siac_rows_line(x->outputs, c, 0, y, z);
      }
    }
  }
  x->listed = count;
}

/* With too few lines to keep the processor busy, lists each again for further parts of the series,
 * which may overlap. */
static void split_series(const x_job* x, siac_along* job) {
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

static void apply_to_groups(x_job* x, const siac_series* series) {
  if (x->listed == 0) {
    fill_tables(x);
  }
  siac_applier* applier = x->applier;
  siac_along job = {.series = series,
                    .group_count = series->count,
                    .line_count = x->listed,
                    .inputs = applier->inputs,
                    .input_offset = series->first_site - x->inputs->first_site,
                    .column_offsets = applier->offsets,
                    .outputs = applier->outputs,
                    .output_offset = output_lane(x, series),
                    .row_stride =
                        siac_operator_sites_in_group(x->op) == 1 ? x->outputs->slot_strides[0] : 1};
  if (series->count > 1 && x->listed > 0 && x->listed < SIAC_LINES_AT_ONCE) {
    split_series(x, &job);
  }
  applier->loops->along(&job, applier->careful);
}

static void apply_to_lanes(const x_job* x, const siac_series* series, int64_t width) {
  siac_applier* applier = x->applier;
  const int sites_in_group = siac_operator_sites_in_group(series->op);
  const int64_t lane = output_lane(x, series);
  siac_sitewise job = {.series = series,
                       .lanes = siac_min(siac_round_up(series->count, applier->loops->lanes),
                                         (width - lane) / sites_in_group),
                       .slot_stride = x->inputs->slot_strides[0],
                       .row_stride = sites_in_group == 1 ? x->outputs->slot_strides[0] : 1,
                       .repeats = x->lines->slots[1],
                       .input_step = x->inputs->slot_strides[1],
                       .output_step = x->outputs->slot_strides[1],
                       .room = applier->room,
                       .upcoming = &applier->upcoming};
  for (int z = 0; z < x->lines->slots[2]; ++z) {
    for (int c = 0; c < x->lines->components; ++c) {
      job.input =
          siac_rows_line(x->inputs, c, 0, 0, z) + (series->first_site - x->inputs->first_site);
      job.output = siac_rows_line(x->outputs, c, 0, 0, z) + lane;
      applier->loops->sitewise(&job, applier->careful);
    }
  }
}

/* The two loops round differently, so the choice rests on the operator and never on the tile. */
static int fills_lanes(const siac_series* series) {
  const int sites = siac_operator_sites_in_group(series->op);
  return (sites == 1 || sites == SIAC_USUAL_SAMPLES) && siac_range_length(series->run->groups) > 1;
}

void siac_apply_along_x(siac_applier* applier, const siac_operator* op, siac_range groups,
                        const siac_rows* inputs, const siac_rows* outputs,
                        const siac_line_counts* lines) {
  x_job x = {applier, op, inputs, outputs, lines, 0};
  /* In order, since each may overwrite the start of the next. */
  for (siac_series s = siac_series_first(op, groups); s.count > 0;
       s = siac_series_next(&s, groups)) {
    if (fills_lanes(&s)) {
      apply_to_lanes(&x, &s, siac_line_width(applier, op, groups));
    } else {
      apply_to_groups(&x, &s);
    }
  }
}

void siac_apply_across(const siac_applier* applier, const siac_operator* op, siac_range groups,
                       int64_t first_site, siac_across job) {
  double* output = job.output;
  for (siac_series s = siac_series_first(op, groups); s.count > 0;
       s = siac_series_next(&s, groups)) {
    const int64_t most =
        s.count <= SIAC_MOST_GROUPS_ACROSS
            ? s.count
            : siac_divide_up(s.count, siac_divide_up(s.count, SIAC_MOST_GROUPS_ACROSS));
    job.series = &s;
    for (int64_t done = 0; done < s.count; done += most) {
      job.group_count = siac_min(most, s.count - done);
      job.sites = applier->inputs + (s.first_site + done * op->shift - first_site);
      job.output = output + (s.first_group + done * op->period - groups.first) * op->group_rows *
                                job.row_stride;
      applier->loops->across(&job, applier->careful);
    }
  }
}

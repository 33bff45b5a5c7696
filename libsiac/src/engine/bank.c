#include "engine/bank.h"

/* Lines to map along x together, so that their sums overlap in the processor. */
enum { PREFERRED_LINES = 8 };
/* A ring this deep outgrows a core's caches. */
enum { FAR_WINDOW = 4 };

int siac_maps_batch(const siac_maps* maps) {
  enum { WIDE_WINDOW = 7, BATCH = 4 };
  for (int s = 0; s < maps->count; ++s) {
    if (maps->along[s][2]->widest >= WIDE_WINDOW) {
      return BATCH;
    }
  }
  return 1;
}

/* The groups along z that are mapped together with this one. */
static siac_range batch_of(const siac_bank* bank, int64_t group) {
  const int64_t first = group - (group - bank->z_groups.first) % bank->batch;
  return (siac_range){first, siac_min(first + bank->batch, bank->z_groups.end)};
}

static siac_range z_window(const siac_bank* bank, int64_t group) {
  siac_range window = {0, 0};
  for (int s = 0; s < bank->stage_count; ++s) {
    window = siac_range_union(
        window, siac_operator_window(bank->stages[s].along[2], batch_of(bank, group)));
  }
  return window;
}

/* Near a wall, a window may begin before, or end after, that of a later group. */
static int64_t ring_depth(const siac_bank* bank) {
  int64_t depth = 1;
  int64_t end = bank->inputs[2].first;
  for (int64_t group = bank->z_groups.first; group < bank->z_groups.end; ++group) {
    const siac_range window = z_window(bank, group);
    end = siac_max(end, window.end);
    depth = siac_max(depth, end - window.first);
  }
  return depth;
}

static int64_t line_size(const siac_bank* bank, const siac_stage* stage) {
  return stage->width * bank->components;
}

static int64_t input_plane_size(const siac_bank* bank, const siac_stage* stage) {
  return siac_product(siac_range_length(stage->input_rows) * stage->along[1]->input_slots,
                      line_size(bank, stage));
}

/* Planes a whole number of pages apart would compete for the same few lines of the cache, so each
 * starts a little further into a page than the last. */
static int64_t staggered(int64_t size) {
  enum { PAGE = 512, STEP = 40 };
  return size < PAGE ? size : size + siac_wrap(STEP - size, PAGE);
}

static int64_t strip_lanes(const siac_bank* bank, const siac_stage* stage) {
  return bank->batch > 1 ? stage->plane_size
                         : stage->along[1]->output_slots * line_size(bank, stage);
}

static void take_stage_buffers(const siac_bank* bank, siac_stage* stage, siac_arena* arena) {
  const siac_operator* y = stage->along[1];
  const siac_operator* z = stage->along[2];
  stage->plane_size =
      siac_product(siac_range_length(stage->groups[1]) * y->group_rows, line_size(bank, stage));
  stage->ring = siac_arena_take(
      arena, siac_product(staggered(stage->plane_size), bank->ring_depth * z->input_slots),
      sizeof(double));
  stage->mapped_along_x =
      y->missing
          ? stage->ring
          : siac_arena_take(arena, siac_product(input_plane_size(bank, stage), z->input_slots),
                            sizeof(double));
  stage->strip = siac_arena_take(
      arena, siac_product(staggered(strip_lanes(bank, stage)), z->group_rows * bank->batch),
      sizeof(double));
}

void siac_bank_lay_out(siac_bank* bank, const siac_maps* maps, int components,
                       const siac_range outputs[3], const siac_loops* loops, siac_arena* arena) {
  *bank = (siac_bank){.loops = loops,
                      .components = components,
                      .stage_count = maps->count,
                      .batch = siac_maps_batch(maps)};
  bank->z_groups = siac_operator_groups(maps->along[0][2], outputs[2]);
  int64_t columns = 0;
  for (int s = 0; s < maps->count; ++s) {
    siac_stage* stage = &bank->stages[s];
    stage->along = maps->along[s];
    for (int axis = 0; axis < 3; ++axis) {
      const siac_operator* op = stage->along[axis];
      const siac_range groups = siac_operator_groups(op, outputs[axis]);
      const siac_range window = siac_operator_window(op, groups);
      bank->inputs[axis] = siac_range_union(bank->inputs[axis], window);
      columns = siac_max(columns, op->widest * op->input_slots);
      if (axis < 2) {
        stage->groups[axis] = groups;
        stage->input_rows = window;
      }
    }
    stage->width = siac_range_length(stage->groups[0]) * SIAC_X_GROUP_ROWS;
  }
  bank->next_layer = bank->inputs[2].first;
  bank->ring_depth = ring_depth(bank);
  for (int s = 0; s < maps->count; ++s) {
    take_stage_buffers(bank, &bank->stages[s], arena);
  }
  const int64_t lines_in_row =
      (int64_t)components * maps->along[0][1]->input_slots * maps->along[0][2]->input_slots;
  bank->rows_at_once = (int)siac_clamp(siac_divide_up(PREFERRED_LINES, lines_in_row), 1,
                                       siac_range_length(bank->inputs[1]));
  const int64_t lines = lines_in_row * bank->rows_at_once;
  bank->column_offsets = siac_arena_take(arena, columns, sizeof(int64_t));
  const int64_t lines_across =
      siac_max(siac_range_length(bank->inputs[1]) * maps->along[0][1]->input_slots,
               bank->ring_depth * maps->along[0][2]->input_slots);
  bank->input_lines = siac_arena_take(arena, siac_max(lines, lines_across), sizeof(double*));
  bank->output_lines = siac_arena_take(arena, lines, sizeof(double*));
}

int siac_bank_needs_layer(const siac_bank* bank, int64_t z_group) {
  return bank->next_layer < z_window(bank, z_group).end;
}

static void map_along_x(siac_bank* bank, const siac_stage* stage, const siac_rows* rows,
                        siac_range y) {
  const siac_operator* op = stage->along[0];
  const int y_slots = stage->along[1]->input_slots;
  const int64_t plane_size = input_plane_size(bank, stage);
  const siac_range used = siac_range_intersection(y, stage->input_rows);
  int64_t lines = 0;
  for (int64_t row = used.first; row < used.end; ++row) {
    for (int z_slot = 0; z_slot < stage->along[2]->input_slots; ++z_slot) {
      for (int y_slot = 0; y_slot < y_slots; ++y_slot) {
        double* output =
            stage->mapped_along_x + z_slot * plane_size +
            ((row - stage->input_rows.first) * y_slots + y_slot) * line_size(bank, stage);
        for (int component = 0; component < bank->components; ++component, ++lines) {
          bank->input_lines[lines] =
              siac_rows_line(rows, component, y_slot, z_slot) + (row - y.first) * rows->row_stride;
          bank->output_lines[lines] = output + component * stage->width;
        }
      }
    }
  }
  for (int site = 0; site < op->widest; ++site) {
    for (int slot = 0; slot < op->input_slots; ++slot) {
      bank->column_offsets[site * op->input_slots + slot] = site * rows->site_stride + slot;
    }
  }
  const siac_along job = {.op = op,
                          .groups = stage->groups[0],
                          .first_site = rows->first_site,
                          .site_stride = rows->site_stride,
                          .column_offsets = bank->column_offsets,
                          .line_count = lines,
                          .inputs = bank->input_lines,
                          .outputs = bank->output_lines,
                          .upcoming = rows->upcoming,
                          .upcoming_bytes = stage == bank->stages ? rows->upcoming_bytes : 0};
  bank->loops->along(&job, bank->careful);
}

void siac_bank_put_rows(siac_bank* bank, const siac_rows* rows, siac_range y) {
  for (int s = 0; s < bank->stage_count; ++s) {
    map_along_x(bank, &bank->stages[s], rows, y);
  }
}

static double* ring_layer(const siac_bank* bank, const siac_stage* stage, int64_t layer) {
  const int64_t place = (layer - bank->inputs[2].first) % bank->ring_depth;
  return stage->ring + place * stage->along[2]->input_slots * staggered(stage->plane_size);
}

static void map_along_y(siac_bank* bank, const siac_stage* stage) {
  const int64_t line = line_size(bank, stage);
  siac_across job = {.op = stage->along[1],
                     .groups = stage->groups[1],
                     .window = stage->input_rows,
                     .inputs = bank->input_lines,
                     .lanes = line,
                     .row_stride = line};
  for (int z_slot = 0; z_slot < stage->along[2]->input_slots; ++z_slot) {
    const double* plane = stage->mapped_along_x + z_slot * input_plane_size(bank, stage);
    for (int64_t i = 0; i < siac_range_length(job.window) * job.op->input_slots; ++i) {
      bank->input_lines[i] = plane + i * line;
    }
    job.output = ring_layer(bank, stage, bank->next_layer) + z_slot * staggered(stage->plane_size);
    bank->loops->across(&job, bank->careful);
  }
}

void siac_bank_end_layer(siac_bank* bank) {
  for (int s = 0; s < bank->stage_count; ++s) {
    if (!bank->stages[s].along[1]->missing) {
      map_along_y(bank, &bank->stages[s]);
    }
  }
  ++bank->next_layer;
}

static void map_along_z(siac_bank* bank, siac_stage* stage, siac_range groups, int64_t first_lane) {
  const siac_operator* op = stage->along[2];
  const siac_across job = {.op = op,
                           .groups = groups,
                           .window = siac_operator_window(op, groups),
                           .inputs = bank->input_lines,
                           .lanes = strip_lanes(bank, stage),
                           .output = stage->strip,
                           .row_stride = staggered(strip_lanes(bank, stage)),
                           .far = op->widest >= FAR_WINDOW};
  const double** line = bank->input_lines;
  for (int64_t site = job.window.first; site < job.window.end; ++site) {
    const double* layer = ring_layer(bank, stage, site) + first_lane;
    for (int slot = 0; slot < op->input_slots; ++slot) {
      *line++ = layer + slot * staggered(stage->plane_size);
    }
  }
  bank->loops->across(&job, bank->careful);
  stage->strip_groups = groups;
}

siac_rows siac_bank_strip(siac_bank* bank, int map, int64_t z_group, int64_t y, int64_t first_x) {
  siac_stage* stage = &bank->stages[map];
  const int64_t line = line_size(bank, stage);
  const int64_t y_lane = line * (siac_operator_row(stage->along[1], y) -
                                 stage->groups[1].first * stage->along[1]->group_rows);
  const int64_t x_lane =
      siac_operator_row(stage->along[0], first_x) - stage->groups[0].first * SIAC_X_GROUP_ROWS;
  const int64_t row_stride = staggered(strip_lanes(bank, stage));
  double* data = stage->strip;
  if (stage->along[2]->missing) {
    data = stage->ring + y_lane;
  } else if (bank->batch == 1) {
    map_along_z(bank, stage, batch_of(bank, z_group), y_lane);
  } else {
    if (z_group >= stage->strip_groups.end) {
      map_along_z(bank, stage, batch_of(bank, z_group), 0);
    }
    data +=
        (z_group - stage->strip_groups.first) * stage->along[2]->group_rows * row_stride + y_lane;
  }
  return (siac_rows){.data = data + x_lane,
                     .first_site = first_x,
                     .site_stride = stage->along[0]->output_slots,
                     .component_stride = stage->width,
                     .y_slot_stride = line,
                     .z_slot_stride = row_stride};
}

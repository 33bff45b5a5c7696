#include "filter/separable/engine/bank.h"

/* The values in all components and slots along x of one line of sites, in whole cache lines. */
static int64_t line_size(const siac_bank* bank, const siac_stage* stage) {
  const int64_t size =
      siac_product(stage->width, (int64_t)stage->along[0]->output_slots * bank->source->components);
  return size < 0 ? size : siac_round_up(size, SIAC_WIDEST_VECTOR);
}

/* An odd number of cache lines, so that the lines of a sweep spread over the cache. */
static int64_t line_stride(const siac_bank* bank, const siac_stage* stage) {
  return line_size(bank, stage) | SIAC_WIDEST_VECTOR;
}

static void lay_out_stage(siac_bank* bank, int map, siac_arena* arena) {
  siac_stage* stage = &bank->stages[map];
  stage->along = bank->maps.along[map];
  for (int axis = 0; axis < 3; ++axis) {
    stage->inputs[axis] = siac_operator_window(stage->along[axis], bank->groups[axis]);
  }
  const siac_operator* y = stage->along[1];
  const siac_operator* z = stage->along[2];
  stage->width = siac_line_width(bank->applier, stage->along[0], bank->groups[0]);
  const int64_t line = line_stride(bank, stage);
  stage->mapped_stride =
      siac_staggered(siac_product(siac_range_length(stage->inputs[1]) * y->input_slots, line));
  stage->mapped_along_x =
      siac_arena_take_doubles(arena, y->missing ? 0 : z->input_slots, stage->mapped_stride);
  stage->ring_depth = siac_maps_depth(&bank->maps, map, 2, bank->groups[2], SIAC_BATCH);
  stage->ring_stride =
      siac_staggered(siac_product(siac_range_length(bank->groups[1]) * y->group_rows, line));
  stage->ring =
      siac_arena_take_doubles(arena, stage->ring_depth * z->input_slots, stage->ring_stride);
  stage->block_stride = siac_staggered(siac_product(y->group_rows, line));
  stage->block = siac_arena_take_doubles(arena, z->missing ? 0 : SIAC_BATCH * z->group_rows,
                                         stage->block_stride);
  siac_applier_request(bank->applier, &bank->maps,
                       siac_max(siac_range_length(stage->inputs[1]), stage->ring_depth));
}

static void lay_out_row(siac_bank* bank, siac_arena* arena) {
  const siac_source* source = bank->source;
  const int64_t sites = siac_range_length(bank->inputs[0]);
  const int64_t lines = siac_source_site_size(source);
  /* A cache line to spare, and an odd number of them again. The loops may read past the last. */
  const int64_t stride = ((siac_divide_up(sites, SIAC_WIDEST_VECTOR) + 1) | 1) * SIAC_WIDEST_VECTOR;
  bank->row = (siac_rows){.data = siac_arena_take_doubles(arena, lines + 1, stride),
                          .first_site = bank->inputs[0].first,
                          .component_stride = stride * (lines / source->components),
                          .slot_strides = {stride, stride * source->slots[0],
                                           stride * source->slots[0] * source->slots[1]}};
  bank->room = siac_arena_take_doubles(arena, siac_source_is_plain(source) ? 0 : sites, lines);
  siac_applier_request(bank->applier, &bank->maps, lines);
  bank->applier->room_size = (source->slots[0] + 1) * stride;
}

void siac_bank_lay_out(siac_bank* bank, const siac_range outputs[3], siac_arena* arena) {
  for (int axis = 0; axis < 3; ++axis) {
    bank->groups[axis] = siac_operator_groups(bank->maps.along[0][axis], outputs[axis]);
    bank->inputs[axis] = siac_maps_window(&bank->maps, axis, bank->groups[axis]);
  }
  bank->next_layer = bank->inputs[2].first;
  lay_out_row(bank, arena);
  for (int map = 0; map < bank->maps.count; ++map) {
    lay_out_stage(bank, map, arena);
  }
}

static double* ring_layer(const siac_stage* stage, int64_t layer) {
  const int64_t place = (layer - stage->inputs[2].first) % stage->ring_depth;
  return stage->ring + place * stage->along[2]->input_slots * stage->ring_stride;
}

static siac_rows stage_rows(const siac_bank* bank, const siac_stage* stage, double* data,
                            int64_t z_slot_stride) {
  return (siac_rows){.data = data,
                     .first_site = siac_operator_sites(stage->along[0], bank->groups[0]).first,
                     .component_stride = stage->width * stage->along[0]->output_slots,
                     .slot_strides = {stage->width, line_stride(bank, stage), z_slot_stride}};
}

static void map_along_x(siac_bank* bank, const siac_stage* stage, int64_t y) {
  const siac_source* source = bank->source;
  const siac_line_counts lines = {source->components,
                                  {source->slots[0], source->slots[1], source->slots[2]}};
  const int64_t start = (y - stage->inputs[1].first) * source->slots[1] * line_stride(bank, stage);
  const siac_rows outputs =
      stage->along[1]->missing
          ? stage_rows(bank, stage, ring_layer(stage, bank->next_layer), stage->ring_stride)
          : stage_rows(bank, stage, stage->mapped_along_x + start, stage->mapped_stride);
  siac_apply_along_x(bank->applier, stage->along[0], bank->groups[0], &bank->row, &outputs, &lines);
}

static void map_along_y(siac_bank* bank, const siac_stage* stage) {
  const siac_operator* op = stage->along[1];
  const int64_t line = line_stride(bank, stage);
  for (int64_t y = 0; y < siac_range_length(stage->inputs[1]); ++y) {
    bank->applier->inputs[y] = stage->mapped_along_x + y * op->input_slots * line;
  }
  const siac_across job = {.slot_stride = line,
                           .lanes = line_size(bank, stage),
                           .output = ring_layer(stage, bank->next_layer),
                           .row_stride = line,
                           .repeats = stage->along[2]->input_slots,
                           .input_step = stage->mapped_stride,
                           .output_step = stage->ring_stride,
                           .far = 1};
  siac_apply_across(bank->applier, op, bank->groups[1], stage->inputs[1].first, job);
}

static int stage_reads_row(const siac_bank* bank, const siac_stage* stage, int64_t y) {
  return siac_range_holds(stage->inputs[1], y) &&
         siac_range_holds(stage->inputs[2], bank->next_layer);
}

/* The row that will be read after this one; along a single line, that of the next tile. */
static int64_t next_row_span(const siac_bank* bank, int64_t y, const void** start) {
  siac_range x = bank->inputs[0];
  const siac_range rows = bank->inputs[1];
  if (bank->maps.along[0][2]->missing) {
    x = siac_range_intersection((siac_range){x.end, x.end + siac_range_length(x)},
                                bank->source->sites[0]);
    return siac_source_span(bank->source, x, y, bank->next_layer, start);
  }
  return y + 1 < rows.end
             ? siac_source_span(bank->source, x, y + 1, bank->next_layer, start)
             : siac_source_span(bank->source, x, rows.first, bank->next_layer + 1, start);
}

/* Spreads the fetching of the next row over the cache lines computed from this one. */
static siac_fetch pace_next_row(const siac_bank* bank, int64_t y) {
  int64_t values = 0;
  for (int map = 0; map < bank->maps.count; ++map) {
    const siac_stage* stage = &bank->stages[map];
    const int sweeps = stage->along[0]->tap_count > 0 ? 2 : 1;
    values += stage_reads_row(bank, stage, y) ? sweeps * line_size(bank, stage) : 0;
  }
  const int64_t lines =
      values / SIAC_WIDEST_VECTOR * bank->source->slots[1] * bank->source->slots[2];
  const void* start = NULL;
  const int64_t step = siac_divide_up(next_row_span(bank, y, &start), siac_max(lines, 1));
  return (siac_fetch){(uintptr_t)start, siac_min(step, SIAC_CACHE_LINE)};
}

static void read_row(siac_bank* bank, int64_t y) {
  siac_applier* applier = bank->applier;
  applier->careful |=
      siac_source_read_row(bank->source, applier->loops, bank->inputs[0], y, bank->next_layer,
                           bank->room, bank->row.data, bank->row.slot_strides[0]);
  applier->upcoming = pace_next_row(bank, y);
  for (int map = 0; map < bank->maps.count; ++map) {
    if (stage_reads_row(bank, &bank->stages[map], y)) {
      map_along_x(bank, &bank->stages[map], y);
    }
  }
  applier->upcoming = (siac_fetch){(uintptr_t)bank->row.data, 0};
}

void siac_bank_read_for(siac_bank* bank, siac_range batch) {
  for (const int64_t end = siac_maps_window(&bank->maps, 2, batch).end; bank->next_layer < end;
       ++bank->next_layer) {
    for (int64_t y = bank->inputs[1].first; y < bank->inputs[1].end; ++y) {
      read_row(bank, y);
    }
    for (int map = 0; map < bank->maps.count; ++map) {
      const siac_stage* stage = &bank->stages[map];
      if (!stage->along[1]->missing && siac_range_holds(stage->inputs[2], bank->next_layer)) {
        map_along_y(bank, stage);
      }
    }
  }
}

siac_rows siac_bank_block(siac_bank* bank, int map, int64_t y_group, siac_range batch) {
  const siac_stage* stage = &bank->stages[map];
  const siac_operator* op = stage->along[2];
  if (op->missing) {
    return stage_rows(bank, stage, stage->ring, stage->ring_stride);
  }
  const siac_range window = siac_operator_window(op, batch);
  for (int64_t layer = window.first; layer < window.end; ++layer) {
    bank->applier->inputs[layer - window.first] = ring_layer(stage, layer);
  }
  const int y_rows = stage->along[1]->group_rows;
  const int64_t line = line_stride(bank, stage);
  const siac_across job = {.input_offset = (y_group - bank->groups[1].first) * y_rows * line,
                           .slot_stride = stage->ring_stride,
                           .lanes = line_size(bank, stage),
                           .output = stage->block,
                           .row_stride = stage->block_stride,
                           .repeats = y_rows,
                           .input_step = line,
                           .output_step = line,
                           .far = 1};
  siac_apply_across(bank->applier, op, batch, window.first, job);
  return stage_rows(bank, stage, stage->block, stage->block_stride);
}

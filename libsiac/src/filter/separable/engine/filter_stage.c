#include "filter/separable/engine/filter_stage.h"

/* The values in all components and dofs along x of one line of nodes, in whole cache lines. */
static int64_t line_size(const siac_filter_stage* stage, const siac_map_buffers* buffers) {
  const int64_t size = siac_product(buffers->width, (int64_t)buffers->along[0]->output_dofs *
                                                        stage->input->components);
  return size < 0 ? size : siac_round_up(size, SIAC_WIDEST_VECTOR);
}

/* An odd number of cache lines, so that neighbouring lines spread over the cache. */
static int64_t line_stride(const siac_filter_stage* stage, const siac_map_buffers* buffers) {
  return line_size(stage, buffers) | SIAC_WIDEST_VECTOR;
}

static void lay_out_buffers(siac_filter_stage* stage, int map, siac_arena* arena) {
  siac_map_buffers* buffers = &stage->buffers[map];
  buffers->along = stage->maps.along[map];
  for (int axis = 0; axis < 3; ++axis) {
    buffers->inputs[axis] = siac_operator_window(buffers->along[axis], stage->groups[axis]);
  }
  const siac_operator* y = buffers->along[1];
  const siac_operator* z = buffers->along[2];
  buffers->width = siac_line_width(stage->applier, buffers->along[0], stage->groups[0]);
  const int64_t line = line_stride(stage, buffers);
  buffers->mapped_stride =
      siac_staggered(siac_product(siac_range_length(buffers->inputs[1]) * y->input_dofs, line));
  buffers->mapped_along_x =
      siac_arena_take_doubles(arena, y->missing ? 0 : z->input_dofs, buffers->mapped_stride);
  buffers->ring_depth = siac_maps_depth(&stage->maps, map, 2, stage->groups[2], SIAC_BATCH);
  buffers->ring_stride =
      siac_staggered(siac_product(siac_range_length(stage->groups[1]) * y->group_rows, line));
  buffers->ring =
      siac_arena_take_doubles(arena, buffers->ring_depth * z->input_dofs, buffers->ring_stride);
  buffers->block_stride = siac_staggered(siac_product(y->group_rows, line));
  buffers->block = siac_arena_take_doubles(arena, z->missing ? 0 : SIAC_BATCH * z->group_rows,
                                           buffers->block_stride);
  siac_applier_request(stage->applier, &stage->maps,
                       siac_max(siac_range_length(buffers->inputs[1]), buffers->ring_depth));
}

static void lay_out_row(siac_filter_stage* stage, siac_arena* arena) {
  const siac_input_array* input = stage->input;
  const int64_t nodes = siac_range_length(stage->inputs[0]);
  const int64_t lines = siac_input_node_size(input);
  /* A cache line to spare, and an odd number of them again. The loops may read past the last. */
  const int64_t stride = ((siac_divide_up(nodes, SIAC_WIDEST_VECTOR) + 1) | 1) * SIAC_WIDEST_VECTOR;
  stage->row = (siac_lines){
      .data = siac_arena_take_doubles(arena, lines + 1, stride),
      .first_node = stage->inputs[0].first,
      .component_stride = stride * (lines / input->components),
      .dof_strides = {stride, stride * input->dofs[0], stride * input->dofs[0] * input->dofs[1]}};
  stage->scratch = siac_arena_take_doubles(arena, siac_input_is_plain(input) ? 0 : nodes, lines);
  siac_applier_request(stage->applier, &stage->maps, lines);
  stage->applier->scratch_size =
      siac_max(stage->applier->scratch_size, (input->dofs[0] + 1) * stride);
}

void siac_filter_stage_lay_out(siac_filter_stage* stage, const siac_range outputs[3],
                               siac_arena* arena) {
  for (int axis = 0; axis < 3; ++axis) {
    stage->groups[axis] = siac_operator_groups(stage->maps.along[0][axis], outputs[axis]);
    stage->inputs[axis] = siac_maps_window(&stage->maps, axis, stage->groups[axis]);
  }
  stage->next_layer = stage->inputs[2].first;
  lay_out_row(stage, arena);
  for (int map = 0; map < stage->maps.count; ++map) {
    lay_out_buffers(stage, map, arena);
  }
}

static double* ring_layer(const siac_map_buffers* buffers, int64_t layer) {
  const int64_t place = (layer - buffers->inputs[2].first) % buffers->ring_depth;
  return buffers->ring + place * buffers->along[2]->input_dofs * buffers->ring_stride;
}

static siac_lines buffer_lines(const siac_filter_stage* stage, const siac_map_buffers* buffers,
                               double* data, int64_t z_dof_stride) {
  return (siac_lines){.data = data,
                      .first_node = siac_operator_nodes(buffers->along[0], stage->groups[0]).first,
                      .component_stride = buffers->width * buffers->along[0]->output_dofs,
                      .dof_strides = {buffers->width, line_stride(stage, buffers), z_dof_stride}};
}

static void map_along_x(siac_filter_stage* stage, const siac_map_buffers* buffers, int64_t y) {
  const siac_operator* const* along = buffers->along;
  const siac_line_counts lines = {
      stage->input->components, {along[0]->input_dofs, along[1]->input_dofs, along[2]->input_dofs}};
  const int64_t start =
      (y - buffers->inputs[1].first) * lines.dofs[1] * line_stride(stage, buffers);
  const siac_lines outputs =
      buffers->along[1]->missing
          ? buffer_lines(stage, buffers, ring_layer(buffers, stage->next_layer),
                         buffers->ring_stride)
          : buffer_lines(stage, buffers, buffers->mapped_along_x + start, buffers->mapped_stride);
  siac_apply_along_x(stage->applier, buffers->along[0], stage->groups[0], &stage->row, &outputs,
                     &lines);
}

static void map_along_y(siac_filter_stage* stage, const siac_map_buffers* buffers) {
  const siac_operator* op = buffers->along[1];
  const int64_t line = line_stride(stage, buffers);
  for (int64_t y = 0; y < siac_range_length(buffers->inputs[1]); ++y) {
    stage->applier->inputs[y] = buffers->mapped_along_x + y * op->input_dofs * line;
  }
  const siac_across job = {.dof_stride = line,
                           .lanes = line_size(stage, buffers),
                           .output = ring_layer(buffers, stage->next_layer),
                           .row_stride = line,
                           .repeats = buffers->along[2]->input_dofs,
                           .input_step = buffers->mapped_stride,
                           .output_step = buffers->ring_stride,
                           .far = 1};
  siac_apply_across(stage->applier, op, stage->groups[1], buffers->inputs[1].first, job);
}

static int map_reads_row(const siac_filter_stage* stage, const siac_map_buffers* buffers,
                         int64_t y) {
  return siac_range_holds(buffers->inputs[1], y) &&
         siac_range_holds(buffers->inputs[2], stage->next_layer);
}

/* The row that will be read after this one; along a single line, that of the next tile. */
static int64_t next_row_span(const siac_filter_stage* stage, int64_t y, const void** start) {
  siac_range x = stage->inputs[0];
  const siac_range rows = stage->inputs[1];
  if (stage->maps.along[0][2]->missing) {
    x = siac_range_intersection((siac_range){x.end, x.end + siac_range_length(x)},
                                stage->input->nodes[0]);
    return siac_input_span(stage->input, x, y, stage->next_layer, start);
  }
  return y + 1 < rows.end
             ? siac_input_span(stage->input, x, y + 1, stage->next_layer, start)
             : siac_input_span(stage->input, x, rows.first, stage->next_layer + 1, start);
}

/* Spreads the fetching of the next row over the cache lines computed from this one. */
static siac_fetch pace_next_row(const siac_filter_stage* stage, int64_t y) {
  int64_t values = 0;
  for (int map = 0; map < stage->maps.count; ++map) {
    const siac_map_buffers* buffers = &stage->buffers[map];
    const siac_operator* const* along = buffers->along;
    const int sweeps =
        (along[0]->tap_count > 0 ? 2 : 1) * along[1]->input_dofs * along[2]->input_dofs;
    values += map_reads_row(stage, buffers, y) ? sweeps * line_size(stage, buffers) : 0;
  }
  const int64_t lines = values / SIAC_WIDEST_VECTOR;
  const void* start = NULL;
  const int64_t step = siac_divide_up(next_row_span(stage, y, &start), siac_max(lines, 1));
  return (siac_fetch){(uintptr_t)start, siac_min(step, SIAC_CACHE_LINE)};
}

static void read_row(siac_filter_stage* stage, int64_t y) {
  siac_applier* applier = stage->applier;
  applier->nan_safe |=
      siac_input_read_row(stage->input, applier->loops, stage->inputs[0], y, stage->next_layer,
                          stage->scratch, stage->row.data, stage->row.dof_strides[0]);
  applier->upcoming = pace_next_row(stage, y);
  for (int map = 0; map < stage->maps.count; ++map) {
    if (map_reads_row(stage, &stage->buffers[map], y)) {
      map_along_x(stage, &stage->buffers[map], y);
    }
  }
  applier->upcoming = (siac_fetch){(uintptr_t)stage->row.data, 0};
}

/* The lanes past a row's end change basis again with every row, and could dwindle to subnormal
 * numbers, which are slow. Zeros stay zeros. */
static void clear_row_ends(const siac_filter_stage* stage) {
  double* end = stage->row.data + siac_range_length(stage->inputs[0]);
  for (int64_t line = 0; line < siac_input_node_size(stage->input); ++line) {
    memset(end + line * stage->row.dof_strides[0], 0, SIAC_WIDEST_VECTOR * sizeof *end);
  }
}

void siac_filter_stage_read_for(siac_filter_stage* stage, siac_range batch) {
  if (stage->input->nodal[0] && stage->next_layer == stage->inputs[2].first) {
    clear_row_ends(stage);
  }
  for (const int64_t end = siac_maps_window(&stage->maps, 2, batch).end; stage->next_layer < end;
       ++stage->next_layer) {
    for (int64_t y = stage->inputs[1].first; y < stage->inputs[1].end; ++y) {
      read_row(stage, y);
    }
    for (int map = 0; map < stage->maps.count; ++map) {
      const siac_map_buffers* buffers = &stage->buffers[map];
      if (!buffers->along[1]->missing && siac_range_holds(buffers->inputs[2], stage->next_layer)) {
        map_along_y(stage, buffers);
      }
    }
  }
}

siac_lines siac_filter_stage_block(siac_filter_stage* stage, int map, int64_t y_group,
                                   siac_range batch) {
  const siac_map_buffers* buffers = &stage->buffers[map];
  const siac_operator* op = buffers->along[2];
  if (op->missing) {
    return buffer_lines(stage, buffers, buffers->ring, buffers->ring_stride);
  }
  const siac_range window = siac_operator_window(op, batch);
  for (int64_t layer = window.first; layer < window.end; ++layer) {
    stage->applier->inputs[layer - window.first] = ring_layer(buffers, layer);
  }
  const int y_rows = buffers->along[1]->group_rows;
  const int64_t line = line_stride(stage, buffers);
  const siac_across job = {.input_offset = (y_group - stage->groups[1].first) * y_rows * line,
                           .dof_stride = buffers->ring_stride,
                           .lanes = line_size(stage, buffers),
                           .output = buffers->block,
                           .row_stride = buffers->block_stride,
                           .repeats = y_rows,
                           .input_step = line,
                           .output_step = line,
                           .far = 1};
  siac_apply_across(stage->applier, op, batch, window.first, job);
  return buffer_lines(stage, buffers, buffers->block, buffers->block_stride);
}

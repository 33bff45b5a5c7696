#include "filter/separable/engine/sampler.h"

static const siac_operator* any_operator(const siac_sampler* sampler, int axis) {
  return sampler->maps->along[0][axis];
}

static int64_t y_group_places(const siac_sampler* sampler) {
  return siac_range_length(sampler->groups[1]) + 1;
}

void siac_sampler_lay_out(siac_sampler* sampler, int batch, siac_arena* arena) {
  const siac_maps* maps = sampler->maps;
  for (int axis = 0; axis < 3; ++axis) {
    const siac_range groups =
        siac_operator_groups(any_operator(sampler, axis), sampler->tile[axis]);
    sampler->groups[axis] = groups;
    sampler->inputs[axis] = siac_maps_window(maps, axis, groups);
    sampler->depths[axis] = 1;
    for (int map = 0; axis > 0 && map < maps->count; ++map) {
      sampler->depths[axis] =
          siac_max(sampler->depths[axis], siac_maps_depth(maps, map, axis, groups, 1));
    }
  }
  const siac_operator* y = any_operator(sampler, 1);
  const siac_operator* z = any_operator(sampler, 2);
  sampler->width = siac_line_width(sampler->applier, any_operator(sampler, 0), sampler->groups[0]);
  sampler->line = siac_product(sampler->width, sampler->components);
  sampler->block_stride = siac_staggered(siac_product(sampler->line, y->group_rows));
  sampler->z_groups = (siac_range){sampler->groups[2].first, sampler->groups[2].first};
  const int64_t lines_in_row = (y->missing ? 1 : batch) * z->input_dofs * y->input_dofs;
  sampler->row_size = siac_staggered(siac_product(lines_in_row, sampler->line));
  const int64_t planes = sampler->depths[2] * y_group_places(sampler) * z->input_dofs;
  for (int map = 0; map < maps->count; ++map) {
    siac_sampler_buffers* buffers = &sampler->buffers[map];
    buffers->rows =
        siac_arena_take_doubles(arena, y->missing ? 0 : sampler->depths[1], sampler->row_size);
    buffers->layers = siac_arena_take_doubles(arena, planes, sampler->block_stride);
    buffers->block =
        siac_arena_take_doubles(arena, z->missing ? 0 : z->group_rows, sampler->block_stride);
  }
  siac_applier_request(sampler->applier, maps,
                       siac_max(lines_in_row * sampler->components,
                                siac_max(sampler->depths[1], sampler->depths[2])));
}

static int is_ready(const siac_sampler* sampler, int axis, int64_t group, int64_t end_node) {
  return group < sampler->groups[axis].end &&
         siac_maps_window(sampler->maps, axis, siac_range_of(group)).end <= end_node;
}

void siac_sampler_start_batch(siac_sampler* sampler, siac_range layers) {
  sampler->layers = layers;
  sampler->next_y_group = sampler->groups[1].first;
  sampler->z_groups.first = sampler->z_groups.end;
  while (is_ready(sampler, 2, sampler->z_groups.end, layers.end)) {
    ++sampler->z_groups.end;
  }
}

static double* row_place(const siac_sampler* sampler, int map, int64_t y) {
  return sampler->buffers[map].rows +
         (y - sampler->inputs[1].first) % sampler->depths[1] * sampler->row_size;
}

/* A layer that no later batch needs goes to the spare place, which stays in cache. */
static double* layer_place(const siac_sampler* sampler, int map, int64_t y_group, int64_t layer) {
  const int64_t depth = sampler->depths[2];
  const int passing = layer >= sampler->layers.first && layer + depth <= sampler->layers.end;
  const int64_t place = (layer - sampler->inputs[2].first) % depth * y_group_places(sampler) +
                        (passing ? sampler->groups[1].end : y_group) - sampler->groups[1].first;
  return sampler->buffers[map].layers +
         place * any_operator(sampler, 2)->input_dofs * sampler->block_stride;
}

static siac_lines lines_at(const siac_sampler* sampler, double* data, int64_t z_dof_stride) {
  return (siac_lines){.data = data,
                      .first_node =
                          siac_operator_nodes(any_operator(sampler, 0), sampler->groups[0]).first,
                      .component_stride = sampler->width,
                      .dof_strides = {0, sampler->line, z_dof_stride}};
}

static void map_along_x(const siac_sampler* sampler, int map, const siac_lines* jets, int layers,
                        const siac_lines* outputs) {
  const siac_operator* const* along = sampler->maps->along[map];
  const siac_line_counts lines = {
      sampler->components,
      {along[0]->input_dofs, along[1]->input_dofs, layers * along[2]->input_dofs}};
  siac_apply_along_x(sampler->applier, along[0], sampler->groups[0], jets, outputs, &lines);
}

static void map_along_y(const siac_sampler* sampler, int map, int64_t y_group, int64_t layer) {
  const siac_operator* op = sampler->maps->along[map][1];
  const int z_dofs = any_operator(sampler, 2)->input_dofs;
  const int64_t z_dof_stride = op->input_dofs * sampler->line;
  const siac_range window = siac_operator_window(op, siac_range_of(y_group));
  for (int64_t y = window.first; y < window.end; ++y) {
    sampler->applier->inputs[y - window.first] = row_place(sampler, map, y);
  }
  const siac_across job = {.input_offset = (layer - sampler->layers.first) * z_dofs * z_dof_stride,
                           .dof_stride = sampler->line,
                           .lanes = sampler->line,
                           .output = layer_place(sampler, map, y_group, layer),
                           .row_stride = sampler->line,
                           .repeats = z_dofs,
                           .input_step = z_dof_stride,
                           .output_step = sampler->block_stride};
  siac_apply_across(sampler->applier, op, siac_range_of(y_group), window.first, job);
}

/* Without a y axis, each layer goes from the jets straight to its place. */
static void fill_layer(const siac_sampler* sampler, int map, const siac_lines* jets,
                       int64_t y_group, int64_t layer) {
  if (!any_operator(sampler, 1)->missing) {
    map_along_y(sampler, map, y_group, layer);
    return;
  }
  siac_lines inputs = *jets;
  inputs.data = siac_line_at(
      jets, 0, 0, 0, (int)(layer - sampler->layers.first) * any_operator(sampler, 2)->input_dofs);
  const siac_lines outputs =
      lines_at(sampler, layer_place(sampler, map, y_group, layer), sampler->block_stride);
  map_along_x(sampler, map, &inputs, 1, &outputs);
}

static siac_lines map_along_z(const siac_sampler* sampler, int map, int64_t y_group,
                              int64_t z_group) {
  const siac_operator* op = sampler->maps->along[map][2];
  if (op->missing) {
    return lines_at(sampler, layer_place(sampler, map, y_group, 0), 0);
  }
  const siac_range window = siac_operator_window(op, siac_range_of(z_group));
  for (int64_t layer = window.first; layer < window.end; ++layer) {
    sampler->applier->inputs[layer - window.first] = layer_place(sampler, map, y_group, layer);
  }
  const siac_across job = {.dof_stride = sampler->block_stride,
                           .lanes = any_operator(sampler, 1)->group_rows * sampler->line,
                           .output = sampler->buffers[map].block,
                           .row_stride = sampler->block_stride,
                           .repeats = 1};
  siac_apply_across(sampler->applier, op, siac_range_of(z_group), window.first, job);
  return lines_at(sampler, job.output, job.row_stride);
}

/* A value lies between two breaks, so it has no more terms than siac_terms holds. */
static void list_terms(const siac_sampler* sampler, const siac_sweep* group, int64_t row,
                       int64_t y_group, siac_terms* terms) {
  const siac_operator* op = group->op;
  const double* weight = group->weights + row;
  terms->count = 0;
  for (int node = 0; node < group->nodes; ++node) {
    const double* layer = layer_place(sampler, 0, y_group, group->first_node + node);
    for (int dof = 0; dof < op->input_dofs; ++dof, weight += op->group_rows) {
      if (*weight != 0.0) {
        terms->lines[terms->count] = layer + dof * sampler->block_stride;
        terms->weights[terms->count++] = *weight;
      }
    }
  }
}

static void* array_row(const siac_sampler* sampler, int64_t x, int64_t y, int64_t z) {
  const siac_output_array* array = sampler->array;
  return siac_value_place(array->data, array->type, siac_ranges_offset(array->nodes, x, y, z));
}

static void stream_along_z(const siac_sampler* sampler, int64_t y_group, int64_t z_group) {
  const siac_range* tile = sampler->tile;
  const siac_range group_y = siac_operator_nodes(any_operator(sampler, 1), siac_range_of(y_group));
  const siac_range group_z = siac_operator_nodes(any_operator(sampler, 2), siac_range_of(z_group));
  const siac_range y = siac_range_intersection(group_y, tile[1]);
  const siac_range z = siac_range_intersection(group_z, tile[2]);
  const siac_sweep group = siac_sweep_first(any_operator(sampler, 2), siac_range_of(z_group));
  siac_terms terms[SIAC_USUAL_SAMPLES];
  for (int64_t k = z.first; k < z.end; ++k) {
    list_terms(sampler, &group, k - group_z.first, y_group, &terms[k - z.first]);
  }
  const int has_y = !any_operator(sampler, 1)->missing;
  const int64_t ahead[2] = {has_y ? siac_range_length(group_y) : 0,
                            has_y ? 0 : siac_range_length(group_z)};
  const int64_t x_lane = tile[0].first - lines_at(sampler, NULL, 0).first_node;
  for (int64_t j = y.first; j < y.end; ++j) {
    for (int64_t k = z.first; k < z.end; ++k) {
      /* The parts of cache lines at a row's ends are read before they are written. */
      if (ahead[0] + j < tile[1].end && ahead[1] + k < tile[2].end) {
        __builtin_prefetch(array_row(sampler, tile[0].first, j + ahead[0], k + ahead[1]), 1, 2);
        __builtin_prefetch(array_row(sampler, tile[0].end - 1, j + ahead[0], k + ahead[1]), 1, 2);
      }
      sampler->applier->loops->stream(&terms[k - z.first],
                                      (j - group_y.first) * sampler->line + x_lane,
                                      siac_range_length(tile[0]), sampler->array->type,
                                      array_row(sampler, tile[0].first, j, k));
    }
  }
}

static void finish_block(const siac_sampler* sampler, int64_t y_group, int64_t z_group) {
  if (sampler->array) {
    stream_along_z(sampler, y_group, z_group);
    return;
  }
  siac_lines blocks[SIAC_MAX_MAPS];
  for (int map = 0; map < sampler->maps->count; ++map) {
    blocks[map] = map_along_z(sampler, map, y_group, z_group);
  }
  sampler->sink(sampler->sink_context, blocks, y_group, siac_range_of(z_group));
}

static void sample_y_group(const siac_sampler* sampler, const siac_lines* jets, int64_t y_group) {
  int64_t z_group = sampler->z_groups.first;
  for (int64_t layer = sampler->layers.first; layer < sampler->layers.end; ++layer) {
    for (int map = 0; map < sampler->maps->count; ++map) {
      fill_layer(sampler, map, jets, y_group, layer);
    }
    for (; is_ready(sampler, 2, z_group, layer + 1); ++z_group) {
      finish_block(sampler, y_group, z_group);
    }
  }
}

void siac_sampler_put_row(siac_sampler* sampler, const siac_lines* jets, int64_t y) {
  const siac_operator* along_y = any_operator(sampler, 1);
  for (int map = 0; map < sampler->maps->count && !along_y->missing; ++map) {
    const siac_lines outputs =
        lines_at(sampler, row_place(sampler, map, y), along_y->input_dofs * sampler->line);
    map_along_x(sampler, map, jets, (int)siac_range_length(sampler->layers), &outputs);
  }
  for (; is_ready(sampler, 1, sampler->next_y_group, y + 1); ++sampler->next_y_group) {
    sample_y_group(sampler, jets, sampler->next_y_group);
  }
}

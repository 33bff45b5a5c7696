#include "filter/separable/engine/tile.h"

#include "filter/separable/engine/filter_stage.h"
#include "filter/separable/engine/sampler.h"
#include "filter/separable/engine/wall_slabs.h"

typedef struct pipeline {
  const siac_pass* pass;
  const siac_range* tile;
  siac_applier applier;
  siac_filter_stage stage;
  siac_wall_slabs walls;
  siac_sampler sampler;
  unsigned needs; /* of the blend, if there is one */
  double* lane_weights;
} pipeline;

/* Hands the consumer the rows of some blocks that lie in the tile. */
static void consume_blocks(void* context, const siac_lines* blocks, int64_t y_group,
                           siac_range z_groups) {
  const pipeline* line = context;
  const siac_pass* pass = line->pass;
  const siac_maps* maps = siac_pass_last_maps(pass);
  const int count = siac_pass_result_count(pass);
  const siac_range block_y = siac_operator_nodes(maps->along[0][1], siac_range_of(y_group));
  const siac_range block_z = siac_operator_nodes(maps->along[0][2], z_groups);
  const siac_range y = siac_range_intersection(block_y, line->tile[1]);
  const siac_range z = siac_range_intersection(block_z, line->tile[2]);
  siac_row_view view;
  view.x = line->tile[0];
  view.loops = line->applier.loops;
  for (int map = 0; map < count; ++map) {
    view.maps[map] = blocks[map];
    view.maps[map].first_node = view.x.first;
  }
  for (view.z = z.first; view.z < z.end; ++view.z) {
    for (view.y = y.first; view.y < y.end; ++view.y) {
      for (int map = 0; map < count; ++map) {
        const int z_dof = (int)(view.z - block_z.first) * maps->along[map][2]->output_dofs;
        view.maps[map].data =
            siac_line_at(&blocks[map], 0, 0, (int)(view.y - block_y.first), z_dof) +
            (view.x.first - blocks[map].first_node);
      }
      pass->consume(pass->context, &view);
    }
  }
}

static void lay_out(pipeline* line, siac_scratch* scratch) {
  siac_arena* arena = &scratch->numbers;
  const siac_pass* pass = line->pass;
  const siac_range* nodes = line->tile;
  if (pass->interpolation.count > 0) {
    line->sampler = (siac_sampler){
        .applier = &line->applier,
        .maps = &pass->interpolation,
        .components = pass->input->components,
        .sink = consume_blocks,
        .sink_context = line,
        .array = pass->values.data && !pass->maps.along[0][2]->missing ? &pass->values : NULL,
        .tile = line->tile};
    siac_sampler_lay_out(&line->sampler, SIAC_BATCH, arena);
    nodes = line->sampler.inputs;
  }
  line->stage =
      (siac_filter_stage){.applier = &line->applier, .input = pass->input, .maps = pass->maps};
  if (pass->blend) {
    line->needs = siac_blend_needs(pass->blend, nodes);
    line->stage.maps = siac_maps_chosen(&pass->maps, line->needs);
  }
  siac_filter_stage_lay_out(&line->stage, nodes, arena);
  siac_wall_slabs_lay_out(&line->walls, pass->blend, &line->stage, nodes, arena);
  line->lane_weights = siac_arena_take_doubles(arena, 1, line->stage.buffers[0].width);
  siac_applier_lay_out(&line->applier, scratch);
}

/* A block of the pass's maps, blended. */
static siac_lines blended_block(pipeline* line, int64_t y_group, siac_range batch) {
  siac_filter_stage* stage = &line->stage;
  const siac_operator* const* along = stage->maps.along[0];
  const siac_range nodes[3] = {siac_operator_nodes(along[0], stage->groups[0]),
                               siac_operator_nodes(along[1], siac_range_of(y_group)),
                               siac_operator_nodes(along[2], batch)};
  const unsigned needs =
      siac_needs_one_map(line->needs) ? line->needs : siac_blend_needs(line->pass->blend, nodes);
  siac_lines results[SIAC_BLENDED_MAPS] = {0};
  for (int map = 0, staged = 0, count = 0; map < SIAC_BLENDED_MAPS; ++map) {
    if (needs >> map & 1) {
      results[count++] = siac_filter_stage_block(stage, staged, y_group, batch);
    }
    staged += (int)(line->needs >> map & 1);
  }
  if (needs >> SIAC_PREFERRED_MAP & 1) {
    siac_wall_slabs_mix(&line->walls, y_group, batch, results);
  }
  if (!siac_needs_one_map(needs)) {
    const int dofs[3] = {along[0]->output_dofs, along[1]->output_dofs, along[2]->output_dofs};
    siac_blend_blocks(line->pass->blend, needs, nodes, dofs, line->applier.loops,
                      line->lane_weights, results);
  }
  return results[0];
}

static void run_batch(pipeline* line, siac_range batch) {
  const siac_pass* pass = line->pass;
  siac_filter_stage* stage = &line->stage;
  const int interpolates = pass->interpolation.count > 0;
  siac_filter_stage_read_for(stage, batch);
  siac_wall_slabs_read_for(&line->walls, batch);
  if (interpolates) {
    siac_sampler_start_batch(&line->sampler, siac_operator_nodes(pass->maps.along[0][2], batch));
  }
  for (int64_t y_group = stage->groups[1].first; y_group < stage->groups[1].end; ++y_group) {
    siac_lines blocks[SIAC_MAX_MAPS];
    blocks[0] = pass->blend ? blended_block(line, y_group, batch)
                            : siac_filter_stage_block(stage, 0, y_group, batch);
    for (int map = 1; !pass->blend && map < stage->maps.count; ++map) {
      blocks[map] = siac_filter_stage_block(stage, map, y_group, batch);
    }
    if (interpolates) {
      const siac_range y = siac_operator_nodes(pass->maps.along[0][1], siac_range_of(y_group));
      siac_sampler_put_row(&line->sampler, blocks, y.first);
    } else {
      consume_blocks(line, blocks, y_group, batch);
    }
  }
}

int siac_tile_run(const siac_pass* pass, const siac_range tile[3], const siac_loops* loops,
                  siac_scratch* scratch) {
  pipeline line = {.pass = pass, .tile = tile, .applier = {.loops = loops}};
  for (int ready = 0; !ready;) {
    lay_out(&line, scratch);
    const siac_arena_state numbers = siac_arena_settle(&scratch->numbers);
    const siac_arena_state tables = siac_arena_settle(&scratch->tables);
    if (numbers == SIAC_ARENA_FAILED || tables == SIAC_ARENA_FAILED) {
      return 0;
    }
    ready = numbers == SIAC_ARENA_READY && tables == SIAC_ARENA_READY;
  }
  const siac_range groups = line.stage.groups[2];
  for (int64_t first = groups.first; first < groups.end; first += SIAC_BATCH) {
    run_batch(&line, (siac_range){first, siac_min(first + SIAC_BATCH, groups.end)});
  }
  return 1;
}

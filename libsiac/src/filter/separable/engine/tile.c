/* One tile on its way from the source to the consumer. */
#include "filter/separable/engine/tile.h"

#include "filter/separable/engine/bank.h"
#include "filter/separable/engine/sampler.h"
#include "filter/separable/engine/shares.h"

typedef struct pipeline {
  const siac_pass* pass;
  const siac_range* tile;
  siac_applier applier;
  siac_bank bank;
  siac_sampler sampler;
  siac_output_array array;
  double* lane_shares;
} pipeline;

/* Hands the consumer the rows of some blocks that lie in the tile. */
static void consume_blocks(void* context, const siac_rows* blocks, int64_t y_group,
                           siac_range z_groups) {
  const pipeline* line = context;
  const siac_pass* pass = line->pass;
  const siac_maps* maps = siac_pass_last_maps(pass);
  const int count = siac_pass_result_count(pass);
  const siac_range block_y = siac_operator_sites(maps->along[0][1], siac_range_of(y_group));
  const siac_range block_z = siac_operator_sites(maps->along[0][2], z_groups);
  const siac_range y = siac_range_intersection(block_y, line->tile[1]);
  const siac_range z = siac_range_intersection(block_z, line->tile[2]);
  siac_strips strips;
  strips.x = line->tile[0];
  strips.loops = line->applier.loops;
  for (int map = 0; map < count; ++map) {
    strips.maps[map] = blocks[map];
    strips.maps[map].first_site = strips.x.first;
  }
  for (strips.z = z.first; strips.z < z.end; ++strips.z) {
    for (strips.y = y.first; strips.y < y.end; ++strips.y) {
      for (int map = 0; map < count; ++map) {
        const int z_slot = (int)(strips.z - block_z.first) * maps->along[map][2]->output_slots;
        strips.maps[map].data =
            siac_rows_line(&blocks[map], 0, 0, (int)(strips.y - block_y.first), z_slot) +
            (strips.x.first - blocks[map].first_site);
      }
      pass->consume(pass->context, &strips);
    }
  }
}

static void lay_out(pipeline* line, siac_scratch* scratch) {
  siac_arena* arena = &scratch->numbers;
  const siac_pass* pass = line->pass;
  const siac_range* sites = line->tile;
  if (pass->interpolation.count > 0) {
    line->sampler = (siac_sampler){
        .applier = &line->applier,
        .maps = &pass->interpolation,
        .components = pass->source->components,
        .sink = consume_blocks,
        .sink_context = line,
        .array = pass->values && !pass->maps.along[0][2]->missing ? &line->array : NULL,
        .tile = line->tile};
    line->array = (siac_output_array){
        pass->values, pass->value_type, {pass->outputs[0], pass->outputs[1], pass->outputs[2]}};
    siac_sampler_lay_out(&line->sampler, SIAC_BATCH, arena);
    sites = line->sampler.inputs;
  }
  line->bank = (siac_bank){.applier = &line->applier, .source = pass->source, .maps = pass->maps};
  const siac_mix mix = pass->shares ? siac_shares_mix(pass->shares, sites) : SIAC_MIXED;
  if (mix != SIAC_MIXED) {
    memcpy(line->bank.maps.along[0], pass->maps.along[mix == SIAC_ALL_SECOND],
           sizeof pass->maps.along[0]);
    line->bank.maps.count = 1;
  }
  siac_bank_lay_out(&line->bank, sites, arena);
  line->lane_shares = siac_arena_take_doubles(arena, 1, line->bank.stages[0].width);
  siac_applier_lay_out(&line->applier, scratch);
}

/* A block of the pass's two maps, blended. */
static siac_rows blended_block(pipeline* line, int64_t y_group, siac_range batch) {
  siac_bank* bank = &line->bank;
  const siac_operator* const* along = bank->maps.along[0];
  const siac_range sites[3] = {siac_operator_sites(along[0], bank->groups[0]),
                               siac_operator_sites(along[1], siac_range_of(y_group)),
                               siac_operator_sites(along[2], batch)};
  const siac_mix mix = siac_shares_mix(line->pass->shares, sites);
  const siac_rows block = siac_bank_block(bank, mix == SIAC_ALL_SECOND, y_group, batch);
  if (mix == SIAC_MIXED) {
    const siac_rows second = siac_bank_block(bank, 1, y_group, batch);
    const siac_line_counts lines = {
        bank->source->components,
        {along[0]->output_slots, along[1]->output_slots, along[2]->output_slots}};
    siac_shares_blend(line->pass->shares, sites, &lines, line->applier.loops, line->lane_shares,
                      &block, &second);
  }
  return block;
}

static void run_batch(pipeline* line, siac_range batch) {
  const siac_pass* pass = line->pass;
  siac_bank* bank = &line->bank;
  const int interpolates = pass->interpolation.count > 0;
  siac_bank_read_for(bank, batch);
  if (interpolates) {
    siac_sampler_start_batch(&line->sampler, siac_operator_sites(pass->maps.along[0][2], batch));
  }
  for (int64_t y_group = bank->groups[1].first; y_group < bank->groups[1].end; ++y_group) {
    siac_rows blocks[SIAC_MAX_MAPS];
    const int blends = pass->shares && bank->maps.count == 2;
    blocks[0] =
        blends ? blended_block(line, y_group, batch) : siac_bank_block(bank, 0, y_group, batch);
    for (int map = 1; !blends && map < bank->maps.count; ++map) {
      blocks[map] = siac_bank_block(bank, map, y_group, batch);
    }
    if (interpolates) {
      const siac_range y = siac_operator_sites(pass->maps.along[0][1], siac_range_of(y_group));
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
  const siac_range groups = line.bank.groups[2];
  for (int64_t first = groups.first; first < groups.end; first += SIAC_BATCH) {
    run_batch(&line, (siac_range){first, siac_min(first + SIAC_BATCH, groups.end)});
  }
  return 1;
}

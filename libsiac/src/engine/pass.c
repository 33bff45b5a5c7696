#include "engine/pass.h"

#include "core/error.h"
#include "core/parallel.h"

/* One tile on its way from the source to the consumer. */
typedef struct pipeline {
  const siac_pass* pass;
  siac_maps jet_maps; /* those of the pass's that this tile needs */
  siac_bank jets;
  siac_bank maps;
  siac_bank* reader; /* whichever of the two takes the source */
  double* read_rows;
  double* lane_shares;
} pipeline;

typedef struct worker_state {
  siac_arena arena;
  int out_of_memory;
} worker_state;

typedef struct pass_job {
  const siac_pass* pass;
  const siac_loops* loops;
  siac_tiling tiling;
  worker_state* workers;
} pass_job;

/* Whole groups are computed, so a tile may overhang the box of shares; the overhang is unused. */
static const double* share_row(const siac_source* shares, int64_t y, int64_t z) {
  const siac_range* box = shares->sites;
  return (const double*)shares->data +
         siac_ranges_offset(box, box[0].first, siac_clamp(y, box[1].first, box[1].end - 1),
                            siac_clamp(z, box[2].first, box[2].end - 1));
}

static int shares_are_whole(const siac_source* shares, siac_range x, siac_range y, siac_range z) {
  x = siac_range_intersection(x, shares->sites[0]);
  for (int64_t k = z.first; k < z.end; ++k) {
    for (int64_t j = y.first; j < y.end; ++j) {
      const double* row = share_row(shares, j, k);
      for (int64_t i = x.first; i < x.end; ++i) {
        if (row[i - shares->sites[0].first] != 1.0) {
          return 0;
        }
      }
    }
  }
  return 1;
}

static void lay_out(pipeline* line, const siac_range tile[3], const siac_loops* loops,
                    siac_arena* arena) {
  const siac_pass* pass = line->pass;
  const int components = pass->source->components;
  siac_bank_lay_out(&line->maps, &pass->maps, components, tile, loops, arena);
  line->reader = &line->maps;
  if (pass->jets.count > 0) {
    const siac_range* breaks = line->maps.inputs;
    line->jet_maps = pass->jets;
    if (pass->shares && shares_are_whole(pass->shares, breaks[0], breaks[1], breaks[2])) {
      line->jet_maps.count = 1;
    }
    siac_bank_lay_out(&line->jets, &line->jet_maps, components, breaks, loops, arena);
    line->lane_shares = siac_arena_take(arena, line->jets.stages[0].width, sizeof(double));
    line->reader = &line->jets;
  }
  const int64_t sites = siac_range_length(line->reader->inputs[0]) * line->reader->rows_at_once;
  line->read_rows = siac_arena_take(arena, siac_product(sites, siac_source_site_size(pass->source)),
                                    sizeof(double));
}

static void read_layer(pipeline* line) {
  const siac_source* source = line->pass->source;
  siac_bank* bank = line->reader;
  const int64_t site_size = siac_source_site_size(source);
  siac_rows rows = {.data = line->read_rows,
                    .first_site = bank->inputs[0].first,
                    .site_stride = site_size,
                    .component_stride = site_size / source->components,
                    .y_slot_stride = source->slots[0],
                    .z_slot_stride = source->slots[0] * source->slots[1],
                    .row_stride = siac_range_length(bank->inputs[0]) * site_size};
  for (int64_t first = bank->inputs[1].first; first < bank->inputs[1].end;
       first += bank->rows_at_once) {
    const siac_range y = {first, siac_min(first + bank->rows_at_once, bank->inputs[1].end)};
    for (int64_t j = y.first; j < y.end; ++j) {
      if (siac_source_read_row(source, bank->loops, bank->inputs[0], j, bank->next_layer,
                               rows.data + (j - y.first) * rows.row_stride)) {
        line->jets.careful = line->maps.careful = 1;
      }
    }
    rows.upcoming_bytes =
        siac_source_span(source, bank->inputs[0], (siac_range){y.end, y.end + bank->rows_at_once},
                         bank->next_layer, &rows.upcoming);
    siac_bank_put_rows(bank, &rows, y);
  }
  siac_bank_end_layer(bank);
}

/* Blends the second map's jets into the first's, for one row of breaks. */
static void blend_row(pipeline* line, const siac_rows* jets, int64_t z_group, int64_t y,
                      int64_t z) {
  const siac_source* shares = line->pass->shares;
  const siac_range x = line->maps.inputs[0];
  if (shares_are_whole(shares, x, (siac_range){y, y + 1}, (siac_range){z, z + 1})) {
    return;
  }
  const siac_stage* stage = &line->jets.stages[0];
  const int64_t lead = siac_operator_row(stage->along[0], x.first) % SIAC_X_GROUP_ROWS;
  const double* row = share_row(shares, y, z);
  const siac_range held = shares->sites[0];
  memset(line->lane_shares, 0, (size_t)stage->width * sizeof(double));
  double* lane = line->lane_shares + lead;
  for (int64_t i = x.first; i < x.end; ++i) {
    const double share = row[siac_clamp(i, held.first, held.end - 1) - held.first];
    for (int slot = 0; slot < jets->site_stride; ++slot) {
      *lane++ = share;
    }
  }
  const siac_rows second = siac_bank_strip(&line->jets, 1, z_group, y, x.first);
  for (int z_slot = 0; z_slot < stage->along[2]->output_slots; ++z_slot) {
    for (int i = 0; i < stage->along[1]->output_slots * line->jets.components; ++i) {
      const int64_t start = z_slot * jets->z_slot_stride + i * stage->width - lead;
      line->jets.loops->blend(jets->data + start, second.data + start, line->lane_shares,
                              stage->width);
    }
  }
}

static void make_jet_layer(pipeline* line) {
  siac_bank* maps = &line->maps;
  const int64_t z = maps->next_layer;
  const int64_t z_group =
      siac_operator_groups(line->jet_maps.along[0][2], (siac_range){z, z + 1}).first;
  while (siac_bank_needs_layer(&line->jets, z_group)) {
    read_layer(line);
  }
  for (int64_t y = maps->inputs[1].first; y < maps->inputs[1].end; ++y) {
    const siac_rows jets = siac_bank_strip(&line->jets, 0, z_group, y, maps->inputs[0].first);
    if (line->jet_maps.count == 2) {
      blend_row(line, &jets, z_group, y, z);
    }
    siac_bank_put_rows(maps, &jets, (siac_range){y, y + 1});
  }
  siac_bank_end_layer(maps);
}

static void consume_group(pipeline* line, const siac_range tile[3], int64_t z_group) {
  const siac_pass* pass = line->pass;
  const siac_operator* op = pass->maps.along[0][2];
  const int64_t sites = op->group_rows / op->output_slots;
  const int64_t first = op->outputs.first + z_group * sites - op->lead;
  const siac_range z = siac_range_intersection((siac_range){first, first + sites}, tile[2]);
  siac_strips strips = {.x = tile[0], .loops = line->maps.loops};
  for (strips.y = tile[1].first; strips.y < tile[1].end; ++strips.y) {
    for (int s = 0; s < pass->maps.count; ++s) {
      strips.maps[s] = siac_bank_strip(&line->maps, s, z_group, strips.y, tile[0].first);
    }
    /* A group of several sites has one slot in each. */
    for (strips.z = first; strips.z < z.end; ++strips.z) {
      if (strips.z >= z.first) {
        pass->consume(pass->context, &strips);
      }
      for (int s = 0; s < pass->maps.count; ++s) {
        strips.maps[s].data += strips.z + 1 < z.end ? strips.maps[s].z_slot_stride : 0;
      }
    }
  }
}

static void run_tile(void* context, int64_t task, int worker) {
  const pass_job* job = context;
  worker_state* state = &job->workers[worker];
  siac_range tile[3];
  siac_tiling_tile(&job->tiling, job->pass, task, tile);
  if (siac_ranges_volume(tile) == 0 || state->out_of_memory) {
    return;
  }
  pipeline line = {.pass = job->pass};
  siac_arena_state arena = SIAC_ARENA_GREW;
  while (arena == SIAC_ARENA_GREW) {
    lay_out(&line, tile, job->loops, &state->arena);
    arena = siac_arena_settle(&state->arena);
  }
  if (arena == SIAC_ARENA_FAILED) {
    state->out_of_memory = 1;
    return;
  }
  for (int64_t group = line.maps.z_groups.first; group < line.maps.z_groups.end; ++group) {
    while (siac_bank_needs_layer(&line.maps, group)) {
      (job->pass->jets.count > 0 ? make_jet_layer : read_layer)(&line);
    }
    consume_group(&line, tile, group);
  }
  job->loops->end_streaming();
}

siac_status siac_pass_run(const siac_pass* pass, const siac_execution* execution,
                          siac_error* error) {
  pass_job job = {.pass = pass, .tiling = siac_tiling_choose(pass, execution->threads)};
  SIAC_TRY(siac_select_loops(execution->simd, &job.loops, error));
  job.workers = siac_allocate_zeroed(execution->threads, sizeof *job.workers);
  if (!job.workers) {
    return SIAC_FAIL_MEMORY(error, "the filter's scratch space");
  }
  siac_status status =
      siac_parallel_for(execution, siac_product3(job.tiling.parts), run_tile, &job, error);
  for (int worker = 0; worker < execution->threads; ++worker) {
    if (status == SIAC_OK && job.workers[worker].out_of_memory) {
      status = SIAC_FAIL_MEMORY(error, "the filter's scratch space");
    }
    free(job.workers[worker].arena.memory);
  }
  free(job.workers);
  return status;
}

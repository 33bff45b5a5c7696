#include "filter/separable/engine/engine.h"

#include "base/error.h"
#include "base/parallel.h"
#include "filter/separable/engine/tile.h"
#include "filter/separable/engine/tiling.h"

typedef struct worker_state {
  _Alignas(SIAC_CACHE_LINE) siac_scratch scratch; /* threads share no cache line */
  int out_of_memory;
} worker_state;

typedef struct pass_job {
  const siac_pass* pass;
  const siac_loops* loops;
  siac_tiling tiling;
  worker_state* workers;
} pass_job;

static void run_task(void* context, int64_t task, int worker) {
  const pass_job* job = context;
  worker_state* state = &job->workers[worker];
  const int64_t first = task * job->tiling.tiles_in_task;
  const int64_t end = siac_min(first + job->tiling.tiles_in_task, siac_product3(job->tiling.parts));
  for (int64_t index = first; index < end && !state->out_of_memory; ++index) {
    siac_range tile[3];
    siac_tiling_tile(&job->tiling, job->pass, index, tile);
    state->out_of_memory = !siac_tile_run(job->pass, tile, job->loops, &state->scratch);
  }
  job->loops->end_streaming();
}

static unsigned blend_needs(const siac_pass* pass) {
  const siac_maps* next = &pass->interpolation;
  siac_range nodes[3] = {pass->outputs[0], pass->outputs[1], pass->outputs[2]};
  for (int axis = 0; next->count > 0 && axis < 3; ++axis) {
    nodes[axis] =
        siac_maps_window(next, axis, siac_operator_groups(next->along[0][axis], nodes[axis]));
  }
  return siac_blend_needs(pass->blend, nodes);
}

static siac_status run_tiles(const siac_pass* pass, const siac_execution* execution,
                             siac_error* error) {
  /* Tiles are sized for the maps in use, and most data need only one. */
  siac_pass used = *pass;
  pass_job job = {.pass = pass};
  if (pass->blend) {
    used.maps = siac_maps_chosen(&pass->maps, blend_needs(pass));
  }
  job.tiling = siac_tiling_choose(&used, execution->threads);
  siac_simd simd = execution->simd;
  SIAC_TRY(siac_simd_choose(&simd, error));
  job.loops = SIAC_LOOPS_FOR(simd, loops);
  job.workers = siac_allocate_cleared(execution->threads, sizeof *job.workers);
  if (!job.workers) {
    return SIAC_FAIL_MEMORY(error, "the filter's scratch space");
  }
  const int64_t tasks = siac_divide_up(siac_product3(job.tiling.parts), job.tiling.tiles_in_task);
  siac_status status = siac_parallel_for(execution, tasks, run_task, &job, error);
  for (int worker = 0; worker < execution->threads; ++worker) {
    if (status == SIAC_OK && job.workers[worker].out_of_memory) {
      status = SIAC_FAIL_MEMORY(error, "the filter's scratch space");
    }
    free(job.workers[worker].scratch.numbers.memory);
    free(job.workers[worker].scratch.tables.memory);
  }
  free(job.workers);
  return status;
}

/* A tile streams along z, so a 2D pass runs with its y there. Nothing moves in memory, since the
 * axis that takes its place has one node of one dof. */
static siac_input_array upright_input(siac_input_array input) {
  input.dofs[2] = input.dofs[1];
  input.nodes[2] = input.nodes[1];
  input.period[2] = input.period[1];
  input.nodal[2] = input.nodal[1];
  input.nodal[1] = NULL;
  input.dofs[1] = 1;
  input.nodes[1] = siac_range_of(0);
  input.period[1] = 0;
  return input;
}

static void turn_upright(siac_maps* maps) {
  for (int map = 0; map < maps->count; ++map) {
    const siac_operator* missing = maps->along[map][2];
    maps->along[map][2] = maps->along[map][1];
    maps->along[map][1] = missing;
  }
}

static void consume_upright(const void* context, const siac_row_view* upright) {
  const siac_pass* pass = context;
  siac_row_view view;
  view.x = upright->x;
  view.y = upright->z;
  view.z = 0;
  view.loops = upright->loops;
  for (int map = 0; map < siac_pass_result_count(pass); ++map) {
    view.maps[map] = upright->maps[map];
    view.maps[map].dof_strides[1] = upright->maps[map].dof_strides[2];
  }
  pass->consume(pass->context, &view);
}

static void limit_upright(const void* context, const siac_node_result* upright) {
  const siac_blend* blend = context;
  siac_node_result result = *upright;
  result.node[1] = upright->node[2];
  result.node[2] = 0;
  result.strides[1] = upright->strides[2];
  blend->limit(blend->context, &result);
}

siac_status siac_engine_run(const siac_pass* pass, const siac_execution* execution,
                            siac_error* error) {
  if (pass->maps.along[0][1]->missing || !pass->maps.along[0][2]->missing) {
    return run_tiles(pass, execution, error);
  }
  const siac_input_array input = upright_input(*pass->input);
  siac_blend blend = pass->blend ? *pass->blend : (siac_blend){0};
  blend.nodes[2] = blend.nodes[1];
  blend.nodes[1] = siac_range_of(0);
  blend.interior[2] = blend.interior[1];
  blend.interior[1] = siac_range_of(0);
  turn_upright(&blend.wall_map);
  blend.limit = limit_upright;
  blend.context = pass->blend;
  siac_pass upright = *pass;
  upright.input = &input;
  upright.blend = pass->blend ? &blend : NULL;
  turn_upright(&upright.maps);
  turn_upright(&upright.interpolation);
  upright.outputs[1] = pass->outputs[2];
  upright.outputs[2] = pass->outputs[1];
  upright.values.nodes[1] = pass->values.nodes[2];
  upright.values.nodes[2] = pass->values.nodes[1];
  upright.consume = consume_upright;
  upright.context = pass;
  return run_tiles(&upright, execution, error);
}

#include "trace/migration.h"

#include "base/collectives.h"
#include "trace/streamlines.h"

/* A particle that a rank is to carry on. */
typedef struct migrant {
  int64_t line;
  siac_particle particle;
} migrant;

/* A point of the leg that one rank traced, on its way to the rank that keeps the line. */
typedef struct leg_point {
  int64_t line;
  int32_t starts_leg;
  int32_t end;
  siac_line_point point;
} leg_point;

typedef struct migration {
  siac_call* call;
  const siac_local_flow* flow;
  int64_t line_count; /* of all the ranks */
  int64_t first_line; /* of those that this one keeps */
  siac_streamlines* kept;
  siac_received migrants;
} migration;

static siac_status trace(siac_call* call, const siac_local_flow* flow, siac_particle* particles,
                         int64_t count, siac_streamlines** lines) {
  return flow->options.region_count == 0
             ? SIAC_OK
             : siac_streamlines_trace(flow->fields, flow->field_count, particles, count,
                                      &flow->options, siac_call_phase(call, 0, 1), lines,
                                      call->error);
}

/* A leg starts at the line's last point, which it may have moved onto a boundary. */
static int extend(siac_line* line, leg_point next) {
  if (next.starts_leg && line->count > 0) {
    next.point.wrapped |= line->points[--line->count].wrapped;
  }
  line->end = next.end;
  siac_line_append(line, next.point);
  return !line->out_of_memory;
}

static siac_status send_legs_home(const migration* job, const siac_streamlines* legs) {
  siac_call* call = job->call;
  const migrant* migrants = job->migrants.items;
  int64_t count = 0;
  for (int64_t i = 0; legs && i < legs->count; ++i) {
    count += legs->lines[i].count;
  }
  leg_point* points = NULL;
  int* homes = NULL;
  SIAC_SCRATCH(call, points, count);
  SIAC_SCRATCH(call, homes, count);
  for (int64_t i = 0, at = 0; legs && i < legs->count; ++i) {
    const siac_line* leg = &legs->lines[i];
    for (int64_t j = 0; j < leg->count; ++j, ++at) {
      points[at] = (leg_point){migrants[i].line, j == 0, leg->end, leg->points[j]};
      homes[at] = (int)(migrants[i].line * call->peers.count / job->line_count);
    }
  }
  siac_received arrived;
  SIAC_TRY(siac_route(call, points, count, sizeof *points, homes, &arrived));
  for (int64_t i = 0; i < arrived.count; ++i) {
    const leg_point next = ((leg_point*)arrived.items)[i];
    if (!extend(&job->kept->lines[next.line - job->first_line], next)) {
      return SIAC_FAIL_MEMORY(call->error, "the streamlines");
    }
  }
  siac_scope_free(&call->scratch, arrived.items);
  siac_scope_free(&call->scratch, homes);
  siac_scope_free(&call->scratch, points);
  return SIAC_OK;
}

/* The rank that is to carry on each particle whose end is `moves`; -1 for the others. */
static siac_status find_owners(siac_call* call, const siac_local_flow* flow,
                               const siac_particle* particles, int64_t count, int moves,
                               int* owners) {
  double(*points)[3] = NULL;
  SIAC_SCRATCH(call, points, count);
  for (int64_t i = 0; i < count; ++i) {
    memcpy(points[i], particles[i].point, sizeof *points);
  }
  SIAC_TRY(flow->backend->find_owners(call, flow->data, count, (double*)points, owners));
  for (int64_t i = 0; i < count; ++i) {
    owners[i] = particles[i].end == moves ? owners[i] : -1;
  }
  siac_scope_free(&call->scratch, points);
  return SIAC_OK;
}

/* Traces this rank's migrants as far as it can, and takes over those that arrive from others. */
static siac_status run_round(migration* job) {
  siac_call* call = job->call;
  migrant* migrants = job->migrants.items;
  const int64_t count = job->migrants.count;
  siac_particle* particles = NULL;
  int* owners = NULL;
  SIAC_SCRATCH(call, particles, count);
  SIAC_SCRATCH(call, owners, count);
  for (int64_t i = 0; i < count; ++i) {
    particles[i] = migrants[i].particle;
  }
  siac_streamlines* legs = NULL;
  SIAC_TRY(trace(call, job->flow, particles, count, &legs));
  const siac_status status = send_legs_home(job, legs);
  siac_streamlines_destroy(legs);
  SIAC_TRY(status);
  SIAC_TRY(find_owners(call, job->flow, particles, count, SIAC_END_REGION, owners));
  for (int64_t i = 0; i < count; ++i) {
    migrants[i].particle = particles[i];
    if (owners[i] == call->peers.rank) {
      return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                       "One step of a streamline crosses more elements than neighbouring ranks "
                       "have in common. Lower `time_step`, with `integrator` RK4 if the elements "
                       "differ much in size.");
    }
  }
  SIAC_TRY(siac_route(call, migrants, count, sizeof *migrants, owners, &job->migrants));
  siac_scope_free(&call->scratch, particles);
  siac_scope_free(&call->scratch, migrants);
  return SIAC_OK;
}

siac_status siac_trace_together(siac_call* call, const siac_local_flow* flow,
                                siac_particle* particles, int64_t count, siac_streamlines** lines) {
  if (siac_is_alone(call)) {
    return trace(call, flow, particles, count, lines);
  }
  const int rank = call->peers.rank;
  int64_t below = count;
  int64_t total = count;
  SIAC_TRY(siac_count_below(&call->peers, &below, call->error));
  SIAC_TRY(siac_reduce(call, &total, sizeof total, siac_add_counts));
  migration job = {call, flow, total, siac_divide_up(rank * total, call->peers.count), NULL, {0}};
  *lines = job.kept = siac_streamlines_create(
      siac_divide_up((rank + 1) * total, call->peers.count) - job.first_line);
  if (!job.kept) {
    return SIAC_FAIL_MEMORY(call->error, "the streamlines");
  }
  for (int64_t i = 0; i < job.kept->count; ++i) {
    job.kept->lines[i].seed += job.first_line;
  }
  migrant* own = NULL;
  SIAC_SCRATCH(call, own, count);
  int* owners = NULL;
  SIAC_SCRATCH(call, owners, count);
  SIAC_TRY(find_owners(call, flow, particles, count, 0, owners));
  for (int64_t i = 0; i < count; ++i) {
    own[i] = (migrant){below + i, particles[i]};
  }
  SIAC_TRY(siac_route(call, own, count, sizeof *own, owners, &job.migrants));
  for (int moving = 1; moving;) {
    SIAC_TRY(run_round(&job));
    moving = job.migrants.count > 0;
    SIAC_TRY(siac_reduce_any(call, &moving));
  }
  return SIAC_OK;
}

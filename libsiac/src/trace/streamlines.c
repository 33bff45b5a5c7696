#include "trace/streamlines.h"
#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "siac/filtering.h"

/* Lines advance in rounds of this many steps, so that even one long line can be aborted. */
enum { STEPS_PER_ROUND = 4096 };

typedef struct trace_job {
  siac_streamline_options options;
  int field_count;
  int evaluator_count;                               /* of all the regions */
  siac_evaluator** evaluators[3 * SIAC_MAX_REGIONS]; /* for each field, one for each thread */
  siac_particle* particles;
  siac_line* lines;
} trace_job;

static int same_domain(const siac_grid* a, const siac_grid* b) {
  int same = a->dimension == b->dimension;
  for (int i = 0; i < 3; ++i) {
    same = same && a->elements[i] == b->elements[i] && a->periodic[i] == b->periodic[i] &&
           a->lower[i] == b->lower[i] && a->upper[i] == b->upper[i];
  }
  return same;
}

static siac_status check_region(const siac_field* const* fields, int first, int count,
                                siac_error* error) {
  int64_t components = 0;
  for (int f = first; f < first + count; ++f) {
    if (!fields || !fields[f] || !same_domain(&fields[0]->domain, &fields[f]->domain)) {
      return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                       "A field is null, or lies on another grid. Give fields of one grid.");
    }
    components += fields[f]->components;
  }
  const int dimension = count > 0 ? fields[0]->domain.dimension : 1;
  if (components < dimension || components > 3) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "The velocity has %lld components on a mesh of dimension %d. Give as `velocity` "
        "one array of %d to 3 components, or one scalar array for each.",
        (long long)components, dimension, dimension);
  }
  return SIAC_OK;
}

static siac_status adopt_options(siac_streamline_options* options,
                                 const siac_streamline_options* given, siac_error* error) {
  *options = siac_streamline_options_defaults();
  SIAC_TRY(siac_adopt(options, sizeof *options, given, "siac_streamline_options", error));
  if ((unsigned)options->integrator > SIAC_INTEGRATOR_RK4 || !(options->time_step >= 0.0) ||
      isinf(options->time_step) || !(options->tolerance >= 1e-15)) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "Integrator %d cannot run with time step %g and tolerance %g. Give a known "
        "`integrator`, a finite `time_step` of 0 or more, and a `tolerance` of 1e-15 or more.",
        (int)options->integrator, options->time_step, options->tolerance);
  }
  if (!(options->maximum_time >= 0.0 && options->maximum_length >= 0.0) ||
      options->maximum_steps < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "A limit on the lines is negative. Give a positive `maximum_time` and "
                     "`maximum_steps`; the `direction` decides the sign of time.");
  }
  if (options->region_count < 1 || options->region_count > SIAC_MAX_REGIONS) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "There are %lld regions. Give 1 to %d.",
                     (long long)options->region_count, SIAC_MAX_REGIONS);
  }
  return SIAC_OK;
}

static void trace_one(void* context, int64_t task, int worker) {
  const trace_job* job = context;
  if (job->particles[task].end) {
    return;
  }
  siac_flow flow = {.domain = &job->evaluators[0][0]->field->domain,
                    .options = &job->options,
                    .field_count = job->field_count};
  for (int f = 0; f < job->evaluator_count; ++f) {
    flow.evaluators[f] = job->evaluators[f][worker];
  }
  /* Copies, because neighbours in these arrays belong to other threads. */
  siac_particle particle = job->particles[task];
  siac_line line = job->lines[task];
  siac_line_trace(&flow, &particle, STEPS_PER_ROUND, &line);
  line.end = particle.end;
  job->particles[task] = particle;
  job->lines[task] = line;
}

static siac_status trace_all(trace_job* job, int64_t count, const siac_execution* execution,
                             siac_error* error) {
  for (int64_t i = 0; i < count; ++i) {
    job->particles[i].end = 0;
  }
  /* How many rounds it takes is unknown, so each gets half of the progress that is left. */
  siac_progress_part part = {execution, 0.0, 0.5};
  const siac_execution in_part = siac_execution_for_part(&part);
  for (int running = count > 0; running;) {
    SIAC_TRY(siac_parallel_for(&in_part, count, trace_one, job, error));
    running = 0;
    for (int64_t i = 0; i < count; ++i) {
      if (job->lines[i].out_of_memory) {
        return SIAC_FAIL(
            error, SIAC_ERROR_MEMORY,
            "The streamlines do not fit in memory. Lower `maximum_steps` or use fewer seeds.");
      }
      running |= !job->particles[i].end;
    }
    part = (siac_progress_part){execution, part.to, (part.to + 1) / 2};
  }
  return SIAC_OK;
}

siac_streamlines* siac_streamlines_create(int64_t count) {
  siac_streamlines* made = siac_allocate_zeroed(1, sizeof *made);
  siac_line* lines = siac_allocate_zeroed(count, sizeof *lines);
  if (!made || !lines) {
    free(made);
    free(lines);
    return NULL;
  }
  for (int64_t i = 0; i < count; ++i) {
    lines[i] = (siac_line){.seed = i, .end = SIAC_END_SEED_OUTSIDE};
  }
  *made = (siac_streamlines){count, lines};
  return made;
}

siac_status siac_streamlines_trace(const siac_field* const* fields, int field_count,
                                   siac_particle* particles, int64_t particle_count,
                                   const siac_streamline_options* options,
                                   const siac_execution* execution, siac_streamlines** lines,
                                   siac_error* error) {
  if (lines) {
    *lines = NULL;
  }
  if (!lines || particle_count < 0 || (particle_count > 0 && !particles)) {
    return SIAC_FAIL(
        error, SIAC_ERROR_ARGUMENT,
        "The particles or the lines' address are null, or the count is negative. Give both.");
  }
  trace_job job = {.field_count = field_count, .particles = particles};
  siac_execution adopted;
  SIAC_TRY(adopt_options(&job.options, options, error));
  for (int64_t region = 0; region < job.options.region_count; ++region) {
    SIAC_TRY(check_region(fields, job.evaluator_count, field_count, error));
    job.evaluator_count += field_count;
  }
  SIAC_TRY(siac_execution_adopt(&adopted, execution, error));

  siac_streamlines* result = siac_streamlines_create(particle_count);
  job.lines = result ? result->lines : NULL;
  int allocated = job.lines != NULL;
  for (int f = 0; f < job.evaluator_count; ++f) {
    job.evaluators[f] = siac_evaluators_create(fields[f], adopted.threads);
    allocated = allocated && job.evaluators[f];
  }
  const siac_status status = allocated ? trace_all(&job, particle_count, &adopted, error)
                                       : SIAC_FAIL_MEMORY(error, "the streamlines");
  for (int f = 0; f < job.evaluator_count; ++f) {
    siac_evaluators_destroy(job.evaluators[f], adopted.threads);
  }
  if (status == SIAC_OK) {
    *lines = result;
  } else {
    siac_streamlines_destroy(result);
  }
  return status;
}

int64_t siac_streamlines_points(const siac_streamlines* lines, int64_t particle,
                                const siac_line_point** points) {
  const int exists = lines && particle >= 0 && particle < lines->count;
  if (points) {
    *points = exists ? lines->lines[particle].points : NULL;
  }
  return exists ? lines->lines[particle].count : 0;
}

int64_t siac_streamlines_count(const siac_streamlines* lines) {
  return lines ? lines->count : 0;
}

int siac_streamlines_end(const siac_streamlines* lines, int64_t line, int64_t* seed) {
  const int exists = lines && line >= 0 && line < lines->count;
  if (seed) {
    *seed = exists ? lines->lines[line].seed : -1;
  }
  return exists ? lines->lines[line].end : 0;
}

void siac_streamlines_destroy(siac_streamlines* lines) {
  if (!lines) {
    return;
  }
  for (int64_t i = 0; i < lines->count; ++i) {
    free(lines->lines[i].points);
  }
  free(lines->lines);
  free(lines);
}

#include "filter/patch/fitting.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"
#include "filter/patch/blending.h"

/* A vertex is a task of about this many numbers for each term of its wide fit. */
enum { WEIGHT_OF_A_TERM = 128 };

typedef struct fitting {
  siac_patch_field* field;
  siac_method method;
  siac_fitter* fitters;
  siac_evidence evidence;
} fitting;

/* Hands the fitter's last fits to the field. */
static void store_fits(const siac_fitter* fitter, const siac_vertex_group* group,
                       siac_fit_kind kind, const siac_patches* patches,
                       const siac_patch_field* field) {
  const int64_t components = field->data.components;
  for (int lane = 0; lane < group->count; ++lane) {
    const int64_t vertex = group->vertices[lane];
    siac_local_frame* frame = field->fits[vertex].frames + kind;
    field->fits[vertex].degrees[kind] = patches->passes[lane] > 0 ? patches->fit_degree : 0;
    for (int i = 0; i < 3; ++i) {
      frame->origin[i] = patches->frames.origin[i].at[lane];
      for (int axis = 0; axis < 3; ++axis) {
        frame->axes[axis][i] = patches->frames.axes[axis][i].at[lane];
      }
    }
    for (int64_t c = 0; c < components; ++c) {
      double* stored = field->coefficients[kind] + (vertex * components + c) * field->strides[kind];
      for (int at = 0; at < patches->terms; ++at) {
        stored[at] = fitter->coefficients[c * patches->terms + at].at[lane];
      }
    }
  }
}

/* Returns 0 if memory runs out. */
static int make_fits(const fitting* job, siac_fitter* fitter, int64_t index, siac_fit_kind kind) {
  const siac_vertex_group* group = fitter->plan->groups + index;
  const siac_patches* patches = siac_fitter_solve(fitter, index, kind, &job->field->data);
  if (patches) {
    store_fits(fitter, group, kind, patches, job->field);
  }
  return patches && siac_measure_misfits(fitter, group, patches, &job->field->data,
                                         job->evidence.units, job->evidence.misfits[kind]);
}

static int64_t fit_groups(void* context, int64_t first, int64_t end, int worker) {
  const fitting* job = context;
  const siac_polynomials* data = &job->field->data;
  siac_fitter* fitter = job->fitters + worker;
  for (int64_t index = first; index < end; ++index) {
    const siac_vertex_group* group = fitter->plan->groups + index;
    for (int lane = 0; lane < group->count; ++lane) {
      const int64_t vertex = group->vertices[lane];
      for (int c = 0; c < data->components; ++c) {
        job->evidence.ranges[vertex * data->components + c] =
            siac_range_at(job->field->mesh, data, vertex, c);
      }
    }
    if ((job->method != SIAC_METHOD_COMPACT && !make_fits(job, fitter, index, SIAC_WIDE_FIT)) ||
        (job->method != SIAC_METHOD_SIAC && !make_fits(job, fitter, index, SIAC_NARROW_FIT))) {
      return index;
    }
  }
  return -1;
}

static int64_t blend_vertices(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const fitting* job = context;
  const siac_patch_field* field = job->field;
  for (int64_t vertex = first; vertex < end; ++vertex) {
    siac_vertex_fits* fits = field->fits + vertex;
    siac_vertex_blend* blends = field->blends + vertex * field->data.components;
    const int wide = fits->degrees[SIAC_WIDE_FIT] > 0;
    const int narrow = fits->degrees[SIAC_NARROW_FIT] > 0;
    for (int c = 0; c < field->data.components; ++c) {
      blends[c] = (siac_vertex_blend){{wide, narrow}, siac_no_bounds(), !wide && !narrow};
    }
    fits->kernel_weight = wide;
    if (job->method == SIAC_METHOD_ADAPTIVE && wide &&
        siac_ring_of_vertex(field->mesh, vertex) <= 1) {
      siac_blend_at(&job->evidence, vertex, blends, fits);
    }
  }
  return -1;
}

/* Powers of two that bring each component near 1, so that squares neither overflow nor vanish. */
static void find_units(const siac_polynomials* data, int64_t elements, double* units) {
  for (int c = 0; c < data->components; ++c) {
    double largest = 0;
    for (int64_t element = 0; element < elements; ++element) {
      const double* range = siac_polynomial_of(data, element, c);
      const double size = fabs(range[SIAC_LEAST]) + fabs(range[SIAC_GREATEST]);
      largest = size > largest && isfinite(size) ? size : largest;
    }
    units[c] = largest > 0x1p-1000 ? ldexp(1, -ilogb(largest)) : 1;
  }
}

static int allocate(siac_patch_plan* plan, int threads, fitting* job) {
  siac_patch_field* field = job->field;
  const int64_t count = siac_product(field->mesh->vertices.count, field->data.components);
  field->fits = siac_allocate_cleared(field->mesh->vertices.count, sizeof *field->fits);
  field->blends = siac_allocate_aligned(count, sizeof *field->blends);
  job->fitters = siac_allocate_zeroed(threads, sizeof *job->fitters);
  job->evidence.units = siac_allocate_zeroed(field->data.components, sizeof(double));
  job->evidence.ranges = siac_allocate_cleared(count, sizeof(siac_bounds));
  int allocated =
      job->evidence.ranges && field->fits && field->blends && job->fitters && job->evidence.units;
  for (siac_fit_kind kind = 0; kind < SIAC_FIT_KINDS; ++kind) {
    field->strides[kind] = siac_fit_terms(plan, kind, plan->highest_degree);
    field->coefficients[kind] =
        siac_allocate_aligned(siac_product(count, field->strides[kind]), sizeof(double));
    job->evidence.misfits[kind] = siac_allocate_cleared(count, sizeof(siac_fit_misfit));
    allocated = allocated && field->coefficients[kind] && job->evidence.misfits[kind];
  }
  for (int worker = 0; allocated && worker < threads; ++worker) {
    allocated =
        siac_fitter_allocate(plan, field->loops, field->data.components, job->fitters + worker);
  }
  return allocated;
}

siac_status siac_patch_filter(siac_patch_plan* plan, double rounding,
                              const siac_execution* execution, siac_patch_field* field,
                              siac_error* error) {
  siac_simd simd = execution->simd;
  SIAC_TRY(siac_simd_choose(&simd, error));
  field->loops = SIAC_LOOPS_FOR(simd, patch_loops);
  fitting job = {
      field, field->method, NULL, {.plan = plan, .data = &field->data, .rounding = rounding}};
  const int64_t vertices = field->mesh->vertices.count;
  siac_status status = allocate(plan, execution->threads, &job)
                           ? SIAC_OK
                           : SIAC_FAIL_MEMORY(error, "the filtered field");
  if (status == SIAC_OK) {
    find_units(&field->data, field->mesh->elements.count, job.evidence.units);
    int64_t failed = -1;
    status = siac_scan(execution, plan->group_count,
                       SIAC_PATCH_LANES * WEIGHT_OF_A_TERM * field->strides[SIAC_WIDE_FIT],
                       fit_groups, &job, &failed, error);
    status = failed < 0 ? status : SIAC_FAIL_MEMORY(error, "the fits");
  }
  plan->keeping = 1;
  siac_execution quiet = *execution;
  quiet.progress = NULL;
  if (status == SIAC_OK) {
    status = siac_scan(&quiet, vertices, WEIGHT_OF_A_TERM, blend_vertices, &job, NULL, error);
  }
  for (int64_t vertex = 0; status == SIAC_OK && vertex < vertices; ++vertex) {
    if (siac_ring_of_vertex(field->mesh, vertex) == 0) {
      const siac_change part =
          siac_change_of(&job.evidence, vertex,
                         job.method == SIAC_METHOD_COMPACT ? SIAC_NARROW_FIT : SIAC_WIDE_FIT);
      field->change = (siac_change){hypot(field->change.moved, part.moved),
                                    hypot(field->change.error, part.error)};
    }
  }
  for (int worker = 0; job.fitters && worker < execution->threads; ++worker) {
    siac_fitter_release(job.fitters + worker);
  }
  free(job.fitters);
  free(job.evidence.units);
  free(job.evidence.ranges);
  free(job.evidence.misfits[SIAC_WIDE_FIT]);
  free(job.evidence.misfits[SIAC_NARROW_FIT]);
  return status;
}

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

/* The nearest ring that a vertex's hat reaches. */
static int ring_of(const siac_unstructured* mesh, int64_t vertex) {
  int ring = SIAC_FAR_RING;
  SIAC_FOR_EACH(element, mesh->hats.support, vertex) {
    ring = mesh->ring[*element] < ring ? mesh->ring[*element] : ring;
  }
  return ring;
}

static void make_fit(const fitting* job, siac_fitter* fitter, int64_t vertex, siac_fit_kind kind) {
  const siac_patch_field* field = job->field;
  const int components = field->data.components;
  double* coefficients = field->coefficients[kind] + vertex * components * field->strides[kind];
  const siac_patch* patch =
      siac_fitter_solve(fitter, vertex, kind, &field->data, coefficients, field->strides[kind]);
  field->fits[vertex].frames[kind] = patch->frame;
  field->fits[vertex].terms[kind] = patch->terms;
  if (patch->terms == 0) {
    return;
  }
  siac_fitter_measure(fitter, patch, vertex, &field->data, coefficients, field->strides[kind],
                      job->evidence.units, job->evidence.misfits[kind] + vertex * components);
}

static int64_t fit_vertices(void* context, int64_t first, int64_t end, int worker) {
  const fitting* job = context;
  /* The field is known up to ring 1, and a blend depends on the neighbours' fits. */
  const int last_ring = job->method == SIAC_METHOD_ADAPTIVE ? 2 : 1;
  for (int64_t vertex = first; vertex < end; ++vertex) {
    if (ring_of(job->field->mesh, vertex) > last_ring) {
      continue;
    }
    const siac_polynomials* data = &job->field->data;
    for (int c = 0; c < data->components; ++c) {
      job->evidence.ranges[vertex * data->components + c] =
          siac_range_at(job->field->mesh, data, vertex, c);
    }
    if (job->method != SIAC_METHOD_COMPACT) {
      make_fit(job, job->fitters + worker, vertex, SIAC_WIDE_FIT);
    }
    if (job->method != SIAC_METHOD_SIAC) {
      make_fit(job, job->fitters + worker, vertex, SIAC_NARROW_FIT);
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
    for (int c = 0; c < field->data.components; ++c) {
      blends[c] = (siac_vertex_blend){
          {fits->terms[SIAC_WIDE_FIT] > 0, fits->terms[SIAC_NARROW_FIT] > 0}, siac_no_bounds()};
    }
    fits->kernel_weight = fits->terms[SIAC_WIDE_FIT] > 0;
    if (job->method == SIAC_METHOD_ADAPTIVE && fits->terms[SIAC_WIDE_FIT] > 0 &&
        ring_of(field->mesh, vertex) <= 1) {
      fits->kernel_weight = siac_blend_at(&job->evidence, vertex, blends);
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

static int allocate(siac_patch_plan* plan, const siac_patch_loops* loops, int threads,
                    fitting* job) {
  siac_patch_field* field = job->field;
  const int64_t count = siac_product(field->mesh->vertices.count, field->data.components);
  field->fits = siac_allocate_zeroed(field->mesh->vertices.count, sizeof *field->fits);
  field->blends = siac_allocate_aligned(count, sizeof *field->blends);
  job->fitters = siac_allocate_zeroed(threads, sizeof *job->fitters);
  job->evidence.units = siac_allocate_zeroed(field->data.components, sizeof(double));
  job->evidence.ranges = siac_allocate_zeroed(count, sizeof(siac_bounds));
  int allocated =
      job->evidence.ranges && field->fits && field->blends && job->fitters && job->evidence.units;
  for (siac_fit_kind kind = 0; kind < SIAC_FIT_KINDS; ++kind) {
    field->strides[kind] = siac_fit_terms(plan, kind, plan->highest_degree);
    field->coefficients[kind] =
        siac_allocate_aligned(siac_product(count, field->strides[kind]), sizeof(double));
    job->evidence.misfits[kind] = siac_allocate_zeroed(count, sizeof(siac_fit_misfit));
    allocated = allocated && field->coefficients[kind] && job->evidence.misfits[kind];
  }
  for (int worker = 0; allocated && worker < threads; ++worker) {
    allocated = siac_fitter_allocate(plan, loops, field->data.components, job->fitters + worker);
  }
  return allocated;
}

siac_status siac_patch_filter(siac_patch_plan* plan, double rounding,
                              const siac_execution* execution, siac_patch_field* field,
                              siac_error* error) {
  const siac_patch_loops* loops = NULL;
  SIAC_TRY(siac_select_patch_loops(execution->simd, &loops, error));
  fitting job = {
      field, field->method, NULL, {.plan = plan, .data = &field->data, .rounding = rounding}};
  field->monomials = plan->monomials;
  const int64_t vertices = field->mesh->vertices.count;
  siac_status status = allocate(plan, loops, execution->threads, &job)
                           ? SIAC_OK
                           : SIAC_FAIL_MEMORY(error, "the filtered field");
  if (status == SIAC_OK) {
    find_units(&field->data, field->mesh->elements.count, job.evidence.units);
    status = siac_scan(execution, vertices, WEIGHT_OF_A_TERM * field->strides[SIAC_WIDE_FIT],
                       fit_vertices, &job, NULL, error);
  }
  siac_execution quiet = *execution;
  quiet.progress = NULL;
  if (status == SIAC_OK) {
    status = siac_scan(&quiet, vertices, WEIGHT_OF_A_TERM, blend_vertices, &job, NULL, error);
  }
  for (int64_t vertex = 0; status == SIAC_OK && vertex < vertices; ++vertex) {
    if (ring_of(field->mesh, vertex) == 0) {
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

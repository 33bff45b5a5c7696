#include "base/arguments.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "models/differential/filter.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct application {
  const siac_differential* filter;
  siac_differential_fields fields;
  siac_execution execution; /* the caller's */
  double solves_done;
  double end_mismatch;
  double* x;
  double* spare;
  siac_differential_work work;
} application;

/* Turns the progress of one solve into that of the whole call. */
static int report_solve(double fraction, void* context) {
  const application* job = context;
  const double solves = (double)job->fields.components * ((double)job->fields.order + 1.0);
  return siac_report_progress(&job->execution, (job->solves_done + fraction) / solves, NULL) !=
         SIAC_OK;
}

/* Loads a component into x, divided by the power of two that brings it near 1, so that no square
 * of it overflows or underflows. */
static siac_status gather(application* job, int component, double* scale, siac_error* error) {
  const siac_differential* filter = job->filter;
  double peak = 0.0;
  for (int i = 0; i < filter->unknown_count; ++i) {
    const int64_t node = filter->node_of[i];
    job->x[i] = job->fields.values[node * job->fields.components + component];
    if (!isfinite(job->x[i])) {
      return SIAC_FAIL(error, SIAC_ERROR_DATA,
                       "The value at node %" PRId64 " is %g, which the filter would spread "
                       "everywhere. Replace such values, or remove the cells that have them.",
                       node, job->x[i]);
    }
    peak = fabs(job->x[i]) > peak ? fabs(job->x[i]) : peak;
  }
  *scale = isnormal(peak) ? ldexp(1.0, ilogb(peak)) : 1.0;
  for (int i = 0; i < filter->unknown_count; ++i) {
    job->x[i] /= *scale;
  }
  return SIAC_OK;
}

/* Splits a component into what x holds and the rest. Either output may be null. */
static void scatter(application* job, int component, double scale, double* rest,
                    double* fluctuation) {
  const siac_differential* filter = job->filter;
  const double* values = job->fields.values;
  const int64_t components = job->fields.components;
  for (int64_t node = 0; node < filter->node_count; ++node) {
    const int64_t at = node * components + component;
    const int unknown = filter->unknown_of[node];
    /* The value that was filtered is another node's at the far end of a periodic axis. */
    const double value =
        unknown < 0 ? values[at] : values[filter->node_of[unknown] * components + component];
    const double removed = unknown < 0 ? 0.0 : scale * job->x[unknown];
    if (fabs(values[at] - value) > job->end_mismatch) {
      job->end_mismatch = fabs(values[at] - value);
    }
    if (rest) {
      rest[at] = value - removed;
    }
    if (fluctuation) {
      fluctuation[at] = unknown < 0 ? 0.0 : removed + (values[at] - value);
    }
  }
}

static siac_status filter_components(application* job, siac_error* error) {
  for (int component = 0; component < job->fields.components; ++component) {
    double scale = 1.0;
    SIAC_TRY(gather(job, component, &scale, error));
    for (int64_t pass = 0; pass <= job->fields.order; ++pass) {
      SIAC_TRY(siac_report_progress(job->work.execution, 0.0, error));
      SIAC_TRY(siac_differential_fluctuate(job->filter, job->x, job->spare, &job->work, error));
      job->solves_done += 1.0;
      if (pass == 0) {
        scatter(job, component, scale, job->fields.average, NULL);
      }
    }
    scatter(job, component, scale, job->fields.deconvolved, job->fields.fluctuation);
  }
  if (job->fields.end_mismatch) {
    *job->fields.end_mismatch = job->end_mismatch;
  }
  return siac_report_progress(&job->execution, 1.0, error);
}

static siac_status adopt_fields(application* job, const siac_differential_fields* fields,
                                siac_error* error) {
  job->fields = siac_differential_fields_defaults(NULL);
  SIAC_TRY(siac_adopt(&job->fields, sizeof job->fields, fields, "siac_differential_fields", error));
  if (!job->filter || !job->fields.values) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The filter or the values are null. Give both.");
  }
  if (job->fields.components < 1 || job->fields.order < 0) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "There are %d components and the deconvolution order is %d. Give at least one "
                     "component and an order of 0 or more.",
                     job->fields.components, job->fields.order);
  }
  return SIAC_OK;
}

siac_status siac_differential_apply(const siac_differential* filter,
                                    const siac_differential_fields* fields,
                                    const siac_execution* execution, siac_error* error) {
  application job = {.filter = filter};
  SIAC_TRY(adopt_fields(&job, fields, error));
  SIAC_TRY(siac_execution_adopt(&job.execution, execution, error));
  siac_execution one_solve = job.execution;
  one_solve.progress = report_solve;
  one_solve.progress_context = &job;
  const int64_t size = filter->unknown_count;
  job.x = siac_allocate_aligned(2 * size + filter->scratch_size, sizeof(double));
  if (!job.x) {
    return SIAC_FAIL_MEMORY(error, "filtering a field");
  }
  job.spare = job.x + size;
  job.work = (siac_differential_work){&one_solve, job.spare + size};
  const siac_status status = filter_components(&job, error);
  free(job.x);
  return status;
}

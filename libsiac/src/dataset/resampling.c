/* A dataset's field on an image, probed a batch of points at a time. */
#include "base/arguments.h"
#include "base/collectives.h"
#include "dataset/dataset.h"
#include "filter/quantities.h"
#include "siac/image.h"

#include <math.h>

/* A slice of 1024 x 1024 is one batch, and its coordinates take 25 MB. */
enum { BATCH_POINTS = 1 << 20 };

typedef struct resampling {
  const double* origin;
  const double* spacing;
  siac_box box;
  int64_t count;
  int64_t batches; /* the same on all the peers */
  int components;
  siac_outputs outputs;
  unsigned char* inside;
  double (*points)[3];  /* of a batch */
  unsigned char* found; /* the same */
} resampling;

static siac_status prepare(const siac_request* request, const siac_box* box,
                           const siac_outputs* outputs, resampling* job) {
  siac_call* call = request->call;
  if (!job->origin || !job->spacing || !box || !outputs) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The origin, the spacing, the box or the outputs are null. Give all four.");
  }
  job->box = *box;
  job->count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    job->count = siac_product(job->count, box->count[axis]);
    if (job->count < 0 || !isfinite(job->origin[axis] + job->spacing[axis])) {
      return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                       "Along %c, the image's origin or spacing is not finite, or its count is "
                       "negative or too large. Take them from siac_dataset_place_image().",
                       "xyz"[axis]);
    }
  }
  job->components = request->array->components;
  job->outputs = siac_outputs_defaults();
  SIAC_TRY(siac_adopt(&job->outputs, sizeof job->outputs, outputs, "siac_outputs", call->error));
  double batches = ceil((double)job->count / BATCH_POINTS);
  SIAC_TRY(siac_reduce_max(call, &batches));
  job->batches = (int64_t)batches;
  job->points = siac_allocate_aligned(siac_min(job->count, BATCH_POINTS) + 1, sizeof *job->points);
  job->found = siac_allocate_aligned(siac_min(job->count, BATCH_POINTS) + 1, 1);
  return job->points && job->found ? SIAC_OK : SIAC_FAIL_MEMORY(call->error, "the image's points");
}

static void list_points(const resampling* job, int64_t first, int64_t count) {
  const int64_t* counts = job->box.count;
  int64_t index[3] = {0, 0, 0};
  for (int axis = 0; count > 0 && axis < 3; first /= counts[axis++]) {
    index[axis] = first % counts[axis];
  }
  for (int64_t point = 0; point < count; ++point) {
    for (int axis = 0; axis < 3; ++axis) {
      job->points[point][axis] =
          job->origin[axis] +
          job->spacing[axis] * ((double)job->box.first[axis] + (double)index[axis]);
    }
    for (int axis = 0; axis < 3 && ++index[axis] == counts[axis]; ++axis) {
      index[axis] = 0;
    }
  }
}

static void blank_outside(const resampling* job, int64_t count, siac_quantity_array array) {
  for (int64_t point = 0; point < count; ++point) {
    for (int64_t i = 0; !job->found[point] && i < array.width; ++i) {
      siac_value_put(*array.data, job->outputs.type, point * array.width + i, NAN);
    }
  }
}

/* A peer with fewer batches still answers the others. */
static siac_status write_batch(siac_dataset* dataset, int array, const siac_plan_options* options,
                               const resampling* job, int64_t batch,
                               const siac_execution* execution, siac_error* error) {
  const int64_t first = siac_min(batch * BATCH_POINTS, job->count);
  const int64_t count = siac_min(job->count - first, BATCH_POINTS);
  siac_outputs outputs = job->outputs;
  siac_quantity_array arrays[SIAC_QUANTITY_ARRAYS];
  siac_quantity_arrays(&outputs, job->components, arrays);
  for (int i = 0; i < SIAC_QUANTITY_ARRAYS; ++i) {
    if (*arrays[i].data) {
      *arrays[i].data =
          (char*)*arrays[i].data + first * arrays[i].width * siac_type_size(outputs.type);
    }
  }
  list_points(job, first, count);
  SIAC_TRY(siac_dataset_evaluate(dataset, array, options, count, (const double*)job->points,
                                 &outputs, job->found, execution, error));
  for (int i = 0; i < SIAC_QUANTITY_ARRAYS; ++i) {
    blank_outside(job, *arrays[i].data ? count : 0, arrays[i]);
  }
  if (job->inside) {
    memcpy(job->inside + first, job->found, (size_t)count);
  }
  return SIAC_OK;
}

siac_status siac_dataset_resample(siac_dataset* dataset, int array,
                                  const siac_plan_options* options, const double origin[3],
                                  const double spacing[3], const siac_box* points,
                                  const siac_outputs* outputs, unsigned char* inside,
                                  const siac_execution* execution, siac_error* error) {
  siac_call call;
  siac_request request;
  resampling job = {.origin = origin, .spacing = spacing, .inside = inside};
  siac_status status =
      siac_request_begin(&request, &call, dataset, array, options, execution, error);
  status = siac_call_end_together(
      &call, status == SIAC_OK ? prepare(&request, points, outputs, &job) : status);
  /* Each batch is a call of its own, which ends alike on all the peers. */
  for (int64_t batch = 0; status == SIAC_OK && batch < job.batches; ++batch) {
    const double batches = (double)job.batches;
    const siac_execution* part =
        siac_call_phase(&call, (double)batch / batches, (double)(batch + 1) / batches);
    status = write_batch(dataset, array, options, &job, batch, part, error);
  }
  free(job.points);
  free(job.found);
  return status;
}

/* Sampling a dataset's filtered field, evaluating it at points, and assessing it. */
#include "base/arguments.h"
#include "base/collectives.h"
#include "dataset/box_cells.h"
#include "dataset/dataset.h"
#include "filter/quantities.h"
#include "mesh/placement.h"

#include <float.h>

/* Null outputs, from a rank that wants nothing, leave the defaults. Warns of outputs that these
 * data do not suit. */
static siac_status adopt_outputs(const siac_request* request, const siac_outputs* given,
                                 siac_outputs* outputs) {
  siac_call* call = request->call;
  const siac_dg_array* array = request->array;
  *outputs = siac_outputs_defaults();
  SIAC_TRY(siac_adopt(outputs, sizeof *outputs, given, "siac_outputs", call->error));
  siac_frame_axes(&request->data->frame, outputs->axes);
  if (outputs->hessian && request->data->mesh && request->data->mesh->bent) {
    return SIAC_FAIL(call->error, SIAC_ERROR_UNSUPPORTED,
                     "The Hessian is not supported on a curved line or surface. Ask for the "
                     "gradient alone.");
  }
  const siac_dg_data* data = request->data;
  const int off_plane =
      !siac_frame_spans_first_axes(&data->frame, data->grid.dimension) ||
      (data->mesh && data->grid.dimension == 3 && data->mesh->elements.dimension < 3);
  int calculus = siac_wants_vector_calculus(outputs);
  int floats = outputs->type == SIAC_TYPE_FLOAT;
  double largest = 0.0;
  SIAC_TRY(siac_reduce_any(call, &calculus));
  SIAC_TRY(siac_reduce_any(call, &floats));
  if (calculus && array->components == 2 && off_plane) {
    SIAC_WARN(call, SIAC_MESSAGE_VECTOR_OFF_PLANE,
              "The two components of '%s' are taken to lie along x and y, but the mesh does not "
              "lie in that plane. Give the vector three components.",
              array->name);
  }
  if (floats && request->options.method != SIAC_METHOD_UNFILTERED) {
    SIAC_TRY(siac_dg_largest(call, array, &largest));
  }
  if (largest > FLT_MAX / 100 || (largest > 0.0 && largest < FLT_MIN / FLT_EPSILON)) {
    SIAC_WARN(call, SIAC_MESSAGE_FLOAT_RANGE,
              "'%s' has values of size %g, which Float32 cannot hold. Set `type` to 'Float64'.",
              array->name, largest);
  }
  return SIAC_OK;
}

static siac_status sample(const siac_backend* backend, const siac_request* request,
                          const siac_box* samples, const siac_outputs* given) {
  const siac_dg_data* data = request->data;
  siac_outputs outputs;
  siac_box of_cells;
  SIAC_TRY(adopt_outputs(request, given, &outputs));
  if (!samples && data->lagrange && data->kind != SIAC_MESH_GENERAL) {
    SIAC_TRY(siac_box_cells_samples(data, request->options.samples_per_element, &of_cells,
                                    request->call->error));
    samples = &of_cells;
  }
  return backend->sample(request, samples, given ? &outputs : NULL);
}

siac_status siac_dataset_sample(siac_dataset* dataset, int array, const siac_plan_options* options,
                                const siac_box* samples, const siac_outputs* outputs,
                                const siac_execution* execution, siac_error* error) {
  siac_call call;
  siac_request request;
  const siac_status status =
      siac_request_begin(&request, &call, dataset, array, options, execution, error);
  return siac_call_end_together(
      &call, status == SIAC_OK ? sample(dataset->backend, &request, samples, outputs) : status);
}

/* Points that were sent to the ranks that own them. */
typedef struct query {
  siac_call* call;
  int64_t count;
  int* owners;
  siac_received asked; /* of this rank */
} query;

/* Sends a tuple of `size` bytes back for each point that this rank was asked about, and puts those
 * that arrive in the order of its own points, unless `result` is null. */
static siac_status answer(const query* job, const void* answers, size_t size, char* result) {
  siac_call* call = job->call;
  size_t* places = NULL;
  siac_received arrived;
  SIAC_SCRATCH(call, places, call->peers.count);
  for (int rank = 0; rank < call->peers.count; ++rank) {
    places[rank] = job->asked.sizes[rank] / (3 * sizeof(double)) * size;
  }
  SIAC_TRY(siac_exchange(call, answers, places, &arrived));
  for (int rank = 0; rank < call->peers.count; ++rank) {
    places[rank] = rank == 0 ? 0 : places[rank - 1] + arrived.sizes[rank - 1];
  }
  for (int64_t i = 0; result && i < job->count; ++i) {
    memcpy(result + (size_t)i * size, (char*)arrived.items + places[job->owners[i]], size);
    places[job->owners[i]] += size;
  }
  siac_scope_free(&call->scratch, arrived.items);
  return SIAC_OK;
}

/* Makes the field for some points, and has the call's progress pass on to evaluating it. */
static siac_status field_for(siac_dataset* dataset, const siac_request* request, int64_t count,
                             const double* points, const siac_local_field** field) {
  siac_call_step(request->call, 0, 2);
  SIAC_TRY(siac_dataset_field_at(dataset, request, count, points, field));
  siac_call_step(request->call, 1, 2);
  return SIAC_OK;
}

static siac_status ask_owners(siac_dataset* dataset, const siac_request* request, int64_t count,
                              const double* points, siac_outputs outputs, unsigned char* inside) {
  siac_call* call = request->call;
  query job = {.call = call, .count = count};
  SIAC_SCRATCH(call, job.owners, count);
  SIAC_TRY(dataset->backend->find_owners(call, request->data, count, points, job.owners));
  for (int64_t i = 0; i < count; ++i) {
    job.owners[i] = job.owners[i] < 0 ? call->peers.rank : job.owners[i];
  }
  SIAC_TRY(siac_route(call, points, count, 3 * sizeof *points, job.owners, &job.asked));
  const siac_local_field* field = NULL;
  SIAC_TRY(field_for(dataset, request, job.asked.count, job.asked.items, &field));
  siac_outputs answers = outputs;
  siac_quantity_array wanted[SIAC_QUANTITY_ARRAYS];
  siac_quantity_array made[SIAC_QUANTITY_ARRAYS];
  siac_quantity_arrays(&outputs, request->array->components, wanted);
  siac_quantity_arrays(&answers, request->array->components, made);
  for (int i = 0; i < SIAC_QUANTITY_ARRAYS; ++i) {
    /* A rank without points may have no arrays, but answers for those of the others. */
    int needed = *wanted[i].data != NULL;
    siac_tuples tuples = {0};
    SIAC_TRY(siac_reduce_any(call, &needed));
    if (needed) {
      SIAC_TRY(siac_tuples_allocate(call, outputs.type, made[i].width, job.asked.count, &tuples));
    }
    *made[i].data = (void*)tuples.data;
  }
  unsigned char* found = NULL;
  SIAC_SCRATCH(call, found, job.asked.count);
  if (job.asked.count > 0) {
    SIAC_TRY(siac_field_evaluate(field->regions[0], job.asked.count, job.asked.items, &answers,
                                 found, siac_call_phase(call, 0, 1), call->error));
  }
  for (int i = 0; i < SIAC_QUANTITY_ARRAYS; ++i) {
    if (*made[i].data) {
      SIAC_TRY(answer(&job, *made[i].data, (size_t)(made[i].width * siac_type_size(outputs.type)),
                      *wanted[i].data));
    }
  }
  return answer(&job, found, 1, (char*)inside);
}

static siac_status evaluate(siac_dataset* dataset, const siac_request* request, int64_t count,
                            const double* points, const siac_outputs* given,
                            unsigned char* inside) {
  siac_call* call = request->call;
  if (count < 0 || (count > 0 && !points) || !given) {
    return SIAC_FAIL(call->error, SIAC_ERROR_ARGUMENT,
                     "The points or the outputs are null, or the count is negative. Give both.");
  }
  siac_outputs outputs;
  const siac_local_field* field = NULL;
  double* coordinates = NULL;
  SIAC_TRY(adopt_outputs(request, given, &outputs));
  SIAC_TRY(siac_dataset_check_peers(dataset, request));
  SIAC_SCRATCH(call, coordinates, siac_product(count, 3));
  siac_points_from_space(&dataset->data.grid, &dataset->data.frame, 0, count, points, coordinates);
  if (!siac_is_alone(call)) {
    return ask_owners(dataset, request, count, coordinates, outputs, inside);
  }
  SIAC_TRY(field_for(dataset, request, count, coordinates, &field));
  return siac_field_evaluate(field->regions[0], count, coordinates, &outputs, inside,
                             siac_call_phase(call, 0, 1), call->error);
}

siac_status siac_dataset_evaluate(siac_dataset* dataset, int array,
                                  const siac_plan_options* options, int64_t count,
                                  const double* points, const siac_outputs* outputs,
                                  unsigned char* inside, const siac_execution* execution,
                                  siac_error* error) {
  siac_call call;
  siac_request request;
  const siac_status status =
      siac_request_begin(&request, &call, dataset, array, options, execution, error);
  return siac_call_end_together(
      &call,
      status == SIAC_OK ? evaluate(dataset, &request, count, points, outputs, inside) : status);
}

static siac_status assess(const siac_dataset* dataset, const siac_request* request,
                          siac_verdict* given) {
  siac_error* error = request->call->error;
  if (dataset->data.ranks > 1) {
    return SIAC_FAIL(error, SIAC_ERROR_UNSUPPORTED,
                     "The dataset is spread over peers. Give all of it to one process.");
  }
  siac_verdict verdict = siac_verdict_defaults();
  siac_request adaptive = *request;
  adaptive.options.method = SIAC_METHOD_ADAPTIVE;
  adaptive.options.keep_error_estimate = 1;
  adaptive.options.keep_in_range = 0;
  SIAC_TRY(dataset->backend->assess(&adaptive, &verdict));
  return siac_hand_back(given, &verdict, sizeof verdict, "siac_verdict", error);
}

siac_status siac_dataset_assess(siac_dataset* dataset, int array, const siac_plan_options* options,
                                siac_verdict* verdict, const siac_execution* execution,
                                siac_error* error) {
  siac_call call;
  siac_request request;
  const siac_status status =
      siac_request_begin(&request, &call, dataset, array, options, execution, error);
  return siac_call_end(&call, status == SIAC_OK ? assess(dataset, &request, verdict) : status);
}

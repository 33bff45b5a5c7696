/* The filtered fields that a dataset keeps, whole or in part. */
#include "base/collectives.h"
#include "dataset/dataset.h"

/* Once the parts that were made on demand have cost this fraction of the whole field, that is made
 * and kept. So many small probes cost little more than one large one. */
static const double MOST_PARTIAL_WORK = 0.5;

static siac_local_field* kept_field(siac_dataset* dataset, const siac_request* request) {
  siac_local_field* kept = &dataset->fields[request->array - dataset->data.arrays]
                                           [request->options.method == SIAC_METHOD_UNFILTERED];
  if (kept->part > 0) {
    dataset->backend->release_field(kept);
  }
  return kept;
}

siac_status siac_dataset_check_peers(const siac_dataset* dataset, const siac_request* request) {
  return request->call->peers.count == dataset->data.ranks
             ? SIAC_OK
             : SIAC_FAIL(request->call->error, SIAC_ERROR_ARGUMENT,
                         "The field lies partly on other processes. Set the dataset's peers again, "
                         "and make the call on all of them.");
}

siac_status siac_dataset_field(siac_dataset* dataset, const siac_request* request,
                               const siac_local_field** field) {
  SIAC_TRY(siac_dataset_check_peers(dataset, request));
  siac_local_field* kept = kept_field(dataset, request);
  const siac_status status = dataset->backend->update_field(request, kept);
  if (status != SIAC_OK) {
    dataset->backend->release_field(kept);
  }
  *field = kept;
  return status;
}

/* Method SIAC judges all the data, to warn of them, and split boxes are projected as a whole. */
siac_status siac_dataset_field_at(siac_dataset* dataset, const siac_request* request, int64_t count,
                                  const double* points, const siac_local_field** field) {
  double* spent = dataset->partial_work + (request->array - dataset->data.arrays);
  siac_demand demand = {0};
  if (kept_field(dataset, request)->count == 0 && *spent < MOST_PARTIAL_WORK &&
      request->options.method != SIAC_METHOD_SIAC && dataset->data.kind != SIAC_MESH_SPLIT_BOXES) {
    SIAC_TRY(siac_demand_find(request->call, &dataset->data, count, points, &demand));
  }
  int whole = !demand.wanted;
  SIAC_TRY(siac_reduce_any(request->call, &whole));
  siac_request for_points = *request;
  for_points.demand = whole ? NULL : &demand;
  SIAC_TRY(siac_dataset_field(dataset, &for_points, field));
  *spent += (*field)->part;
  return SIAC_OK;
}

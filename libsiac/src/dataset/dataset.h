/* What a dataset holds. */
#ifndef SIAC_DATASET_DATASET_H
#define SIAC_DATASET_DATASET_H

#include "filter/backend.h"
#include "import/input/layout.h"

struct siac_dataset {
  siac_input input;
  siac_peers peers;
  siac_messages messages;
  /* These are set once the input is interpreted. */
  siac_dg_data data;
  siac_local_field (*fields)[2]; /* of each array, filtered and unfiltered */
  double* partial_work;          /* for each array, the sum of the parts that were made on demand */
  /* These last from step to step. */
  siac_mesh_cache mesh_cache;
  int cells_promised; /* from clearing to interpreting, new cells leave that cache as it is */
  const siac_backend* backend;
  void* backend_cache;
  int hinted_samples; /* the bits of the hints on samples that were given */
};

siac_status siac_check_interpreted(const siac_dataset* dataset, siac_error* error);

/* Begins a call on one array of an interpreted dataset. End the call even if this fails. */
siac_status siac_request_begin(siac_request* request, siac_call* call, siac_dataset* dataset,
                               int array, const siac_plan_options* options,
                               const siac_execution* execution, siac_error* error);

/* Refuses a call that lacks the peers which hold the rest of the field. */
siac_status siac_dataset_check_peers(const siac_dataset* dataset, const siac_request* request);

/* The request's filtered field, which the dataset keeps. */
siac_status siac_dataset_field(siac_dataset* dataset, const siac_request* request,
                               const siac_local_field** field);

/* The same for some points alone. While they and those before have been few, it is a part of the
 * field, which lasts until the next call for one. */
siac_status siac_dataset_field_at(siac_dataset* dataset, const siac_request* request, int64_t count,
                                  const double* points, const siac_local_field** field);

#endif

/* A back end is one way to filter, for one kind of mesh. A dataset reaches the
 * filter through this table and through field.h, and through nothing else. */
#ifndef SIAC_FILTER_BACKEND_H
#define SIAC_FILTER_BACKEND_H

#include "filter/demand.h"
#include "filter/field.h"
#include "siac/filtering.h"

/* One array of a dataset, and how it is to be filtered. */
typedef struct siac_request {
  siac_call* call;
  siac_dg_data* data;
  siac_dg_array* array;
  siac_plan_options options; /* adopted; the interfaces are along the frame's directions */
  void** cache;              /* what the back end keeps from step to step; it starts null */
  const siac_demand* demand; /* if not null, update_field() may make only that part of the field */
} siac_request;

/* The filtered field where one rank can evaluate it: first around the elements that it owns, then
 * across periodic boundaries from them. A rank that owns nothing has no regions. Starts as zeros.
 */
typedef struct siac_local_field {
  siac_field* regions[SIAC_MAX_REGIONS];
  int count;
  void* source; /* for the back end to tell what the field was made with */
  /* 0 for the whole field. For a part that was made on demand, about its share of the work. */
  double part;
} siac_local_field;

/* The ranks make the calls that take a request together. Those fetch what they need of the other
 * ranks' elements, and warn of settings that are likely to harm these data. */
typedef struct siac_backend {
  void (*destroy_cache)(void* cache);
  /* As siac_dataset_sample(), with adopted outputs. */
  siac_status (*sample)(const siac_request* request, const siac_box* samples,
                        const siac_outputs* outputs);
  /* Makes the field, unless it is the one asked for already. Release it before the cache. */
  siac_status (*update_field)(const siac_request* request, siac_local_field* field);
  void (*release_field)(siac_local_field* field);
  /* For each of [count][3] points, the rank whose first region holds it. Where none does, that is
   * any rank or -1. The ranks call it together. */
  siac_status (*find_owners)(siac_call* call, const siac_dg_data* data, int64_t count,
                             const double* points, int* owners);
  /* The request is for Adaptive, with its error estimate, and not kept in range. */
  siac_status (*assess)(const siac_request* request, siac_verdict* verdict);
} siac_backend;

#endif

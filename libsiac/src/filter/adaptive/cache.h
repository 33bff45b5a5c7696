/* What the back ends of this folder keep from step to step. */
#ifndef SIAC_ADAPTIVE_CACHE_H
#define SIAC_ADAPTIVE_CACHE_H

#include "filter/backend.h"
#include "filter/face/making.h"

typedef struct siac_adaptive_cache {
  const siac_backend* wide; /* the kernel's back end, or the patch filter's */
  void* wide_cache;
  siac_face_tables* tables; /* null until they are needed */
  /* These are of a mesh that is not Cartesian, and are the same on every rank. */
  uint64_t mesh_version; /* 0 for none */
  siac_face_mesh mesh;
  int suitable; /* for the face filter */
} siac_adaptive_cache;

/* Finds or makes the request's cache. `for_wide` gets the same request for the wide back end. */
siac_status siac_adaptive_cache_of(const siac_request* request, const siac_backend* wide,
                                   siac_adaptive_cache** cache, siac_request* for_wide);
void siac_adaptive_cache_destroy(void* cache);

/* Makes the tables if there are none, and gives them the call's loops. */
siac_status siac_adaptive_tables(siac_call* call, siac_adaptive_cache* cache);

#endif

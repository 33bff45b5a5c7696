/* The blended field on a mesh that is not Cartesian. The patch filter's field locates its points,
 * and so is there even if it is nowhere trusted; it then holds the data themselves. */
#ifndef SIAC_ADAPTIVE_MESH_FIELD_H
#define SIAC_ADAPTIVE_MESH_FIELD_H

#include "filter/adaptive/blend.h"
#include "filter/adaptive/cache.h"
#include "filter/patch/field.h"

/* Above this degree the patch filter costs far more than the face filter, and gains less. */
static inline int siac_highest_patch_degree(const siac_unstructured* mesh) {
  return mesh->elements.dimension < 3 ? 3 : 2;
}

typedef struct siac_mesh_field {
  siac_blended_field blend;
  siac_patch_field* patch;
} siac_mesh_field;

/* `request` is for the patch filter's back end. `parts` are those of the subdivision that will be
 * sampled, or 0, and `errors` asks for the error estimate. Destroy the field after a failure too.
 */
siac_status siac_mesh_field_make(const siac_request* request, const siac_adaptive_cache* cache,
                                 int parts, int errors, siac_mesh_field** made);

/* Moves an evaluator to one of a subdivision's points; a siac_point_locator. */
int siac_mesh_field_locate_sample(siac_evaluator* base, const void* subdivision, int64_t point);

#endif

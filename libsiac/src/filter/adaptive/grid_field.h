/* The blended field on a box of a Cartesian mesh. */
#ifndef SIAC_ADAPTIVE_GRID_FIELD_H
#define SIAC_ADAPTIVE_GRID_FIELD_H

#include "filter/adaptive/blend.h"
#include "filter/adaptive/box_mesh.h"
#include "filter/adaptive/grid_trust.h"

typedef struct siac_grid_field {
  siac_blended_field blend;
  const siac_grid* grid;
  siac_range region[3]; /* where it is known; the box adds a halo */
  siac_box_mesh box;
  siac_face_mesh mesh;
} siac_grid_field;

/* The array must hold that box, and the trust the region, which is the box of the request's demand
 * if it has one. The field has no wide one yet, and no bounds. Destroy it after a failure too. */
siac_status siac_grid_field_make(const siac_request* request, siac_face_tables* tables,
                                 const siac_grid_trust* trust, const siac_range region[3],
                                 const siac_execution* execution, siac_grid_field** made);

#endif

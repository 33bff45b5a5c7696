/* The samples of one box of elements. */
#ifndef SIAC_ADAPTIVE_BOX_SAMPLES_H
#define SIAC_ADAPTIVE_BOX_SAMPLES_H

#include "filter/adaptive/grid_field.h"
#include "filter/separable/plan/sampling.h"

typedef struct siac_grid_sampling {
  const siac_request* request;
  siac_face_tables* tables;
  const siac_sampling* kernel; /* null if there is none */
  siac_grid_trust trust;
  siac_quantities quantities;
  const siac_bounds* bounds; /* or null */
  siac_range samples[3];
} siac_grid_sampling;

/* As siac_write_distrusted(), within the box. `blends` tells if any of its elements needs both
 * filters. */
siac_status siac_write_box(const siac_grid_sampling* sampling, const siac_range elements[3],
                           int blends, const siac_execution* execution);

#endif

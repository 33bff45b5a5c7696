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

/* The samples that belong to a box of elements. */
void siac_samples_of(const siac_grid_sampling* sampling, const siac_range elements[3],
                     siac_range samples[3]);

/* Writes the samples of a box's elements that are not wholly trusted. Those that need both filters
 * are within `blended`. */
siac_status siac_write_box(const siac_grid_sampling* sampling, const siac_range elements[3],
                           const siac_range blended[3], const siac_execution* execution);

#endif

/* Writing the blended field at the samples of a Cartesian mesh, a box of elements at a time. */
#ifndef SIAC_ADAPTIVE_GRID_SAMPLES_H
#define SIAC_ADAPTIVE_GRID_SAMPLES_H

#include "filter/adaptive/box_samples.h"

/* A sample on an edge belongs to the higher element. */
void siac_elements_of_samples(const siac_grid_sampling* sampling, siac_range elements[3]);

/* The kernel writes a box around the elements that are wholly trusted. The face filter then writes
 * the others. */
siac_status siac_write_both(const siac_grid_sampling* sampling, const siac_execution* execution);

#endif

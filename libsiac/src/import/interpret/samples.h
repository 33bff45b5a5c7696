/* Cells that sample larger elements at their centres. */
#ifndef SIAC_IMPORT_INTERPRET_SAMPLES_H
#define SIAC_IMPORT_INTERPRET_SAMPLES_H

#include "import/interpret/interpretation.h"

/* The cells to an element that the arrays' values show, or 0. */
siac_status siac_detect_samples(const siac_interpretation* job, const siac_candidates* arrays,
                                int* samples);

/* Takes each block of so many cells along every axis for an element. */
siac_status siac_group_samples(siac_interpretation* job, int samples);

/* One tuple for each element of a box, in the order of siac_nodes_defaults(samples). */
siac_status siac_gather_samples(const siac_interpretation* job, const siac_candidate* field,
                                const siac_range elements[3], const siac_execution* execution,
                                siac_tuples* values);

#endif

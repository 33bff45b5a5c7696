/* Cells that sample larger elements at their centres, on a mesh that is not Cartesian. */
#ifndef SIAC_IMPORT_RECOVERY_SAMPLE_BLOCKS_H
#define SIAC_IMPORT_RECOVERY_SAMPLE_BLOCKS_H

#include "mesh/elements.h"

/* Whether each run of samples^dimension cells, in their pieces' order, is a block of equal lines,
 * parallelograms or parallelepipeds with that many along each axis. */
int siac_cells_form_blocks(const siac_elements* cells, int samples);

/* Makes each such block an element, whose nodes are the cells' centres. The elements start as all
 * zeros; release them after a failure too. */
siac_status siac_join_sample_blocks(const siac_elements* cells, int samples,
                                    siac_elements* elements, siac_error* error);

#endif

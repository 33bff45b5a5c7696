/* The Lagrange cells of a grid's boxes, whose points are the grid's samples, x fastest. Each rank
 * has those of its own part. */
#ifndef SIAC_DATASET_BOX_CELLS_H
#define SIAC_DATASET_BOX_CELLS_H

#include "import/interpret/dg_data.h"

/* The box of samples; it is empty if the part is. */
siac_status siac_box_cells_samples(const siac_dg_data* data, int degree, siac_box* samples,
                                   siac_error* error);

/* As siac_dataset_count_cells() and siac_dataset_write_cells(). */
siac_status siac_box_cells_count(const siac_dg_data* data, int degree, int64_t counts[3],
                                 siac_error* error);
siac_status siac_box_cells_write(siac_call* call, const siac_dg_data* data, int degree,
                                 const siac_grid_arrays* arrays);

#endif

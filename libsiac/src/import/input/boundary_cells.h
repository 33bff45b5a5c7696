/* Cells of lower dimension than the elements, which many solvers write to mark their boundaries. */
#ifndef SIAC_IMPORT_INPUT_BOUNDARY_CELLS_H
#define SIAC_IMPORT_INPUT_BOUNDARY_CELLS_H

#include "base/call.h"
#include "import/input/pieces.h"

/* Makes a view of the input, in scratch, that skips those cells and lacks the pieces that have no
 * others. It hints at them. */
siac_status siac_leave_out_boundary_cells(siac_call* call, const siac_input* input,
                                          siac_input* kept);

#endif

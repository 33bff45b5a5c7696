/* From the ghost marks of a solver's cells to those that are skipped. Writers mark the copies of a
 * cell, or only their points, or by mistake the original too. One of them must stay. */
#ifndef SIAC_IMPORT_INPUT_GHOSTS_H
#define SIAC_IMPORT_INPUT_GHOSTS_H

#include "base/call.h"
#include "import/input/pieces.h"

/* The ranks call these together, on checked input. `pieces` holds a copy of each piece's cells,
 * whose `skipped` may become scratch. */

/* Skips the cells that are marked. If none is a copy, but some points are, it skips each cell that
 * has a copy with fewer such points. With no marks at all, but with VTK's original point numbers,
 * it skips the copies whose values are the same too. `copies` tells if any rank has a cell that is
 * marked as one.
 */
siac_status siac_skip_ghosts(siac_call* call, const siac_input* input, siac_cells* pieces,
                             int* copies);

/* Takes back one of each cell whose several copies are all marked, and tells if any rank did. */
siac_status siac_restore_ghosts(siac_call* call, const siac_input* input, siac_cells* pieces,
                                int* restored);

#endif

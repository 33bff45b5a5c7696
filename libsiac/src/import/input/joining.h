/* Joining the blocks of all the ranks into one grid. */
#ifndef SIAC_IMPORT_INPUT_JOINING_H
#define SIAC_IMPORT_INPUT_JOINING_H

#include "base/range.h"
#include "import/input/catalogue.h"
#include "import/input/node_grid.h"

/* The elements are the blocks' cells, or are centred on their points. Takes a default grid and the
 * standard frame; the grid's edges become scratch. `boxes` gets the elements of each of this rank's
 * blocks, and must start empty. Ghosts do not count for the grid, so a box may reach past it.
 * Unless `nodal` is null, it gets any elements whose nodes the points are. */
siac_status siac_join_blocks(siac_call* call, const siac_catalogue* catalogue,
                             siac_centring centring, siac_grid* grid, siac_frame* frame,
                             siac_range (*boxes)[3], siac_node_grid* nodal);

#endif

/* The part of a mesh that checks look at. A process alone looks at all of it. Among several, the
 * first looks at a bounded part, which is all of a small mesh, and the others at nothing. */
#ifndef SIAC_IMPORT_INTERPRET_EXCERPT_H
#define SIAC_IMPORT_INTERPRET_EXCERPT_H

#include "import/interpret/dg_data.h"

enum { SIAC_EXCERPT_ELEMENTS = 1 << 15, SIAC_NO_AXIS = -1 };

/* The middle of the mesh, but from end to end along one axis. */
void siac_choose_excerpt(const siac_call* call, const siac_grid* grid, int whole_axis,
                         siac_range box[3]);

/* The data there, as a whole of their own, in scratch. Ranks that look at nothing get no arrays. */
siac_status siac_fetch_excerpt(siac_call* call, const siac_dg_data* data, int whole_axis,
                               siac_dg_data* excerpt);

#endif

/* Messages about input that can be read, but perhaps should not be read this way. */
#ifndef SIAC_IMPORT_INTERPRET_GUARDS_H
#define SIAC_IMPORT_INTERPRET_GUARDS_H

#include "import/interpret/dg_data.h"
#include "import/interpret/interpretation.h"

/* Looks at the jumps between elements, and at the ends of each axis. Of a mesh that is spread over
 * ranks, the first looks at a bounded part, which is all of a small one. */
siac_status siac_check_jumps(const siac_interpretation* job, const siac_dg_data* data);

#endif

/* Whether the elements of an array meet as those of a DG solution do. */
#ifndef SIAC_IMPORT_INTERPRET_CONTINUITY_H
#define SIAC_IMPORT_INTERPRET_CONTINUITY_H

#include "import/interpret/dg_data.h"
#include "import/interpret/interpretation.h"

/* Warns of linear data with merged points or without jumps, and of linear cells that are parts of
 * larger elements. Takes an excerpt of a Cartesian mesh, and all the ranks' data of any other. */
siac_status siac_check_continuity(const siac_interpretation* job, const siac_dg_data* data);

#endif

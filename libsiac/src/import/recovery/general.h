/* Finding elements of any shape in a solver's cells. */
#ifndef SIAC_IMPORT_RECOVERY_GENERAL_H
#define SIAC_IMPORT_RECOVERY_GENERAL_H

#include "import/recovery/pieces.h"
#include "mesh/elements.h"

/* SIAC_ERROR_UNSUPPORTED names the cells that make no elements, and SIAC_ERROR_DATA says how they
 * are damaged. The elements start as all zeros; release them after a failure too. The groups are
 * made unless they are ready, and keep their counts alone. */
siac_status siac_general_recover(const siac_pieces* pieces, siac_grouping* groups,
                                 siac_elements* elements, siac_error* error);

#endif

/* Whether the data meet across the ends of each axis as its setting says. */
#ifndef SIAC_IMPORT_INTERPRET_PERIODICITY_H
#define SIAC_IMPORT_INTERPRET_PERIODICITY_H

#include "import/interpret/dg_data.h"
#include "import/interpret/interpretation.h"

/* Warns of a periodic axis whose ends differ and, on a grid, hints at another whose ends meet. */
siac_status siac_check_periodicity(const siac_interpretation* job, const siac_dg_data* data);

#endif

/* Choosing between point and cell data, and between modes and samples. */
#ifndef SIAC_IMPORT_INTERPRET_CHOICE_H
#define SIAC_IMPORT_INTERPRET_CHOICE_H

#include "import/interpret/interpretation.h"

/* Fills in an interpretation that has its call, options and catalogue. It then has a field or
 * more. */
siac_status siac_choose_interpretation(siac_interpretation* job, siac_mesh_cache* cache);

#endif

/* From what a caller gave to DG data. */
#ifndef SIAC_IMPORT_INTERPRET_INTERPRET_H
#define SIAC_IMPORT_INTERPRET_INTERPRET_H

#include "import/input/layout.h"
#include "import/interpret/dg_data.h"

/* Fills cleared data, which may point into the input and the cache. Clear them after a failure. */
siac_status siac_interpret(siac_call* call, const siac_input* input,
                           const siac_input_options* options, siac_mesh_cache* cache,
                           siac_dg_data* data);

#endif

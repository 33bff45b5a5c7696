/* Elements that are flat, or fold over themselves. */
#ifndef SIAC_IMPORT_RECOVERY_TWISTS_H
#define SIAC_IMPORT_RECOVERY_TWISTS_H

#include "import/recovery/pieces.h"
#include "mesh/elements.h"

/* Marks each in `twisted`, and refuses the first as SIAC_ERROR_UNSUPPORTED. The elements must have
 * their geometry. */
siac_status siac_check_twists(const siac_pieces* pieces, const siac_elements* elements,
                              unsigned char* twisted, siac_error* error);

#endif

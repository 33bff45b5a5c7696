/* Which ranks want elements of a grid that this one holds. */
#ifndef SIAC_IMPORT_INPUT_WISHES_H
#define SIAC_IMPORT_INPUT_WISHES_H

#include "base/call.h"
#include "base/range.h"

/* Sets boxes[r], which starts empty, to what rank r wants, at least if that meets `held`. A box
 * that is wanted may wrap round the grid. */
siac_status siac_learn_wishes(siac_call* call, const int64_t elements[3], const siac_range held[3],
                              const siac_range wanted[3], siac_range (*boxes)[3]);

#endif

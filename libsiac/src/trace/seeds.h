/* Seeds that several ranks have. */
#ifndef SIAC_TRACE_SEEDS_H
#define SIAC_TRACE_SEEDS_H

#include "base/call.h"

/* Removes the points that a lower rank has too. The others keep their order. */
siac_status siac_drop_shared_seeds(siac_call* call, double (*points)[3], int64_t* count);

#endif

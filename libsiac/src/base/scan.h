/* A threaded loop over items, any of which may turn out to be faulty. */
#ifndef SIAC_BASE_SCAN_H
#define SIAC_BASE_SCAN_H

#include "base/parallel.h"

/* Doubles to leave between two workers' scratch, so that they share no cache line. */
enum { SIAC_SCRATCH_GAP = 32 };

/* Treats items `first` to `end` - 1, and returns the first faulty one, or -1. */
typedef int64_t (*siac_scan_function)(void* context, int64_t first, int64_t end, int worker);

/* An item is about `weight` numbers. `faulty` (may be null) gets the lowest faulty item, or -1,
 * whatever the thread count; later ones may be left untreated. */
siac_status siac_scan(const siac_execution* execution, int64_t count, int64_t weight,
                      siac_scan_function function, void* context, int64_t* faulty,
                      siac_error* error);

#endif

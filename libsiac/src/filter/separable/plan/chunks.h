/* Work that needs a buffer for each node, done on a small box at a time. */
#ifndef SIAC_SEPARABLE_PLAN_CHUNKS_H
#define SIAC_SEPARABLE_PLAN_CHUNKS_H

#include "base/range.h"
#include "siac/execution.h"

/* Runs on one thread, with `serial` for the engine. Fails only for want of memory. */
typedef siac_status (*siac_chunk_function)(const void* context, const siac_range chunk[3],
                                           const siac_execution* serial);

/* Cuts the box into chunks whose buffers, at so many values a node, stay in cache. */
siac_status siac_for_each_chunk(const siac_range box[3], int dimension, int64_t values_per_node,
                                siac_chunk_function function, const void* context,
                                const siac_execution* execution, siac_error* error);

#endif
